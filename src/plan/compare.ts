import type { GeneratedFile } from "../assets/types.ts";
import { readProjectFile } from "../files/disk.ts";
import { contentHash, isBinary } from "../files/hash.ts";
import type { Change } from "./types.ts";

/** In a checkout with CRLF line ends, an update keeps them. */
function withLineEndsOf(before: Buffer, after: Buffer): Buffer {
  if (isBinary(before) || isBinary(after) || !before.includes("\r\n")) return after;
  return Buffer.from(after.toString("latin1").replace(/\r?\n/g, "\r\n"), "latin1");
}

/** `written` is the hash of what we last wrote there; anything else on disk is the user's work. */
export function compareGenerated(root: string, file: GeneratedFile, written: string | undefined): Change {
  const { path } = file;
  const kind = file.kind === "advisory" ? "advisory" : "generated";
  const before = readProjectFile(root, path);
  const after = typeof file.content === "string" ? Buffer.from(file.content) : file.content;
  if (!before) return { path, kind, status: "create", after };
  if (before.equals(after)) return { path, kind, status: "identical", before, after };
  const found = contentHash(before);
  if (found === contentHash(after)) return { path, kind, status: "identical", before, after };
  const status = found === written ? "update" : "conflict";
  return { path, kind, status, before, after: withLineEndsOf(before, after) };
}

/** A file that is no longer needed. If the user has edited it, it gets the status `edited`. */
export function compareUnneeded(
  root: string,
  file: { path: string; written: string; kind: Change["kind"] },
  edited: "conflict" | "keep" | "remove",
): Change[] {
  const { path, kind, written } = file;
  const before = readProjectFile(root, path);
  return before ? [{ path, kind, before, status: contentHash(before) === written ? "remove" : edited }] : [];
}

/** Nothing records how it was written, so it is never a conflict. */
export const compareLocal = (root: string, { path, content }: GeneratedFile): Change => ({
  ...compareEdit(root, { path, content: Buffer.from(content) }),
  kind: "local",
});

export function compareEdit(root: string, { path, content }: { path: string; content: Buffer }): Change {
  const before = readProjectFile(root, path);
  if (!before) return { path, kind: "edit", status: "create", after: content };
  return { path, kind: "edit", status: before.equals(content) ? "identical" : "update", before, after: content };
}
