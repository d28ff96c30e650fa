import { posix } from "node:path";
import { isFile, isFolder } from "../../files/reader.ts";
import type { PyModule } from "./syntax.ts";

/**
 * How the entry file can reach a package beside it. That depends on how it is started: `python shop/app.py` makes
 * it a script and `gunicorn shop.app:app` part of a package, and many projects do both.
 */
function importStyle(module: PyModule, root: string): "absolute" | "relative" | "either" {
  const folder = posix.dirname(module.path);
  const unconditional = module.imports.filter(({ node }) => node.parent?.name === "Script");
  if (unconditional.some((item) => item.module.startsWith("."))) return "relative";
  if (posix.basename(module.path) === "__init__.py") {
    return folder === "." || /__name__\s*==\s*["']__main__/.test(module.text) ? "either" : "relative";
  }
  const inPackage = isFile(root, posix.join(folder, "__init__.py"));
  if (folder === "." && !inPackage) return "absolute";
  // A bare import of a neighbour works only with this folder on the path. "app.x" may mean the folder itself.
  const importsNeighbour = unconditional.some((item) => {
    const [name = ""] = item.module.split(".");
    const provides = (base: string): boolean => isFile(root, `${base}/${name}.py`) || isFolder(root, `${base}/${name}`);
    return provides(folder) && !provides(".") && !folder.split("/").includes(name);
  });
  return importsNeighbour && !inPackage && !module.text.includes("sys.path") ? "absolute" : "either";
}

export function importLines(module: PyModule, root: string, exported: string, local = exported): string[] {
  const names = local === exported ? local : `${exported} as ${local}`;
  const style = importStyle(module, root);
  if (style !== "either") return [`from ${style === "relative" ? "." : ""}pwa import ${names}`];
  const indent = /:\r?\n(\t| +)\S/.exec(module.text)?.[1] ?? "    ";
  return [
    "if __spec__ and __spec__.parent:",
    `${indent}from .pwa import ${names}`,
    "else:",
    `${indent}from pwa import ${names}  # type: ignore`,
  ];
}
