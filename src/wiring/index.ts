import { findTools, type Tools } from "../checks/tools.ts";
import { findMarkers } from "../edits/markers.ts";
import type { EditRecord } from "../edits/record.ts";
import type { HeadTag } from "../edits/types.ts";
import { Draft } from "./draft.ts";
import { wireEmbedded } from "./embedded.ts";
import { type EntryInput, wireEntry } from "./entry.ts";
import { wireLayouts } from "./layouts.ts";
import { isCode } from "./parts.ts";
import type { Wiring } from "./types.ts";
import { unwire } from "./unwire.ts";

export type { ManualStep, Wiring } from "./types.ts";
export type { EditRecord };

export interface WiringInput extends Omit<EntryInput, "tools"> {
  /** By default, they are looked for. */
  tools?: Tools;
  tags: HeadTag[];
  /** From the lock file. */
  previous: EditRecord[];
}

/** Works out the edits that connect the app to the generated files. Reads the disk and never writes. */
export async function planWiring(input: WiringInput): Promise<Wiring> {
  const { root, config, tags, previous, tools = findTools(root, config.app.entry) } = input;
  const { entry, layouts, wire } = config.app;
  const draft = new Draft(root);
  const records = new Map(previous.map((record) => [record.path, record]));
  const recordFor = (path: string): EditRecord => records.get(path) ?? { path };

  const dropped = previous.filter(({ path }) => path !== entry && !layouts.includes(path));
  if (wire) for (const record of dropped) if (record.blocks) unwire(draft, record);
  await wireEntry(draft, { ...input, tools }, recordFor(entry));
  const job = { draft, config, tags, tools, recordFor, dropped: dropped.map(({ path }) => path) };
  wireEmbedded(job);
  wireLayouts(job);
  // Files that we may no longer edit still hold our marks, and `remove` has to find them.
  if (!wire) draft.records.push(...dropped.filter(({ path }) => !draft.records.some((record) => record.path === path)));
  return draft.result();
}

/** Works out the edits that undo all wiring. With no lock file, pass a bare `{ path }` for the entry and each layout. */
export async function planUnwiring(root: string, previous: EditRecord[]): Promise<Wiring> {
  const draft = new Draft(root);
  for (const record of previous) unwire(draft, record);
  // A new page often starts as a copy of a wired one.
  const templates = previous.map(({ path }) => path).filter((path) => !isCode(path));
  for (const path of draft.templatesNear(templates)) {
    if (findMarkers(draft.read(path) ?? "").length > 0) unwire(draft, { path });
  }
  return draft.result();
}
