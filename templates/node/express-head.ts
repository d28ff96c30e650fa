import type { ServerResponse } from "node:http";

/** `writeHead` takes an object, a list of pairs, or a flat list of names and values. */
function pairsOf(given: object): unknown[][] {
  if (!Array.isArray(given)) return Object.entries(given);
  if (Array.isArray(given[0])) return given;
  return given.flatMap((name, index) => (index % 2 === 0 ? [[name, given[index + 1]]] : []));
}

/** Replaces what was set before, and keeps every value of a name that is given twice. */
function setAll(res: ServerResponse, pairs: unknown[][]): void {
  const seen = new Set<string>();
  for (const [name, value] of pairs as [string, string | string[]][]) {
    const earlier = seen.has(name.toLowerCase()) ? res.getHeader(name) : undefined;
    res.setHeader(name, earlier === undefined ? value : [earlier, value].flat().map(String));
    seen.add(name.toLowerCase());
  }
}

/** Calls `look` as the head leaves, with the status and every header on `res`, where they can still be changed. */
export function beforeHead(res: ServerResponse, look: () => void): void {
  const writeHead = res.writeHead;
  res.writeHead = (status: number, ...rest: unknown[]) => {
    if (res.headersSent) return Reflect.apply(writeHead, res, [status, ...rest]);
    const given = rest.find((argument) => argument && typeof argument === "object");
    if (given) setAll(res, pairsOf(given));
    res.statusCode = status;
    look();
    return Reflect.apply(writeHead, res, typeof rest[0] === "string" ? [res.statusCode, rest[0]] : [res.statusCode]);
  };
}
