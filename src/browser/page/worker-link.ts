import type { Commands, Notice } from "../protocol.ts";

/** Missing on plain HTTP and in some private windows. A browser too old for our worker is better off with none. */
export const workers: ServiceWorkerContainer | undefined =
  "timeout" in AbortSignal ? navigator.serviceWorker : undefined;

/** Gives nothing if there is no worker or the command failed. */
export function ask<Name extends keyof Commands>(
  name: Name,
  argument?: Parameters<Commands[Name]>[0],
  worker = workers?.controller,
): Promise<ReturnType<Commands[Name]> | undefined> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    // A message to a worker that is being replaced is lost, so its successor is asked.
    const askAgain = (): void => resolve(ask(name, argument));
    if (!worker) return resolve(undefined);
    workers?.addEventListener("controllerchange", askAgain, { once: true });
    port1.onmessage = (event) => {
      workers?.removeEventListener("controllerchange", askAgain);
      resolve(event.data);
    };
    worker.postMessage({ pwa: [name, argument] }, [port2]);
  });
}

export function onNotice(listener: (notice: Notice, reply: MessagePort | undefined) => void): void {
  workers?.addEventListener("message", (event) => event.data?.pwa && listener(event.data.pwa, event.ports[0]));
  workers?.startMessages();
}

export const next = (target: EventTarget, type: string): Promise<unknown> =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

/** Waits until a new worker is installed or has failed. */
export async function installed(worker?: ServiceWorker | null): Promise<void> {
  if (worker?.state === "installing") await next(worker, "statechange");
}
