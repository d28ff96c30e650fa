import { isFirefox, isWebKit } from "../shared/engine.ts";
import { firstAnswer } from "./feature.ts";
import { handBack, setUpPreload } from "./hand-back.ts";
import { isChallenge } from "./http.ts";
import { forward } from "./in-flight.ts";
import type { Job } from "./job.ts";

// Gets a page's GET to the server as nearly as possible in the way that the browser would have.

async function sendNavigation({ event, request }: Job): Promise<Response> {
  const preloaded: Response | undefined = await event.preloadResponse;
  if (!preloaded) {
    if (!isWebKit) event.waitUntil(setUpPreload());
    // With any option, WebKit would not use the request that it starts by itself for a stopped worker.
    return (await firstAnswer((feature) => feature.askedAhead?.(event))) ?? fetch(request);
  }
  // A preloaded navigation cannot ask for a password.
  return isChallenge(preloaded) ? handBack(request) : preloaded;
}

export async function sendOn(job: Job): Promise<Response> {
  const { request, purpose } = job;
  if (purpose === "page") return sendNavigation(job);
  // A player's Range header survives only in a request that is passed on as it is.
  if (purpose === "audio" || purpose === "video") return fetch(request);
  const response = await forward(job, job.revalidate ? { cache: "no-cache" } : {});
  // Firefox asks for no password on a worker's request.
  const needsDialog = isFirefox && isChallenge(response) && !request.headers.has("Authorization");
  return needsDialog ? handBack(request) : response;
}
