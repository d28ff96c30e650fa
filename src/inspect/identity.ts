import { basename, posix, resolve } from "node:path";
import type { Problem } from "../errors.ts";
import { asText, type Table } from "../files/node-package.ts";
import { foldersAbove, readSource } from "../files/reader.ts";
import type { FileIndex } from "../files/types.ts";
import { SEPARATOR } from "../layouts/title.ts";
import type { App } from "./entry.ts";
import type { Project } from "./types.ts";

type Identity = Pick<Project["found"], "name" | "description" | "lang" | "themeColor">;

/** What generators and editors leave behind, and titles that name a page rather than the app. */
const PLACEHOLDER =
  /^(document|title|untitled|home( ?page)?|index|welcome|log ?in|sign ?in|(my )?app|server|backend|src|main|web|project|express|(your )?page title|redirect|.* template for bootstrap|internal server error|page not found|hello,? world!?|[45]\d\d( (not found|forbidden|error))?|add your description here|this project was bootstrapped.*)$/i;

const meaningful = (text: string | undefined): string | undefined =>
  text && !PLACEHOLDER.test(text) ? text : undefined;

/** "@acme/task-list" becomes "Task List". */
function readable(name: string | undefined): string | undefined {
  const words = name?.replace(/^@[^/]+\//, "").split(/[-_\s]+/);
  return words
    ?.map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join(" ")
    .trim();
}

export const squash = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** Of a title such as "Rota: Logs", the part that the package or folder is named after, or else all of it. */
function nameInTitle(title: string | undefined, known: (string | undefined)[]): string | undefined {
  const overlap = (a: string, b: string): boolean => a.length > 2 && b.length > 2 && (a.includes(b) || b.includes(a));
  const isKnown = (part: string): boolean =>
    known.some((name) => overlap(squash(meaningful(name) ?? ""), squash(part)));
  return title?.split(SEPARATOR).find(isKnown)?.trim() ?? title;
}

/** The files that may name the project, nearest first. */
export const packageFiles = ({ framework, entry }: App): string[] =>
  foldersAbove(entry).map((folder) => posix.join(folder, framework.language.projectFile));

/** From the most deliberate source that has each: a manifest, the layout's head, the settings, the package, the folder. */
export function findIdentity(
  files: FileIndex,
  { framework, entry }: App,
  manifest: Table,
  head: Omit<Identity, "name"> & { title?: string },
  configured: string | undefined,
): Identity {
  const project = framework.language.project(files, entry);
  const known = [asText(configured), readable(asText(project.name)), readable(basename(resolve(files.root)))];
  const names = [nameInTitle(asText(head.title), known), ...known];
  return {
    name:
      asText(manifest.name) ?? asText(manifest.short_name) ?? names.find(meaningful) ?? names.slice(1).find(Boolean),
    description: asText(manifest.description) ?? head.description ?? meaningful(asText(project.description)),
    lang: asText(manifest.lang) ?? head.lang,
    themeColor: asText(manifest.theme_color) ?? head.themeColor,
  };
}

/** Western text has no long runs of accented letters, and no signs in the middle of words. Other code pages seem to. */
const MISREAD = /[^ -~]{3,}|[\xa1-\xbf×÷][a-z]|[a-z][³¹±¶¼¾¿]/;

/** For a name or description that came from one of these files, in a code page that we seem to have guessed wrong. */
export function encodingWarnings(files: FileIndex, identity: Identity, paths: (string | undefined)[]): Problem[] {
  return (["name", "description"] as const).flatMap((key) => {
    const letters = identity[key]?.toLowerCase().match(MISREAD)?.[0];
    if (!letters) return [];
    const where = paths.find(
      (path) => path && files.read(path)?.toLowerCase().includes(letters) && readSource(files.root, path)?.guessed,
    );
    if (!where) return [];
    const message = `This file is not UTF-8, so the ${key} was read as Windows-1252: ${identity[key]}`;
    return { message, where, remedy: `If that is wrong, correct manifest.${key} in pwa.config.json.` };
  });
}
