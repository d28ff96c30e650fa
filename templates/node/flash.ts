import { type AppRequest, field } from "./identity.ts";

// connect-flash, express-flash and @fastify/flash keep lists by type under the first. Passport keeps one list.
const KEYS = ["flash", "messages"];

function listed(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (!value) return [];
  return typeof value === "object" ? Object.values(value).flat() : [value];
}

/** The messages that wait in the session. */
export function pendingFlash({ session }: AppRequest): string[] {
  if (!session) return [];
  return KEYS.flatMap((key) => listed(field(session, key))).map((message) => JSON.stringify(message));
}

/** Whether any of the messages that waited has gone, other than with the whole session. */
export function usedFlash(request: AppRequest, waited: string[]): boolean {
  if (waited.length === 0 || !request.session) return false;
  const left = pendingFlash(request);
  return waited.some((message) => !left.includes(message));
}

/** Takes pending flash messages out of the session, and returns what puts them back in place of any new ones. */
export function hideFlash({ session }: AppRequest): () => void {
  const hidden = session ? KEYS.map((key) => ({ key, value: field(session, key) })) : [];
  // An app that expects a list there still finds one.
  for (const { key, value } of hidden)
    if (value) Reflect.set(session as object, key, Array.isArray(value) ? [] : undefined);
  return () => {
    for (const { key, value } of hidden.splice(0)) {
      if (value || listed(field(session, key)).length > 0) Reflect.set(session as object, key, value);
    }
  };
}
