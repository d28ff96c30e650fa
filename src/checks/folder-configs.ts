import { NOTICE } from "../assets/runtime/render.ts";
import type { GeneratedFile } from "../assets/types.ts";
import type { Tools } from "./tools.ts";

// Config files that switch a tool off for the folder they are in, so that none of the user's has to be edited.

/** The most entries that the top of the pwa folder should have. */
const MAX_ENTRIES = 8;

const PRETTIER = `# ${NOTICE}
# Prettier skips a file with no @format comment, unless it reads the file as JSON.
requirePragma: true
overrides:
  - files: ["*.json", "*.jsonc", ".prettierrc"]
    options:
      parser: yaml
`;
const BIOME = `// ${NOTICE}
{
  "root": false,
  "assist": { "enabled": false },
  "formatter": { "enabled": false },
  "linter": { "enabled": false }
}
`;
const ESLINT = `# ${NOTICE}
root: true
ignorePatterns: ["*"]
`;

/** `taken` is the number of entries that the folder has without these. */
export function folderConfigs({ biome, eslint, prettier }: Tools, folder: string, taken: number): GeneratedFile[] {
  const files: GeneratedFile[] = [];
  if (biome && biome.major > 1) files.push({ path: `${folder}/biome.jsonc`, content: BIOME });
  if (eslint && !eslint.flat) files.push({ path: `${folder}/.eslintrc.yml`, content: ESLINT });
  // Prettier alone has another way that is as sure.
  const hasRoom = taken + files.length < MAX_ENTRIES;
  if (prettier?.readsNested && (hasRoom || !prettier.readsIgnoreFile)) {
    files.push({ path: `${folder}/.prettierrc`, content: PRETTIER });
  }
  return files;
}
