import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** From the project's root. */
export const PWA_DIR = "pwa";

// Tracers such as @vercel/nft ship only the paths that they can work out, so these are spelled in full.
function besideThisFile(): string[] {
  try {
    const here = dirname(fileURLToPath(import.meta.url));
    return [
      join(here, "server.json"),
      join(here, "hashes.json"),
      join(here, "named.json"),
      join(here, "store.lua"),
      join(here, "../public"),
    ];
  } catch {
    // A bundle in the other module format cannot say where it is.
    return [];
  }
}

function underWorkingDirectory(): string[] {
  return [
    join(process.cwd(), PWA_DIR, "runtime/server.json"),
    join(process.cwd(), PWA_DIR, "runtime/hashes.json"),
    join(process.cwd(), PWA_DIR, "runtime/named.json"),
    join(process.cwd(), PWA_DIR, "runtime/store.lua"),
    join(process.cwd(), PWA_DIR, "public"),
  ];
}

function pwaFoldersAbove(start: string): string[] {
  const parent = dirname(start);
  return [join(start, PWA_DIR)].concat(parent === start ? [] : pwaFoldersAbove(parent));
}

/** Compilers and bundlers move this code to a build folder and leave the data behind, so look upwards for it. */
export function locatePwaDir(): string {
  const code = dirname(besideThisFile()[0] ?? process.argv[1] ?? process.execPath);
  const usual = dirname(dirname(underWorkingDirectory()[0] ?? ""));
  const candidates = [dirname(code), code].concat(pwaFoldersAbove(code), pwaFoldersAbove(process.cwd()));
  const holding = (...names: string[]): string | undefined =>
    candidates.find((dir) => names.every((name) => existsSync(join(dir, name))));
  // A build may copy some kinds of file and not others.
  const whole = holding("runtime/server.json", "public/sw.js", "public/offline.html", "public/icons/icon-192.png");
  return whole ?? holding("runtime/server.json") ?? holding("public/register.js") ?? usual;
}
