import { posix } from "node:path";
import type { CommentStyle } from "../edits/types.ts";
import { type Head, isBarePage, isCharset, isDocument } from "./head.ts";
import { spareBlock } from "./libraries.ts";
import { stem } from "./names.ts";
import { alwaysWith, type Item, isTag } from "./page.ts";
import type { Template } from "./syntax/index.ts";
import type { Slot } from "./syntax/tokens.ts";

interface Place extends Slot {
  /** Set if our tags need a Jinja block of this name around them. */
  block?: string | undefined;
}

export interface Site extends Place {
  comment: CommentStyle;
}

const isPreamble = (item: Item): boolean => isTag(item) && /^(?:meta|title|base)$/.test(item.token.name);

/**
 * The first safe place after the charset, moved past the meta tags and title that follow. Early beats late:
 * one stray element further down ends the head, and browsers look for the charset only in the first 1024 bytes.
 */
function slotIn(items: Item[], fits: (item: Item) => boolean, start: Slot | undefined): Slot | undefined {
  const safe = (item: Item | undefined): item is Item => item?.token.slot !== undefined && fits(item);
  const charset = items.findIndex(isCharset);
  let index = charset < 0 && start ? -1 : items.findIndex((item, at) => at >= charset && safe(item));
  for (let next = index + 1; next < items.length; next++) {
    const item = items[next] as Item;
    if (safe(item) && isPreamble(item)) index = next;
    else if (!item.token.inert) break;
  }
  return items[index]?.token.slot ?? start;
}

function inOwnHead({ owner, opener, items }: Head): Slot | undefined {
  const fits = (item: Item): boolean =>
    item.file === owner && (opener ? alwaysWith(item, opener) : !item.branch) && item.blocks === (opener?.blocks ?? "");
  return slotIn(items, fits, opener ? opener.token.slot : { at: 0, indent: "" });
}

/** A partial that the head includes. */
function inFragment(file: Template, head: Head): Slot | undefined {
  const first = head.items.findIndex((item) => item.file === file);
  const branch = head.items[first]?.branch;
  const outer = file.tokens[0]?.kind === "if" ? branch?.slice(0, branch.lastIndexOf("/")) : branch;
  const fits = (item: Item): boolean => item.file === file && item.branch === outer && item.blocks === "";
  const indent = file.syntax === "pug" ? "" : (/^[ \t]*(?=\S)/m.exec(file.text)?.[0] ?? "");
  return first < 0 ? undefined : slotIn(head.items.slice(first), fits, { at: 0, indent });
}

/** A template that extends another can only add to the head from inside a block: the one that most pages print. */
function inBlock(file: Template, heads: Head[]): Place | undefined {
  const printing = (test: (item: Item) => boolean): Head[] => heads.filter(({ items }) => items.some(test));
  const [best] = file.tokens
    .filter(({ kind }) => kind === "block")
    .map((token) => ({ token, heads: printing((item) => item.token === token) }))
    .sort((a, b) => b.heads.length - a.heads.length);

  const base = heads[0]?.page.lineage.at(-1);
  const spare = base?.library ? spareBlock(base) : undefined;
  const isSpare = ({ token }: Pick<Item, "token">): boolean => token.kind === "block" && token.name === spare;
  const free = !file.tokens.some((token) => isSpare({ token }));
  if (
    spare &&
    free &&
    printing((item) => isSpare(item) && item.file.library === true).length > (best?.heads.length ?? 0)
  ) {
    return { at: file.text.length, indent: "", block: spare };
  }

  const items = best?.heads[0]?.items ?? [];
  const index = items.findIndex((item) => item.token === best?.token);
  const opener = items[index];
  if (!opener) return undefined;
  const fits = (item: Item): boolean => item.file === file && item.blocks === opener.blocks && alwaysWith(item, opener);
  const rest = items.slice(index + 1);
  const inherited = rest.findIndex((item) => fits(item) && item.token.kind === "super");
  return slotIn(rest.slice(inherited + 1), fits, (rest[inherited] ?? opener).token.slot);
}

function findPlace(file: Template, heads: Head[]): Place | undefined {
  const owned = heads.find((head) => head.owner === file && !head.opener?.file.library);
  if (owned) return isDocument(owned) || isBarePage(owned) ? inOwnHead(owned) : undefined;
  if (file.tokens.some(({ kind }) => kind === "extends")) return inBlock(file, heads);
  return heads.map((head) => inFragment(file, head)).find(Boolean);
}

/**
 * A partial with no template tags is still run by the engine that includes it. That engine's comments are the safer
 * ones there: where an include is commented out with `<!-- -->`, an HTML comment of ours would end that comment.
 */
function commentFor(file: Template, heads: Head[]): CommentStyle {
  if (file.comment !== "html") return file.comment;
  const includesIt = ({ token, file: host }: Item): boolean =>
    token.kind === "include" &&
    posix.extname(host.path) === posix.extname(file.path) &&
    token.names.some((name) => stem(name) === stem(file.path));
  const host = heads.flatMap(({ page }) => page.items.find(includesIt) ?? [])[0]?.file;
  if (!host) return "html";
  // Jinja and Liquid look alike, so between them a guess is not enough.
  return host.syntax === "jinja" || host.syntax === "liquid" ? host.comment : host.syntax;
}

/** Where our tags go in a file, given the heads of the pages that use it. Undefined if nowhere is safe. */
export function findSite(file: Template, heads: Head[]): Site | undefined {
  const place = findPlace(file, heads);
  return place && { at: place.at, indent: place.indent, block: place.block, comment: commentFor(file, heads) };
}
