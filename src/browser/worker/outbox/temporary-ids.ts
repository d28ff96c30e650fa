import { ignore } from "../../shared/ignore.ts";
import { DAY } from "../../shared/time.ts";
import { header } from "../http.ts";
import { type Draft, replaceInBody } from "../writes/draft.ts";
import { type Entry, getNote, putNote, transact } from "./database.ts";

// An item made offline needs an id at once. A 16-digit number suits code that expects a number or a string, sorts
// last, and is unlike anything else in a URL or a body. The time within it says when its mapping can go.

const TEMPORARY_ID = /(?<!\d)8\d{15}(?!\d)/g;
const FIRST_ID = 8_000_000_000_000_000;
const IDS_PER_MILLISECOND = 100;
const MAPPING_LIFETIME = 365 * DAY;

const idAt = (time: number): number => FIRST_ID + time * IDS_PER_MILLISECOND;
let lastId = 0;

export function newTemporaryId(): number {
  lastId = Math.max(lastId + 1, idAt(Date.now()));
  return lastId;
}

export const temporaryIdsIn = (entry: Entry): string[] =>
  `${entry.url} ${entry.fields.join(" ")}`.match(TEMPORARY_ID) ?? [];

export const isTemporary = (id: string | number): boolean => `${id}`.match(TEMPORARY_ID)?.[0] === `${id}`;

export async function realId(id: string | number): Promise<string | number> {
  return (isTemporary(id) ? await getNote<string | number>(Number(id)).catch(ignore) : undefined) ?? id;
}

export async function mapId(temporary: string | number, real: string | number): Promise<void> {
  if (temporary === real) return;
  await transact("readwrite", (_, __, notes) =>
    notes.delete(IDBKeyRange.upperBound(idAt(Date.now() - MAPPING_LIFETIME))),
  );
  await putNote(Number(temporary), real);
}

export async function useRealIds(entry: Entry, draft: Draft): Promise<void> {
  for (const temporary of new Set(temporaryIdsIn(entry))) {
    const real = await realId(temporary);
    if (real === temporary) continue;
    draft.url = draft.url.replaceAll(temporary, encodeURIComponent(real));
    const type = header(draft, "Content-Type");
    const isJson = type.includes("json");
    if (isJson) await replaceInBody(draft, `"${temporary}"`, JSON.stringify(`${real}`));
    await replaceInBody(
      draft,
      temporary,
      isJson ? JSON.stringify(real) : type.includes("urlencoded") ? encodeURIComponent(real) : `${real}`,
    );
  }
}
