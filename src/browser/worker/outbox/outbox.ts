import type { Feature } from "../feature.ts";
import { listenForSync } from "./background-sync.ts";
import { outboxCommands } from "./commands.ts";
import { interceptWrite } from "./intake.ts";
import { resumeFor } from "./sign-in.ts";
import { noteUnqueued } from "./unqueued.ts";

/** Keeps writes that get no answer, and sends each once when the server is back. */
export const outbox: Feature = {
  start: listenForSync,
  intercept: interceptWrite,
  pageArrived: noteUnqueued,
  commands: outboxCommands,
  viewerChanged: resumeFor,
};
