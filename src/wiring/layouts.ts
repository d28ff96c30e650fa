import { findBlocks, MARKER } from "../edits/markers.ts";
import { restoreSetAside } from "../edits/replaced.ts";
import { templateEngineOf } from "../frameworks/index.ts";
import { isServerCode } from "../layouts/embedded.ts";
import { ExistingTags, sourceOf, type TagItem } from "../layouts/existing.ts";
import type { Site } from "../layouts/site.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { TemplateSet } from "../layouts/template-set.ts";
import { advise } from "./advice.ts";
import { compare, type Job } from "./compare.ts";
import { NOT_EDITED, unreadable } from "./entry.ts";
import { addHeadBlock, blockRecord, type Line, refreshHeadBlock, soleBlock, warnOfOverwritten } from "./head-block.ts";
import { replaceManifestLinks } from "./manifest-links.ts";
import { Reach } from "./reach.ts";
import { withoutBlocks } from "./unwire.ts";

/** Adds the block, brings it up to date or takes it out. Returns the lines that the user has to add. */
function placeLines(
  { draft, config, recordFor }: Job,
  layout: Template,
  site: Site | undefined,
  lines: Line[],
): Line[] {
  const { path } = layout;
  const record = recordFor(path);
  const text = draft.read(path) ?? "";
  const block = soleBlock(text);
  const refreshed = block && lines.length > 0 ? refreshHeadBlock(text, block, record, lines) : undefined;
  if (!config.app.wire) {
    draft.records.push({ path, blocks: record.blocks ?? [] });
    return refreshed?.missing ?? lines;
  }
  if (block && refreshed) {
    draft.write(path, refreshed.text);
    draft.records.push({ path, blocks: [blockRecord(block.id, lines)] });
    warnOfOverwritten(draft, path, refreshed);
    return [];
  }
  const added = site && lines.length > 0 ? addHeadBlock(layout, site, lines) : undefined;
  draft.write(path, added?.text ?? layout.text);
  draft.records.push({ path, blocks: added ? [blockRecord(added.id, lines)] : [] });
  return added ? [] : lines;
}

/** Returns the manifest links that ours has replaced. */
function wireLayout(job: Job, layout: Template, site: Site | undefined, existing: ExistingTags): TagItem[] {
  const { draft, config } = job;
  const { lines, rivals } = compare(job, layout, existing);
  const missing = placeLines(job, layout, site, lines);
  if (missing.length === 0) return rivals;
  const links = rivals.map((rival) => `, in place of the link at ${draft.locate(rival.file.path, sourceOf(rival))}`);
  draft.manual.push({
    path: layout.path,
    reason: config.app.wire ? "No safe place in a <head> was found in this template." : NOT_EDITED,
    place: `inside <head>, after <meta charset>${links[0] ?? ""}`,
    lines: missing.map(({ source }) => source),
  });
  return [];
}

function warnOfStrays({ draft, config }: Job, paths: string[]): void {
  for (const path of paths) {
    if (config.app.layouts.includes(path) || findBlocks(draft.read(path) ?? "").length === 0) continue;
    draft.warn({
      message:
        "This template has a pwa-scaffold block, but is not a listed layout, so the block is not kept up to date.",
      where: draft.locate(path, MARKER),
      remedy: 'Add the file to "app.layouts" in pwa.config.json, or delete the block.',
    });
  }
}

/** Keeps every layout's block in step with the tags, so that each page ends up with them once. */
export function wireLayouts(job: Job): void {
  const { draft, config, recordFor } = job;
  const { wire } = config.app;
  const layouts = config.app.layouts.filter((path) => !isServerCode(path));
  const original = (path: string): string | undefined => {
    const text = draft.read(path);
    return text === undefined ? undefined : restoreSetAside(withoutBlocks(text, recordFor(path)).text);
  };
  const set = new TemplateSet(draft.templatesNear(layouts), original, templateEngineOf(config.app));
  const reach = new Reach(set);
  const wired: { existing: ExistingTags; replaced: TagItem[] }[] = [];
  for (const path of new Set(layouts)) {
    const layout = set.get(path);
    if (!layout) throw unreadable(path, "app.layouts");
    const { site, heads, needed, warning } = reach.claim(layout);
    if (warning) draft.warn(warning);
    const existing = new ExistingTags(heads);
    if (needed) wired.push({ existing, replaced: wireLayout(job, layout, site, existing) });
    else placeLines(job, layout, site, []);
  }
  const replaced = wired.flatMap((each) => each.replaced);
  if (wire) replaceManifestLinks(draft, replaced, [...layouts, ...job.dropped]);
  // Last, so that line numbers are those of the edited files.
  for (const { existing } of wired) advise(draft, existing, config);
  if (wire) warnOfStrays(job, set.paths);
}
