import type { OutboxItem } from "../../protocol.ts";
import { firstAnswer } from "../feature.ts";
import { PREFIX } from "../scope.ts";
import { TOKEN_NAME } from "../writes/csrf.ts";
import type { Draft } from "../writes/draft.ts";
import type { Entry } from "./database.ts";

/** The keys of entries on their first attempt, whose page is still waiting for the real answer. */
export const firstAttempts = new Set<string>();

/** Whether it will be sent again by itself, and later writes must keep their place behind it. */
export const isWaiting = (entry: Entry): boolean =>
  entry.state === "waiting" || (entry.state === "sign-in" && !entry.awaitsSignIn);

/** For a write that the server has on record, and so would only answer as before. */
export const underNewKey = (entry: Entry): Entry => ({ ...entry, key: crypto.randomUUID(), sentAt: undefined });

export const restarted = (entry: Entry): Entry => ({
  ...entry,
  state: "waiting",
  awaitsSignIn: false,
  attempts: 0,
  retryAt: 0,
  notBefore: 0,
});

/** Held by whoever is sending or changing the entry, across workers. */
export const lockName = (entry: Pick<Entry, "key">): string => PREFIX + entry.key;

export function toItem({
  id,
  method,
  url,
  createdAt,
  state,
  status,
  reason,
  fields,
  label,
  labels,
}: Entry): OutboxItem {
  return {
    id,
    method,
    url,
    createdAt,
    state,
    status,
    reason,
    label,
    labels,
    fields: fields.filter(([name]) => !TOKEN_NAME.test(name)),
  };
}

/** Where collections join in. Without them, every write stands alone. */
export interface WriteHooks {
  /** Adds to an entry before it is stored. */
  describe?(entry: Entry, values: Record<string, unknown>): Promise<void>;
  /** More for the 202's body. */
  echo?(entry: Entry): object | undefined;
  /** Whether `entry` needs `earlier` to have been applied. */
  dependsOn?(entry: Entry, earlier: Entry): boolean;
  /** The entries that undo each other, starting with this one. */
  cancelled?(entry: Entry, all: Entry[]): Entry[];
  rewrite?(entry: Entry, draft: Draft): Promise<void>;
  /** Called before an applied entry is removed. */
  applied?(entry: Entry, response: Response): Promise<void>;
}

export const writeHooks = (): WriteHooks => firstAnswer((feature) => feature.writes) ?? {};
