import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { reviewBase } from "../python/base-path.ts";
import { readModule } from "../python/definitions.ts";
import { knownText } from "../python/evaluate.ts";
import { STARLETTE } from "../python/makers.ts";
import { findSites } from "../python/sites.ts";
import { argumentsOf, calleeName } from "../python/syntax.ts";
import type { Review } from "../types.ts";

export function reviewApp(_sources: Source[], entry: string, files: FileReader): Review {
  const module = readModule(files, entry);
  const calls = findSites(STARLETTE, module, files).map(({ call }) => call);
  const given = (name: string) =>
    calls.flatMap((call) => argumentsOf(module, call).get(name) ?? []).map((value) => ({ module, value }))[0];
  const prefix = given("root_path");
  return {
    label: calls.some((call) => calleeName(module, call) === "Starlette") ? "Starlette" : undefined,
    // The title is that of the API's documentation.
    name: knownText(files, given("title"))?.replace(/^FastAPI$|[ -]+API$/, ""),
    ...(prefix ? reviewBase(files, "root_path", prefix, calls.length === 1) : { warnings: [] }),
  };
}
