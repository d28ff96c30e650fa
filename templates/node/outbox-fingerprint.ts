import { type Field, TEMPORARY_ID } from "./outbox-fields.ts";
import { longDigest } from "./revisions.ts";

/** Tells a repeat from another write under the same key. */
export interface Fingerprint {
  digest: string;
  /** The places of the fields that held a temporary id, and so may differ. */
  loose: number[];
}

const TOKEN_NAME = /[cx]srf|(^|\/)_token$|authenticity_token/i;

/** In order of name, and without the CSRF token, which the worker renews. */
function comparable(fields: Field[]): Field[] {
  const kept = fields.filter(({ name }) => !TOKEN_NAME.test(name));
  return kept.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

/** The key is not stored, so with it mixed in, a reader of the store cannot search for what was typed. */
function digestOf(key: string, fields: Field[], loose: number[]): string {
  const skipped = new Set(loose);
  return longDigest(JSON.stringify([key, fields.map(({ name, value }, at) => [name, skipped.has(at) ? "" : value])]));
}

export function fingerprintOf(key: string, given: Field[] | undefined): Fingerprint | undefined {
  // A real id in a name would change the order too.
  if (!given || given.some(({ name }) => TEMPORARY_ID.test(name))) return undefined;
  const fields = comparable(given);
  const loose = fields.flatMap(({ temporary }, at) => (temporary ? [at] : []));
  return { digest: digestOf(key, fields, loose), loose };
}

/** In doubt it is the same write, which at worst is not applied twice. */
export function isAnotherBody(key: string, recorded: Fingerprint, fields: Field[] | undefined): boolean {
  return fields !== undefined && digestOf(key, comparable(fields), recorded.loose) !== recorded.digest;
}
