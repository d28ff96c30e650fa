import { tell } from "../scope.ts";
import type { ViewerChange } from "../viewer.ts";
import { allEntries, putEntry } from "./database.ts";
import { restarted, underNewKey } from "./entry.ts";
import { drain } from "./sender.ts";

/** Takes up the writes of whoever has just signed in. */
export async function resumeFor({ viewer, formerStamp }: ViewerChange): Promise<void> {
  for (const entry of await allEntries()) {
    // The server cannot vouch for a former stamp, so the person says whether these are to be sent.
    if (entry.viewer === formerStamp) await putEntry({ ...entry, viewer, state: "uncertain" });
    else if (entry.viewer === viewer && entry.awaitsSignIn) await putEntry(restarted(underNewKey(entry)));
  }
  tell({ type: "outbox" });
  drain(true);
}
