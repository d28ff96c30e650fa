import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { transform } from "sucrase";

// Generated JavaScript is read by people, so it keeps its comments, names and numbers as they were written.

const TYPE_DECLARATION =
  /^(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?(?:export )?(?:interface \w+.*\{\n[\s\S]*?\n\}|(?:type|declare const) \w+[^\n]*;)\n/gm;

export function stripTypes(source) {
  // The comments on types would be left behind, so these go first.
  const options = { transforms: ["typescript"], disableESTransforms: true };
  return transform(source.replace(TYPE_DECLARATION, ""), options).code;
}

/** Closes the gaps that the types leave. */
export function formatFolders(...folders) {
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  execFileSync(process.execPath, [biome, "format", "--write", "--vcs-enabled=false", ...folders], { stdio: "pipe" });
}
