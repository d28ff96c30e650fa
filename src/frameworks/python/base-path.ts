import { lineNumber } from "../../edits/lines.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown } from "../folders.ts";
import type { Review } from "../types.ts";
import type { Definition } from "./definitions.ts";
import { evaluate } from "./evaluate.ts";
import { enclosing } from "./syntax.ts";

/** A setting that puts the app under a path. `always`: nothing else decides whether it is read. */
export function reviewBase(files: FileReader, name: string, { module, value }: Definition, always: boolean): Review {
  const path = value.name === "None" ? "" : evaluate(files, module, value);
  if (/^\/?$/.test(path)) return { warnings: [] };
  const certain = always && value.name === "String" && !enclosing(value, "IfStatement");
  if (certain && /^(?:\/[\w.~-]+)+\/?$/.test(path)) return { base: path.replace(/\/?$/, "/"), warnings: [] };
  const warning = {
    message: `${name} may put the app under ${isKnown(path) ? path : "a path"}, and our URLs do not follow it.`,
    where: `${module.path}:${lineNumber(module.text, value.from)}`,
    remedy: "Where it does, set app.base to that path in pwa.config.json and run `pwa-scaffold generate`.",
  };
  return { warnings: [warning] };
}
