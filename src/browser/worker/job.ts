import type { Trouble } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { heedRateLimit } from "./background.ts";
import { reportConnection, serverAnswers } from "./connection.ts";
import { header, isBareGatewayError } from "./http.ts";
import type { Flight } from "./in-flight.ts";
import { keep, ownerOf } from "./keep.ts";
import { watchViewer } from "./ownership.ts";
import { inRange } from "./range.ts";
import { findFile } from "./release.ts";
import { isOwnOrigin, parseUrl } from "./scope.ts";
import { sendOn } from "./send-on.ts";
import { ASSETS, DATA, find, type Shelf } from "./shelves.ts";
import { suitsRequest } from "./variants.ts";
import type { Visit } from "./visits.ts";

/** What a request is for: a page or frame, a script's fetch, or an element's `destination`. */
export type Purpose = "page" | "data" | Exclude<RequestDestination, "">;

/** What the browser would have got without us. */
interface Fresh {
  kind: "fresh";
  response: Response;
}

interface Saved {
  kind: "saved";
  response: Response;
  /** Absent if the copy was chosen, by a rule or as a release's file, rather than fallen back on. */
  trouble?: Trouble;
}

interface Failed {
  kind: "failed";
  trouble: Trouble;
  /** A gateway's error. */
  response?: Response;
}

export type Outcome = Fresh | Saved | Failed;

export type Strategy = (job: Job) => Promise<Outcome>;

export interface Plan {
  strategy: Strategy;
  /** Without one, nothing is stored or looked up. */
  shelf?: Shelf | undefined;
  timeout?: number | undefined;
  /** Whether the HTTP cache must check with the server. */
  revalidate?: boolean;
}

/** One GET request, with the two places its answer can come from. */
export interface Job extends Plan, Flight {
  request: Request;
  url: URL;
  purpose: Purpose;
  /** The page that asks. */
  visit: Visit;
  /** However often it is called, the server is asked once. The first call says whether to store the answer. */
  network(options?: { store: boolean }): Promise<Fresh | Failed>;
  saved(): Promise<Response | undefined>;
}

export const purposeOf = (request: Request): Purpose =>
  request.mode === "navigate" ? "page" : request.destination || "data";

/** htmx and Turbo get other HTML from the same URL, depending on these headers. */
function keyFor({ request, purpose }: Job): string {
  const url = parseUrl(request.url);
  const part = ["HX-Request", "HX-Boosted", "HX-Target", "Turbo-Frame"].map((name) => header(request, name)).join("");
  if (purpose === "data" && (part || /^text\/(html|vnd)/.test(header(request, "Accept")))) {
    url.searchParams.append("pwa-part", part);
  }
  return url.href;
}

/** A script's request can fail with the server up: when it is aborted, or by CORS after a redirect. */
const failsAnyway = async ({ purpose, url, controller }: Job): Promise<boolean> =>
  controller.signal.aborted || (purpose === "data" && isOwnOrigin(url) && (await serverAnswers()));

async function askNetwork(job: Job, store: boolean): Promise<Fresh | Failed> {
  const { event, request, url, visit } = job;
  const judge = watchViewer(request);
  const response = await sendOn(job).catch(ignore);
  // Firefox reports a failed preload as a response.
  if (!response || response.type === "error") {
    if (await failsAnyway(job)) return { kind: "fresh", response: Response.error() };
    reportConnection("failed");
    return { kind: "failed", trouble: "offline" };
  }
  if (isBareGatewayError(response)) {
    reportConnection("failed");
    return { kind: "failed", trouble: "gateway", response };
  }
  if (isOwnOrigin(url)) {
    reportConnection("answered");
    heedRateLimit(response);
  }
  const owner = await ownerOf(judge, url.href, response, visit);
  if (store && job.shelf)
    event.waitUntil(keep({ shelf: job.shelf, url: keyFor(job), response, owner, visit, request }));
  return { kind: "fresh", response };
}

async function findSaved(job: Job): Promise<Response | undefined> {
  const { request, shelf, purpose, visit } = job;
  if (!shelf) return;
  const key = keyFor(job);
  const file = purpose === "page" ? undefined : await findFile(key, visit.release);
  // A script may fetch() a file that was stored as an asset.
  const found = file ?? (await find(shelf, key)) ?? (shelf === DATA ? await find(ASSETS, key) : undefined);
  if (!found) return;
  if (found.type === "opaque") return request.mode === "no-cors" ? found : undefined;
  return file || (await suitsRequest(found, request)) ? inRange(request, found) : undefined;
}

export function createJob(flight: Flight, plan: Plan, visit: Visit): Job {
  const { request } = flight.event;
  let asked: Promise<Fresh | Failed> | undefined;
  const job: Job = {
    ...plan,
    ...flight,
    request,
    url: parseUrl(request.url),
    purpose: purposeOf(request),
    visit,
    network({ store } = { store: true }) {
      asked ??= askNetwork(job, store);
      return asked;
    },
    saved: () => findSaved(job).catch(ignore),
  };
  return job;
}
