import { ignore } from "../shared/ignore.ts";
import { MINUTE, SECOND } from "../shared/time.ts";
import { header, isNoStore, STATUS } from "./http.ts";
import { ANYONE, type Judge, type Owner, PRIVATE, PUBLIC } from "./ownership.ts";
import { explain, isOwnOrigin, parseUrl } from "./scope.ts";
import { DATA, forget, put, type Shelf } from "./shelves.ts";
import { describeVariant } from "./variants.ts";
import type { Visit } from "./visits.ts";

// Decides whether a response is saved, and saves it.

export interface Candidate {
  shelf: Shelf;
  url: string;
  response: Response;
  owner: Owner | undefined;
  /** The page that it is for. */
  visit: Visit;
  /** Given if a page made it. */
  request?: Request;
  marked?: boolean | undefined;
  /** Whether `url` is where any redirect ended. */
  isFinal?: boolean;
  /** A last test, of the body. */
  only?: ((body: Blob) => Promise<boolean>) | undefined;
}

interface Refusal {
  /** For the developer. Absent where there is nothing to mend. */
  reason?: string;
  /** Whether an earlier copy is now known to be wrong. */
  withdraws?: boolean;
}

/** Only a body of stated length may take its time. Any other could be a stream. */
const READ_TIME = { statedLength: 2 * MINUTE, unknownLength: 10 * SECOND };
const NO_LONGER_THERE = [STATUS.unauthorized, STATUS.forbidden, STATUS.notFound, STATUS.gone];

/** An asset without a stamp belongs to the page that loaded it. The app's own pages and data must have one. */
export function ownerOf(judge: Judge, url: string, response: Response, visit: Visit): Promise<Owner | undefined> {
  const needsStamp = isOwnOrigin(parseUrl(url)) && DATA.types.test(header(response, "Content-Type"));
  const implied = visit.open ? PUBLIC : PRIVATE;
  return judge(header(response, "PWA-Viewer") || (needsStamp ? "" : implied), response);
}

function refusalOf({ shelf, response, owner, isFinal }: Candidate): Refusal | undefined {
  const { status, type } = response;
  if (isNoStore(response)) return { reason: "it is no-store", withdraws: true };
  if (header(response, "Vary").includes("*")) return { reason: "it has Vary: *", withdraws: true };
  if (header(response, "PWA-Unkept")) return { reason: "it is the admin's", withdraws: true };
  const hasMoved = response.redirected && !isFinal && !shelf.isForeign;
  if (hasMoved || type === "opaqueredirect") return { reason: "it is a redirect", withdraws: true };
  if (type === "opaque" && !shelf.opaque) return { reason: "it is opaque (see the rule's `opaque`)" };
  if (type !== "opaque" && status !== STATUS.ok) {
    return { reason: `its status is ${status}`, withdraws: NO_LONGER_THERE.includes(status) };
  }
  if (owner === undefined && !shelf.isForeign) return { reason: "it may be a signed-in person's (see cache.signedIn)" };
  if (!shelf.types.test(header(response, "Content-Type"))) return { reason: "its type is not one that is kept" };
  if (/^attachment/i.test(header(response, "Content-Disposition"))) return { reason: "it is a download" };
  if (Number(header(response, "Content-Length")) > shelf.maxBytes) return { reason: "it is too large" };
}

export const isKeepable = (candidate: Candidate): boolean => !refusalOf(candidate);

/** Gives nothing for a body that is too long or never ends, so that no stream is buffered. */
async function readWhole(body: ReadableStream, maxBytes: number, maxTime: number): Promise<Blob | undefined> {
  const reader = body.getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  let gaveUp = false;
  const giveUp = (): void => {
    gaveUp = true;
    reader.cancel().catch(ignore);
  };
  const timer = setTimeout(giveUp, maxTime);
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    chunks.push(chunk.value);
    size += chunk.value.length;
    if (size > maxBytes) giveUp();
  }
  clearTimeout(timer);
  return gaveUp ? undefined : new Blob(chunks);
}

async function store(candidate: Candidate): Promise<Refusal | undefined> {
  const { shelf, url, owner, visit, request, marked, only } = candidate;
  const refusal = refusalOf(candidate);
  if (refusal?.withdraws) await forget(shelf, url);
  if (refusal) return refusal;

  const response = candidate.response.clone();
  if (shelf.isForeign) return void (await put(shelf, ANYONE, { url, response, marked }));
  const maxTime = header(response, "Content-Length") ? READ_TIME.statedLength : READ_TIME.unknownLength;
  const body = response.body ? await readWhole(response.body, shelf.maxBytes, maxTime) : undefined;
  if (response.body && !body) return { reason: "it is too large or too slow" };
  if (only && !(body && (await only(body)))) return {};
  const release = header(response, "PWA-Release") || visit.release;
  const headers = await describeVariant(response, request);
  await put(shelf, owner as Owner, { url, response, body, release, marked, headers });
}

/** Says whether a copy was stored, and leaves the response unread. Never fails: a full disk must not cost a page. */
export async function keep(candidate: Candidate): Promise<boolean> {
  const refusal = await store(candidate).catch((error): Refusal => ({ reason: String(error) }));
  if (refusal?.reason) explain(candidate.url, refusal.reason);
  return !refusal;
}
