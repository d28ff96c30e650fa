import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { globSync } from "tinyglobby";
import { pwaDir } from "../config/paths.ts";
import { UserError } from "../errors.ts";
import { packageFolder } from "../files/node-package.ts";
import { fileReader } from "../files/reader.ts";
import { moduleStyle } from "./module-style.ts";
import { generatedFile, RESULT_MARK } from "./sending.ts";
import type { Language, PushTools, Sender } from "./types.ts";

const LIBRARY = "web-push";

const nodeScript = (load: string): string => `
const { viewer, message, module: path } = JSON.parse(process.env.PWA_PUSH_JOB);
// An open Redis connection would keep the process alive.
const report = (result) => process.stdout.write("\\n${RESULT_MARK}" + JSON.stringify(result) + "\\n", () => process.exit());
(async () => {
  const loaded = await ${load};
  const push = loaded.sendPush ? loaded : loaded.default;
  return viewer === undefined ? push.sendPushToAll(message) : push.sendPush(viewer, message);
})().then((results) => report({ results }), (error) => report({ error: error.message || String(error) }));
`;

function canResolve(root: string, entry: string, name: string): boolean {
  try {
    return Boolean(createRequire(resolve(root, entry)).resolve(name));
  } catch {
    return false;
  }
}

function sender(root: string, entry: string): Sender {
  const { language, format, fileExtension } = moduleStyle(root, entry);
  const source = generatedFile(root, `${pwaDir({ entry })}/push${fileExtension}`);
  const importing = (file: string, ...flags: string[]): Sender => ({
    words: [process.execPath, ...flags, "-e", nodeScript("import(path)")],
    module: pathToFileURL(file).href,
  });
  if (language === "js") return importing(source);
  const [compiled] = globSync("**/{dist,build,out,lib}/**/pwa/push.{js,mjs,cjs}", {
    cwd: root,
    ignore: ["**/node_modules"],
  });
  if (compiled) return importing(join(root, compiled));
  if (canResolve(root, "package.json", "tsx")) return importing(source, "--import", "tsx");
  if (format === "cjs" && canResolve(root, "package.json", "ts-node")) {
    const flags = ["-r", "ts-node/register/transpile-only"];
    return { words: [process.execPath, ...flags, "-e", nodeScript("require(path)")], module: source };
  }
  if (Reflect.get(process.features, "typescript")) return importing(source);
  throw new UserError("The push code is TypeScript, and there is nothing here to run it with.", {
    remedy: "Build the app, or install tsx, then run the command again.",
  });
}

function usage(root: string, entry: string): string[] {
  const { language, format, importExtension } = moduleStyle(root, entry);
  const path = `"./pwa/push${importExtension}"`;
  return [
    language === "js" && format === "cjs"
      ? `const { sendPush } = require(${path});`
      : `import { sendPush } from ${path};`,
    'await sendPush(userId, { title: "Hello", url: "/" });',
  ];
}

export const nodePush = ({ packageManager }: Language): PushTools => ({
  library: LIBRARY,
  hasLibrary: async (root, entry) => canResolve(root, entry, LIBRARY),
  installation(root, entry) {
    const files = fileReader(root);
    const manager = packageManager(files, entry);
    return { folder: packageFolder(files, entry), words: [manager, manager === "npm" ? "install" : "add", LIBRARY] };
  },
  usage,
  sender,
});
