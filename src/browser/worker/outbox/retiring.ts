import type { Feature } from "../feature.ts";
import { retire } from "../retired.ts";
import { listenForSync } from "./background-sync.ts";
import { outboxCommands } from "./commands.ts";
import { allEntries } from "./database.ts";
import { drain } from "./sender.ts";
import { resumeFor } from "./sign-in.ts";

/** A worker that is switched off stays until its last write has been sent or discarded. */
export const lastWrites: Feature = {
  start: listenForSync,
  commands: { ...outboxCommands, flush: (now) => drain(now).then(retire) },
  viewerChanged: resumeFor,
  isBusy: async () => (await allEntries().catch(() => [])).length > 0,
};
