import { createHash } from "node:crypto";

export const isBinary = (bytes: Buffer): boolean => bytes.includes(0);

/** Line ends do not count, since Git rewrites them on checkout. */
export function contentHash(content: string | Buffer): string {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const hash = createHash("sha256");
  if (isBinary(bytes) || !bytes.includes(13)) hash.update(bytes);
  else hash.update(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return hash.digest("hex").slice(0, 16);
}
