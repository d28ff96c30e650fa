import { ignore } from "../../shared/ignore.ts";
import { PREFIX, sw } from "../scope.ts";
import { allEntries } from "./database.ts";
import { isWaiting } from "./entry.ts";
import { drain } from "./sender.ts";

async function sendInBackground(): Promise<void> {
  await drain().catch(ignore);
  // Failing is how to ask the browser to try again later.
  if ((await allEntries()).some(isWaiting)) throw new Error("pwa: writes are still waiting");
}

/** Chromium wakes the worker when the network is back, even with no page open. */
export function listenForSync(): void {
  sw.addEventListener("sync", (event) => {
    const sync = event as ExtendableEvent & { tag: string };
    if (sync.tag === PREFIX) sync.waitUntil(sendInBackground());
  });
}

export function requestSync(): void {
  (sw.registration as { sync?: { register(tag: string): Promise<void> } }).sync?.register(PREFIX).catch(ignore);
}
