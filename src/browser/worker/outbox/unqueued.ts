import { ignore } from "../../shared/ignore.ts";
import { header } from "../http.ts";
import { readMemo, writeMemo } from "../storage.ts";

// The server keeps parts of a site, such as Django's admin, out of the outbox. Their URLs may be secret, so they are not
// in this script: each of their pages names its own.

async function knownPrefixes(): Promise<string[]> {
  return (await (await readMemo("unqueued"))?.json().catch(ignore)) ?? [];
}

async function addPrefix(prefix: string): Promise<void> {
  const known = await knownPrefixes();
  if (!known.includes(prefix)) await writeMemo("unqueued", new Response(JSON.stringify([...known, prefix])));
}

export function noteUnqueued(page: Response): Promise<void> | undefined {
  const prefix = header(page, "PWA-Unqueued");
  return prefix ? addPrefix(prefix).catch(ignore) : undefined;
}

export const isUnqueued = async ({ pathname }: URL): Promise<boolean> =>
  (await knownPrefixes()).some((prefix) => pathname.startsWith(prefix));
