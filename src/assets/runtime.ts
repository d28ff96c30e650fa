import { PREVIEW_FILE, pwaDir, SCHEMA_FILE } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import type { SignIn } from "../inspect/types.ts";
import type { ModuleStyle } from "../languages/types.ts";
import { readPackageFile } from "../package-files.ts";
import { languageFiles } from "./runtime/languages.ts";
import { ownPages } from "./runtime/own-pages.ts";
import { pageScripts } from "./runtime/page-scripts.ts";
import { selectPrecache } from "./runtime/precache.ts";
import { NOTICE } from "./runtime/render.ts";
import { nodeServer, pythonServer } from "./runtime/server-code.ts";
import { serverData } from "./runtime/server-data.ts";
import { workerScript } from "./runtime/worker-script.ts";
import type { Generated } from "./types.ts";

export interface RuntimeInput {
  root: string;
  config: Config;
  /** Undefined for Python. */
  module: ModuleStyle | undefined;
  /** Only shapes the hooks file, so it is needed only when that file is missing. */
  signIn: SignIn | undefined;
}

/** GitHub folds files so marked in a pull request. */
const GIT_ATTRIBUTES = `# ${NOTICE}\n* linguist-generated\n/hooks.* -linguist-generated\n`;

/** Everything that runs: the worker, the page scripts, the offline page and the server code. */
export function runtimeFiles({ root, config, module, signIn = { kind: "unknown" } }: RuntimeInput): Generated {
  const precache = selectPrecache(root, config);
  const shell = [...pageScripts(config), ...ownPages(config)];
  const served = [
    ...shell,
    ...languageFiles(config),
    { path: "sw.js", content: workerScript(config, precache.extras) },
  ];
  const files = [
    ...served.map((file) => ({ ...file, path: `public/${file.path}` })),
    ...serverData(config, precache, shell),
    ...(module ? nodeServer(config, module, signIn) : pythonServer(config, signIn)),
    { path: `runtime/${SCHEMA_FILE}`, content: readPackageFile(SCHEMA_FILE) },
    { path: "runtime/.gitignore", content: `# ${NOTICE}\n/${PREVIEW_FILE}\n` },
    { path: ".gitattributes", content: GIT_ATTRIBUTES },
  ];
  const folder = pwaDir(config.app);
  return { files: files.map((file) => ({ ...file, path: `${folder}/${file.path}` })), warnings: precache.warnings };
}
