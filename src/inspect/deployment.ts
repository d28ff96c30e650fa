import { posix } from "node:path";
import ignore from "ignore";
import { pwaDir } from "../config/paths.ts";
import { lineNumber } from "../edits/lines.ts";
import type { Problem } from "../errors.ts";
import { asText, compilerOptions } from "../files/node-package.ts";
import { filesAbove, foldersAbove } from "../files/reader.ts";
import type { FileIndex } from "../files/types.ts";
import type { App } from "./entry.ts";

function oldFramework(files: FileIndex, app: App): Problem[] {
  const { label, oldest, language, dependency } = app.framework;
  const pinned = language.pinned(files, app.entry, dependency);
  if (!pinned) return [];
  const [major = 0, minor = 0] = pinned.version.split(".").map(Number);
  if ((major - oldest[0] || minor - oldest[1]) >= 0) return [];
  return [
    {
      message: `The app asks for ${label} ${pinned.version}, and the generated code needs ${oldest.join(".")} or later.`,
      where: pinned.path,
      remedy: `Upgrade ${label} before you deploy.`,
    },
  ];
}

/** An image that is given the entry file by name would lack our folder, and fail to start. */
function narrowCopy(files: FileIndex, entry: string): Problem[] {
  return filesAbove(files, entry, ["Dockerfile"]).flatMap(({ path, text }) => {
    const copies = [...text.matchAll(/^(?:COPY|ADD)[ \t]+(.*\S)[ \t]+\S+/gim)];
    const copyOf = (wanted: string[]): RegExpExecArray | undefined =>
      copies.find(([, from = ""]) =>
        from.split(/[\s"[\],]+/).some((item) => item && wanted.includes(posix.join(posix.dirname(path), item, "."))),
      );
    const byName = copyOf([entry, posix.join(posix.dirname(entry), `*${posix.extname(entry)}`)]);
    const folders = [pwaDir({ entry }), ...foldersAbove(entry)];
    if (!byName || copyOf(folders)) return [];
    return {
      message: `The Dockerfile copies files by name, so the image would lack ${pwaDir({ entry })}/.`,
      where: `${path}:${lineNumber(text, byName.index)}`,
      remedy: "Add a COPY line for that folder.",
    };
  });
}

/** A compiler leaves the worker and the icons behind, so an image of its output alone would run without them. */
function outputOnly(files: FileIndex, entry: string): Problem[] {
  const folder = pwaDir({ entry });
  const outDir = /\.[cm]?ts$/.test(entry) ? asText(compilerOptions(files, entry).outDir) : undefined;
  const buildCopiesIt = filesAbove(files, entry, ["nest-cli.json", "package.json"]).some(({ text }) =>
    /\bpwa\/|"\*\*\/\*"/.test(text),
  );
  if (!outDir || buildCopiesIt) return [];
  return filesAbove(files, entry, ["Dockerfile"]).flatMap(({ path, text }) => {
    const lastStage = [...text.matchAll(/^FROM\s/gim)].at(-1)?.index ?? 0;
    const copies = [...text.matchAll(/^COPY[ \t]+(.*\S)[ \t]+\S+/gim)].filter(({ index }) => index > lastStage);
    const copyOf = (names: string[]): RegExpExecArray | undefined =>
      copies.find(([, from = ""]) => from.split(/\s+/).some((item) => names.includes(posix.basename(item))));
    const output = copyOf([posix.basename(outDir)]);
    if (!output || copyOf([".", ...folder.split("/")])) return [];
    return {
      message: `The Dockerfile copies only the compiled code, so the image would lack the worker and icons in ${folder}/.`,
      where: `${path}:${lineNumber(text, output.index)}`,
      remedy: `Add a COPY line that puts ${folder} at the same path in the image.`,
    };
  });
}

function ignoredByGit(files: FileIndex, entry: string): Problem[] {
  const worker = posix.join(pwaDir({ entry }), "public/sw.js");
  return filesAbove(files, entry, [".gitignore"])
    .filter(({ path, text }) =>
      ignore()
        .add(text)
        .ignores(posix.relative(posix.dirname(path), worker)),
    )
    .map(({ path }) => ({
      message: `Git would ignore ${worker}, which the app needs when deployed.`,
      where: path,
      remedy: "Add the lines `!**/pwa/` and `!**/pwa/**` at the end of that file.",
    }));
}

/** What would work on this machine and fail once deployed. */
export const deploymentWarnings = (files: FileIndex, app: App): Problem[] => [
  ...oldFramework(files, app),
  ...narrowCopy(files, app.entry),
  ...outputOnly(files, app.entry),
  ...ignoredByGit(files, app.entry),
];
