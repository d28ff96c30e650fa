import { pwaDir } from "../../config/paths.ts";
import { UserError } from "../../errors.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";

export async function checkNoNamesake(_sources: Source[], entry: string, files: FileReader): Promise<void> {
  const where = `${pwaDir({ entry })}.py`;
  if (files.read(where) === undefined) return;
  throw new UserError("Python would import our pwa package in place of the app's own pwa module.", {
    where,
    remedy: "Rename that module and run the command again.",
  });
}
