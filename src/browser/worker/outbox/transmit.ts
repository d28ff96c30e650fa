import { sleep, within } from "../../shared/time.ts";
import { reportConnection, SCRIPT_PATIENCE, unlessSilent } from "../connection.ts";
import { features } from "../feature.ts";
import { isFromGateway } from "../http.ts";
import type { Draft } from "../writes/draft.ts";
import type { Entry } from "./database.ts";
import { writeHooks } from "./entry.ts";

/** An upload may fill a slow link so that no ping gets through. It is allowed this many bytes a millisecond. */
const SLOWEST_UPLOAD = 20;

export async function draftOf(entry: Entry, body: Blob): Promise<Draft> {
  const draft = { url: entry.url, headers: new Headers(entry.headers), body };
  draft.headers.set("Idempotency-Key", entry.key);
  await writeHooks().rewrite?.(entry, draft);
  return draft;
}

function tellFeatures(): void {
  for (const feature of features) feature.sendsWrite?.();
}

export function sendDraft(entry: Entry, { url, headers, body }: Draft, init: RequestInit): Promise<Response> {
  // CSRF checks may read the Referer, which would otherwise name the worker.
  const { method, referrer } = entry;
  tellFeatures();
  return fetch(url, { method, headers, body: body.size ? body : null, referrer, ...init }).finally(tellFeatures);
}

/**
 * Gives nothing if no answer came. A slow answer is awaited, up to `limit`, while the server answers pings.
 * Giving up is safe: the key makes the next attempt a repeat.
 */
export async function transmit(
  entry: Entry,
  draft: Draft,
  init: RequestInit,
  limit?: number,
): Promise<Response | undefined> {
  const abort = new AbortController();
  const sending = sendDraft(entry, draft, { ...init, signal: abort.signal }).catch(() => Response.error());
  const uploadTime = entry.size / SLOWEST_UPLOAD;
  const answering = Promise.race([sending, sleep(uploadTime).then(() => unlessSilent(sending, SCRIPT_PATIENCE))]);
  const response = await (limit ? within(limit + uploadTime, answering) : answering);
  if (!response) return void abort.abort();
  reportConnection(response.type === "error" || isFromGateway(response) ? "failed" : "answered");
  return response.type === "error" ? undefined : response;
}
