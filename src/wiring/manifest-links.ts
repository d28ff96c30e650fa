import type { Span } from "../edits/lines.ts";
import { findBlocks } from "../edits/markers.ts";
import { restoreSetAside, setAside, setAsideIn } from "../edits/replaced.ts";
import { sourceOf, type TagItem } from "../layouts/existing.ts";
import { scan } from "../layouts/syntax/index.ts";
import type { Draft } from "./draft.ts";

export function withLinksAside(text: string, links: TagItem[]): string {
  const restored = restoreSetAside(text);
  const file = links[0]?.file;
  if (!file) return restored;
  const sources = new Set(links.map(sourceOf));
  const blocks = findBlocks(restored);
  // Offsets have moved since the links were found, and ours may be spelled the same.
  const isRival = ({ start, end }: Span): boolean =>
    sources.has(restored.slice(start, end)) && !blocks.some((block) => block.start < start && start < block.end);
  return scan(restored, file.syntax)
    .filter(isRival)
    .reduceRight((result, link) => setAside(result, link, file.comment), restored);
}

/** Browsers read only the first manifest link, so the app's own make way for ours, and return once nothing replaces them. */
export function replaceManifestLinks(draft: Draft, links: TagItem[], editedBefore: string[]): void {
  for (const path of new Set([...links.map(({ file }) => file.path), ...editedBefore])) {
    const text = draft.read(path);
    if (text === undefined) continue;
    const own = links.filter(({ file }) => file.path === path);
    const wanted = withLinksAside(text, own);
    if (setAsideIn(wanted).join("\n") !== setAsideIn(text).join("\n")) draft.write(path, wanted);
    if (own.length > 0 && !draft.records.some((record) => record.path === path)) draft.records.push({ path });
  }
}
