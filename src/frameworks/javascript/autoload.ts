import { pwaDir } from "../../config/paths.ts";
import { UserError } from "../../errors.ts";
import { isInside } from "../../files/reader.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { projectFolder } from "../folders.ts";
import { optionsGivenTo } from "./bindings.ts";
import { evaluate } from "./evaluate.ts";
import { propertyOf, readScript, textOf, valueOfNode } from "./syntax.ts";

/** Autoload runs every script below its folder, and would crash on ours, which are written for the browser. */
export function checkAutoload(sources: Source[], entry: string, files: FileReader): void {
  for (const { path, code } of sources) {
    const script = /fastify[/-]autoload/.test(code) ? readScript(files, path) : undefined;
    if (!script) continue;
    for (const options of optionsGivenTo(script, ["@fastify/autoload", "fastify-autoload"], "fastifyAutoload")) {
      const dir = propertyOf(script, options, "dir");
      const folder = dir && projectFolder(evaluate(script, files, dir), path, files);
      const passesUsBy = /matchFilter|scriptPattern|maxDepth|pwa/.test(textOf(script, valueOfNode(script, options)));
      if (!folder || passesUsBy || !isInside(folder, pwaDir({ entry }))) continue;
      throw new UserError(`@fastify/autoload would load the scripts in ${pwaDir({ entry })}/ as plugins.`, {
        where: `${path}:${dir.loc?.start.line}`,
        remedy: "Add pwa to that call's ignorePattern, as in /^pwa$/, and run the command again.",
      });
    }
  }
}
