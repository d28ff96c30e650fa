import type { Feature } from "../feature.ts";
import { listenForSync } from "./background-sync.ts";
import { outboxCommands } from "./commands.ts";
import { interceptWrite } from "./intake.ts";
import { resumeFor } from "./sign-in.ts";

/** Keeps writes that get no answer, and sends each once when the server is back. */
export const outbox: Feature = {
  start: listenForSync,
  intercept: interceptWrite,
  commands: outboxCommands,
  viewerChanged: resumeFor,
};
