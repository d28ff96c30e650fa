import type { Abandoned } from "../protocol.ts";
import { parseUrl } from "./scope.ts";

// When a page aborts a request, no browser tells the worker, whose own request would go on holding a connection.
// So the page tells us (page/aborts.ts).

/** A page's request that is in our hands. */
export interface Flight {
  event: FetchEvent;
  arrivedAt: number;
  controller: AbortController;
}

const flights = new Set<Flight>();

export const flightOf = (event: FetchEvent): Flight => ({
  event,
  arrivedAt: Date.now(),
  controller: new AbortController(),
});

/** Sends the request on, in a way that can be aborted. */
export function forward(flight: Flight, options?: RequestInit): Promise<Response> {
  const { request } = flight.event;
  request.signal.addEventListener("abort", () => flight.controller.abort());
  flights.add(flight);
  // Giving fetch() any option resets the referrer, so that is given too.
  const { referrer, referrerPolicy } = request;
  return fetch(request, { referrer, referrerPolicy, signal: flight.controller.signal, ...options }).finally(() =>
    flights.delete(flight),
  );
}

export async function abandon({ method, url, before }: Abandoned, clientId: string): Promise<void> {
  for (const { event, arrivedAt, controller } of flights) {
    const isSame = event.request.method === method && parseUrl(event.request.url).href === parseUrl(url).href;
    if (isSame && event.clientId === clientId && arrivedAt < before) controller.abort();
  }
}
