import type { Commands } from "../protocol.ts";
import type { Job, Outcome, Plan, Purpose } from "./job.ts";
import type { WriteHooks } from "./outbox/entry.ts";
import type { ViewerChange } from "./viewer.ts";

export type CommandHandlers = {
  [Name in keyof Commands]?: (
    argument: Parameters<Commands[Name]>[0],
    clientId: string,
  ) => Promise<ReturnType<Commands[Name]>>;
};

/** All the ways in which an optional part joins the core. Where several could act, the first in the list does. */
export interface Feature {
  /** Runs as the worker starts, before the core listens to anything. */
  start?(): void;
  /** Runs as a new release is installed. */
  install?(): Promise<unknown>;
  /** Sees every request first, whoever answers it. */
  watch?(event: FetchEvent): void;
  /** Sees the server's answer to each GET that passes through us. */
  answered?(response: Response): void;
  /** Runs as the outbox sends a write, and again as it is answered. */
  sendsWrite?(): void;
  /** The server's answer to a navigation, if it has been asked already. */
  askedAhead?(event: FetchEvent): Promise<Response | undefined> | undefined;
  /** Whether it holds such an answer, so that the browser must not ask for navigations by itself. */
  holdsPage?(): boolean;
  /** Takes a request over altogether. */
  intercept?(event: FetchEvent): Promise<Response> | undefined;
  /** Chooses how a GET is answered. */
  plan?(url: URL, purpose: Purpose, referrer: string): Plan | undefined;
  /** Gives something to show in place of an outcome. */
  standIn?(job: Job, outcome: Outcome): Promise<Response | undefined> | undefined;
  /** Sees each page that the server sends. */
  pageArrived?(response: Response): Promise<unknown> | undefined;
  /** What pages can ask of it. */
  commands?: CommandHandlers;
  /** Everything waits for this, so it must not itself wait to know the viewer. */
  viewerChanged?(change: ViewerChange): unknown;
  /** Its say in how the outbox stores and sends writes. */
  writes?: WriteHooks;
  /** Whether a worker that has been switched off must stay for now. */
  isBusy?(): Promise<boolean>;
}

/** The features that the config switches on. They are named in the last line of this script. */
export let features: readonly Feature[] = [];

export function useFeatures(list: Feature[]): void {
  features = list;
  for (const feature of list) feature.start?.();
}

/** The first answer that a feature gives. Later ones are not asked. */
export function firstAnswer<Answer>(ask: (feature: Feature) => Answer | undefined): Answer | undefined {
  for (const feature of features) {
    const answer = ask(feature);
    if (answer !== undefined) return answer;
  }
}
