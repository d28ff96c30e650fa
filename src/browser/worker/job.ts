import type { Trouble } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { heedRateLimit } from "./background.ts";
import { reportConnection, serverAnswers } from "./connection.ts";
import { features } from "./feature.ts";
import { isBareGatewayError } from "./http.ts";
import type { Flight } from "./in-flight.ts";
import { ownerOf } from "./keep.ts";
import { watchViewer } from "./ownership.ts";
import { findSaved } from "./saved-copies.ts";
import { saveAnswer } from "./saving.ts";
import { isOwnOrigin, parseUrl } from "./scope.ts";
import { sendOn } from "./send-on.ts";
import type { Shelf } from "./shelves.ts";
import { finishSignOut } from "./sign-out.ts";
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

export interface Failed {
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

/** A script's request can fail with the server up: when it is aborted, or by CORS after a redirect. */
const failsAnyway = async ({ purpose, url, controller }: Job): Promise<boolean> =>
  controller.signal.aborted || (purpose === "data" && isOwnOrigin(url) && (await serverAnswers()));

async function outcomeOf(job: Job, response: Response | undefined): Promise<Fresh | Failed> {
  // Firefox reports a failed preload as a response.
  if (!response || response.type === "error") {
    return (await failsAnyway(job))
      ? { kind: "fresh", response: Response.error() }
      : { kind: "failed", trouble: "offline" };
  }
  return isBareGatewayError(response) ? { kind: "failed", trouble: "gateway", response } : { kind: "fresh", response };
}

async function askNetwork(job: Job, store: boolean): Promise<Fresh | Failed> {
  const { request, url, visit } = job;
  const maySend = !isOwnOrigin(url) || (await finishSignOut());
  const judge = watchViewer(request);
  const outcome = await outcomeOf(job, maySend ? await sendOn(job).catch(ignore) : undefined);
  if (outcome.response?.type === "error") return outcome;
  if (isOwnOrigin(url)) reportConnection(outcome.kind === "fresh" ? "answered" : "failed");
  if (outcome.kind === "failed") return outcome;
  if (isOwnOrigin(url)) heedRateLimit(outcome.response);
  for (const feature of features) feature.answered?.(outcome.response);
  const owner = await ownerOf(judge, url.href, outcome.response, visit);
  if (store) saveAnswer(job, outcome.response, owner);
  return outcome;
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
