import { HOUR } from "../shared/time.ts";
import { isPaused } from "./background.ts";
import { serverAnswers } from "./connection.ts";
import { keyOf } from "./keys.ts";
import type { Owner } from "./ownership.ts";
import { findOwned, PAGES, put, type Shelf } from "./shelves.ts";

// A page that cannot be stored, being `no-store` or missing, must not be asked for again with every page that opens.

const ATTEMPTS: Shelf = { ...PAGES, name: "attempts", maxAge: HOUR, maxEntries: 500 };

export const failedLately = async (url: string, owner: Owner): Promise<boolean> =>
  Boolean(await findOwned(ATTEMPTS, owner, keyOf(url)));

/** Says whether the server was there to refuse it. If not, nothing is noted. */
export async function noteFailure(url: string, owner: Owner): Promise<boolean> {
  if (isPaused() || !(await serverAnswers())) return false;
  await put(ATTEMPTS, owner, { url: keyOf(url), response: new Response() });
  return true;
}
