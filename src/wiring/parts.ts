import { posix } from "node:path";
import { digest } from "../edits/digest.ts";
import { lineEnd, nextLine, type Span } from "../edits/lines.ts";
import { type Block, isIntact } from "../edits/markers.ts";
import { isPython, isScript } from "../files/source-text.ts";
import type { Syntax } from "../layouts/syntax/dialect.ts";
import { scan } from "../layouts/syntax/index.ts";
import type { TagToken, Token } from "../layouts/syntax/tokens.ts";
import { attribute, purposeOf } from "../layouts/tags.ts";

/** A statement or tag in a block. Its digest is the same however a formatter has laid it out. */
export interface Part extends Span {
  digest: string;
  /** "written": exactly ours. "edited": of our kind, but not as we wrote it. "theirs": anything else. */
  origin: "written" | "edited" | "theirs";
  tag?: TagToken;
}

export const isCode = (path: string): boolean => isPython(path) || isScript(path) || posix.extname(path) === "";

/** A block of tags in a page that is a string in code. */
export const isPageBlock = ({ id }: { id: string }): boolean => /^page\d*$/.test(id);

export const codeDigest = (code: string): string => digest(code.replace(/[\s"'`;,()]/g, ""));

/** The nonce is left out: it comes from the template, not from the config. */
export function tagDigest({ name, attributes }: TagToken): string {
  const pairs = Object.entries(attributes).filter(([key]) => key !== "nonce");
  const values = pairs.map(([key, { value }]) => `${key}=${value.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").trim()}`);
  return digest([name, ...values.sort()].join("\n"));
}

export const OUR_IMPORT =
  /(?:\bfrom|\brequire\s*\(|\bimport\s*\()\s*["'][./]+pwa(?:\/index(?:\.[cm]?[jt]s)?)?["']|\bfrom\s+(?:[\w.]*\.)?pwa\s+import\b/;
export const OUR_CALL =
  /\.\s*(?:use|register|register_blueprint|add_middleware)\s*\(\s*(?:["'][^"']*["']\s*,\s*)?[\w.]*pwa\w*\s*[,)]|\bMiddleware\(\s*PwaMiddleware\b|(?<![\w$.])(?:setUp)?pwa\d*\(\s*[\w$.#]+,?\s*\)/i;
/** Our middleware by name, as settings list it. */
export const OUR_SETTING = /["'](?:[\w.-]+\.)?pwa\.PwaMiddleware["']/;
/** The most lines that a formatter makes of one of ours. */
const MAX_WRAP = 6;

const isBalanced = (code: string): boolean => code.split(/[([{]/).length === code.split(/[)\]}]/).length;

function linesIn(text: string, { start, end }: Span): Span[] {
  const lines: Span[] = [];
  for (let at = start; at < end; at = nextLine(text, at)) {
    const line = text.slice(at, Math.min(lineEnd(text, at), end));
    if (line.trim()) lines.push({ start: at + line.search(/\S/), end: at + line.trimEnd().length });
  }
  return lines;
}

/** One whole statement that loads or mounts our module, and does nothing else. */
function looksOurs(code: string): boolean {
  if (code.startsWith("if __spec__ and __spec__.parent:")) return true;
  if (OUR_SETTING.test(code)) return code.replace(OUR_SETTING, "").search(/["']/) < 0;
  const single = isBalanced(code) && !/;\s*[^\s/]/.test(code);
  const plain = /^(?:(?:import|from|const|var|let|await|void)\b|[\w.$]+\s*\()/.test(code);
  return single && plain && (OUR_IMPORT.test(code) || OUR_CALL.test(code));
}

function codeParts(text: string, body: Span, wrote: Set<string> | undefined): Part[] {
  const lines = linesIn(text, body);
  const parts: Part[] = [];
  for (let index = 0; index < lines.length; index++) {
    const { start } = lines[index] as Span;
    const runs = lines.slice(index, index + MAX_WRAP).map(({ end }) => text.slice(start, end));
    const wrapped = Math.max(0, runs.findIndex(isBalanced));
    const code = runs[wrapped] ?? "";
    // An `else` says nothing by itself: it belongs with the `if` above it.
    const branch = parts.findLast((part) => /^(?:if|for|while|try)\b/.test(text.slice(part.start, part.end)));
    const own = (wrote?.has(codeDigest(code)) ?? looksOurs(code)) ? "written" : looksOurs(code) ? "edited" : "theirs";
    const origin = code === "else:" ? (branch?.origin ?? "theirs") : own;
    const source = origin === "theirs" ? (runs[0] ?? "") : code;
    if (origin !== "theirs") index += wrapped;
    parts.push({ start, end: start + source.length, digest: codeDigest(source), origin });
  }
  return parts;
}

/** With one marker gone, only the unbroken run of our lines next to the other is safely ours. */
function besideMarker(parts: Part[], block: Block): Part[] {
  const outwards = block.body.start < block.start ? parts.toReversed() : parts;
  const gap = outwards.findIndex(({ origin }) => origin === "theirs");
  return gap < 0 ? outwards : outwards.slice(0, gap);
}

/** Points at a file that only our routes serve. */
export const needsOurRoutes = (tag: TagToken): boolean =>
  purposeOf(tag) === "register" || /(?:^|\/)pwa\/icons\//.test(attribute(tag, "href"));

const OUR_PURPOSES = /^(?:manifest|viewport|theme-color|application-name|(?:apple-)?mobile-web-app-.*)$/;

/** A block named like "head-metas" brings a Jinja block of its own, whose tags are then ours too. */
const isFrame = (token: Token, id: string): boolean =>
  id.includes("-") && /^(?:block|super|endblock)$/.test(token.kind);

function markupParts(text: string, block: Block, syntax: Syntax, wrote: Set<string> | undefined): Part[] {
  const { start: offset, end } = block.body;
  const tokens = scan(text.slice(offset, end), syntax);
  const frames = tokens.filter((token) => isFrame(token, block.id));
  const frame = isIntact(block) && frames.length === 3 ? frames : [];
  return tokens.flatMap((token): Part[] => {
    const span = { start: offset + token.start, end: offset + token.end };
    if (frame.includes(token)) return [{ ...span, digest: token.kind, origin: "written" }];
    if (token.kind !== "tag") return [];
    const purpose = purposeOf(token) ?? "";
    const alike =
      needsOurRoutes(token) || (isIntact(block) && (wrote ? purpose === "manifest" : OUR_PURPOSES.test(purpose)));
    const known = wrote ? wrote.has(tagDigest(token)) : alike;
    return [{ ...span, tag: token, digest: tagDigest(token), origin: known ? "written" : alike ? "edited" : "theirs" }];
  });
}

/** `wrote` comes from the lock file. Without it, whatever looks like ours is taken to be. */
export function partsOf(text: string, block: Block, syntax: Syntax | "code", wrote: string | undefined): Part[] {
  const digests = wrote === undefined ? undefined : new Set(wrote.split(" "));
  if (isPageBlock(block) && text[block.start] === "{") return markupParts(text, block, "jsx", digests);
  if (syntax !== "code") return markupParts(text, block, syntax, digests);
  const parts = codeParts(text, block.body, digests);
  return isIntact(block) ? parts : besideMarker(parts, block);
}

/** What is left of a block's body without these parts. */
export function remainder(text: string, { body }: Block, parts: Span[]): string {
  const gaps = [...parts, { start: body.end, end: body.end }].map(({ start }, index) =>
    text.slice(parts[index - 1]?.end ?? body.start, start),
  );
  return gaps.join("").trim();
}
