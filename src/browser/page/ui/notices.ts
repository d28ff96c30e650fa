import { DAY } from "../../shared/time.ts";
import type { News, State } from "../state.ts";
import { say, when } from "./words.ts";

// What the bar says about the page and the connection.

export interface Notice {
  message?: string;
  action?: [label: string, run: () => unknown];
}

export type NoticeSource = (state: State) => (Notice | false | 0 | undefined)[];

const TROUBLES = { offline: "offline", gateway: "notAnswering", slow: "slow" } as const;
/** How long these stay away once they are dismissed. */
const DISMISSED_FOR = { install: 30 * DAY, cookie: DAY };

/** Storage can be forbidden, and then nothing is remembered. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const wasDismissed = (what: keyof typeof DISMISSED_FOR): boolean =>
  Date.now() - Number(withStorage((storage) => storage.getItem(`pwa-scaffold:${what}-declined`))) < DISMISSED_FOR[what];

export function rememberDismissal({ install, news }: State): void {
  const remember = (what: string): unknown =>
    withStorage((storage) => storage.setItem(`pwa-scaffold:${what}-declined`, `${Date.now()}`));
  if (install) remember("install");
  if (news?.kind === "unknownCookie") remember("cookie");
}

const reloadAction = (): Notice["action"] => [say("reload"), () => location.reload()];

function newsNotices(news: News): Notice[] {
  if (news.kind === "unknownCookie")
    return wasDismissed("cookie") ? [] : [{ message: say(news.kind, { name: news.name }) }];
  if (news.kind === "sentTitle") return [{ message: say(news.kind), action: reloadAction() }];
  if (news.kind !== "kept") return [{ message: say(news.kind) }];
  const { kept, total, limit } = news;
  const result = kept === total ? say("kept", { count: kept }) : say("keptSome", { done: kept, total });
  return [{ message: result }, ...(limit ? [{ message: say("keepLimit", { count: limit }) }] : [])];
}

export const pageNotices: NoticeSource = ({ trouble, savedAt, showFresh, news, ...state }) => [
  trouble && !showFresh && { message: say(TROUBLES[trouble]) },
  savedAt && {
    message: say("savedCopy", { time: when(savedAt) }),
    action: trouble || showFresh || news?.kind === "sentTitle" ? undefined : reloadAction(),
  },
  state.isSignedOutCopy && { message: say("signedOutCopy") },
  showFresh && { message: say("freshPage"), action: [say("show"), showFresh] },
  state.keeping && { message: say("keeping", state.keeping) },
  ...(news ? newsNotices(news) : []),
  state.update && { message: say("updateAvailable"), action: [say("update"), () => window.pwa.update()] },
  state.install && !news && !wasDismissed("install") && { action: [say("install"), () => window.pwa.install()] },
];
