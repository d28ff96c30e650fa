import { posix } from "node:path";
import { APP_ORIGIN, staticFile } from "../../assets/static-file.ts";
import { pwaDir } from "../../config/paths.ts";
import { readProjectFile } from "../../files/disk.ts";
import { type Check, type Finding, finding } from "../finding.ts";
import { compareIcon, readIcon } from "../icon-file.ts";
import { type DeclaredIcon, parseManifest } from "../web/manifest.ts";
import { GENERATE, type Subject } from "./subject.ts";

function declaredIcons({ root, config: { app } }: Subject): DeclaredIcon[] | undefined {
  const base = new URL(app.base, APP_ORIGIN);
  try {
    const bytes = readProjectFile(root, posix.join(pwaDir(app), "public/manifest.json"));
    const touch = {
      url: new URL("pwa/icons/apple-touch-icon.png", base),
      sizes: ["180x180"],
      type: "",
      purposes: ["touch"],
    };
    return bytes && [...parseManifest(bytes, base).icons, touch];
  } catch {
    // The check of generated files reports a manifest that is missing or broken.
    return undefined;
  }
}

async function checkIcon({ root, config: { app } }: Subject, icon: DeclaredIcon): Promise<Finding[]> {
  const own = new URL(`${app.base}pwa/`, APP_ORIGIN).href;
  const { href } = icon.url;
  const path = href.startsWith(own)
    ? posix.join(pwaDir(app), "public", href.slice(own.length))
    : staticFile(root, app, href);
  // A route or another host may serve it, which only `doctor <url>` can tell.
  if (!path) return [];
  const bytes = readProjectFile(root, path);
  if (!bytes) return [finding("icon.unreachable", `${path} is missing.`, GENERATE)];
  return compareIcon(path, icon, await readIcon(bytes));
}

export const icons: Check<Subject> = {
  name: "Icons",
  async run(subject) {
    const declared = declaredIcons(subject);
    return declared && (await Promise.all(declared.map((icon) => checkIcon(subject, icon)))).flat();
  },
};
