import { sleep, within } from "../../shared/time.ts";
import { reportConnection, SCRIPT_PATIENCE, unlessSilent } from "../connection.ts";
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

export const sendDraft = (entry: Entry, { url, headers, body }: Draft, init: RequestInit): Promise<Response> =>
  // CSRF checks may read the Referer, which would otherwise name the worker.
  fetch(url, { method: entry.method, headers, body: body.size ? body : null, referrer: entry.referrer, ...init });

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
