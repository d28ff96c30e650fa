import { asTable } from "../files/node-package.ts";
import { filesAbove } from "../files/reader.ts";
import { isPython } from "../files/source-text.ts";
import { readToml } from "../files/toml.ts";
import { type LockFiles, lockedBy } from "./lock-files.ts";
import type { Language } from "./types.ts";

const LOCK_FILES: LockFiles = [
  ["uv.lock", "uv"],
  ["poetry.lock", "poetry"],
  ["Pipfile", "pipenv"],
];

export const python: Language = {
  isSource: isPython,
  moduleStyle: () => undefined,
  templateEngine: "Jinja",
  projectFile: "pyproject.toml",
  project(files, entry) {
    const toml = readToml(files, filesAbove(files, entry, ["pyproject.toml"])[0]?.path ?? "pyproject.toml");
    return { ...asTable(asTable(toml.tool).poetry), ...asTable(toml.project) };
  },
  packageManager: (files, entry) =>
    lockedBy(files.root, entry, LOCK_FILES) ??
    (files.read("pyproject.toml")?.includes("[tool.poetry") ? "poetry" : "pip"),
  pinned(files, entry, name) {
    const pin = new RegExp(
      String.raw`(?:^|["'])[ \t]*${name}(?:\[\w+\])?\s*(?:[=~]=|=\s*["'](?:==|\^|~)?)\s*(\d+\.\d+)`,
      "im",
    );
    return filesAbove(files, entry, ["requirements.txt", "pyproject.toml", "Pipfile"]).flatMap(({ path, text }) => {
      const version = pin.exec(text)?.[1];
      return version ? { path, version } : [];
    })[0];
  },
  push: async () => (await import("./python-push.ts")).pythonPush(python),
};
