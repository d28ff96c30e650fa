import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { reviewBase } from "../python/base-path.ts";
import { readModule } from "../python/definitions.ts";
import { STARLETTE } from "../python/makers.ts";
import { findSites } from "../python/sites.ts";
import { argumentsOf, calleeName } from "../python/syntax.ts";
import type { Review } from "../types.ts";

export function reviewApp(_sources: Source[], entry: string, files: FileReader): Review {
  const module = readModule(files, entry);
  const sites = findSites(STARLETTE, module, files);
  const [value] = sites.flatMap(({ call }) => argumentsOf(module, call).get("root_path") ?? []);
  const review = value ? reviewBase(files, "root_path", { module, value }, sites.length === 1) : { warnings: [] };
  return sites.every(({ call }) => calleeName(module, call) === "Starlette") && sites.length > 0
    ? { ...review, label: "Starlette" }
    : review;
}
