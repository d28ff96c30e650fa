import { findNodeAtLocation, type Node } from "jsonc-parser";
import { type Problem, UserError } from "../errors.ts";
import { readProjectFile } from "../files/disk.ts";
import { decodeText } from "../files/encoding.ts";
import { type Fault, findFaults, type KeyPath, keysAt } from "./explain.ts";
import { lineAt, MAX_JSON_BYTES, parseJsonc, repeatedKey } from "./jsonc.ts";
import { CONFIG_FILE, SCHEMA_FILE, schemaUrl } from "./paths.ts";
import { CONFIG_VERSION, configSchema } from "./schema.ts";
import { closest } from "./suggest.ts";
import type { Config } from "./types.ts";

const MAX_FAULTS_SHOWN = 10;

/** A config can be wrong in several places; naming them all saves a run for each. */
export class ConfigError extends UserError {
  readonly others: Problem[];

  constructor(first: Required<Problem>, others: Problem[]) {
    super(first.message, first);
    this.others = others;
  }
}

export interface LoadedConfig {
  config: Config;
  bytes: Buffer;
  warnings: Problem[];
}

export function refuseNewer(value: unknown, supported: number, file: string): void {
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version !== "number" || version <= supported) return;
  throw new UserError(`This file is version ${version}, but this pwa-scaffold reads only version ${supported}.`, {
    where: file,
    remedy: "It was written by a newer release. Upgrade pwa-scaffold.",
  });
}

function locate(text: string, tree: Node, path: KeyPath): string {
  const node = findNodeAtLocation(tree, path);
  return node ? `${CONFIG_FILE}:${lineAt(text, node.offset)}` : locate(text, tree, path.slice(0, -1));
}

/** Unknown manifest members pass through, so a near miss is only a warning. */
function manifestSlips(config: Config): Fault[] {
  const known = keysAt(["manifest"]);
  return Object.keys(config.manifest).flatMap((key) => {
    const meant = known.includes(key) ? undefined : closest(key, known);
    if (!meant) return [];
    const message = `manifest.${key} is not a member that browsers know.`;
    return [{ path: ["manifest", key], message, remedy: `Did you mean "${meant}"?` }];
  });
}

function movedSchema({ $schema, app }: Config): Fault[] {
  const current = $schema?.replace(/^(\.\/)?/, "./").replace(`pwa/${SCHEMA_FILE}`, `pwa/runtime/${SCHEMA_FILE}`);
  if (!current?.endsWith(`pwa/runtime/${SCHEMA_FILE}`) || current === schemaUrl(app)) return [];
  const message = "$schema does not point to the generated folder, so editors cannot offer completion.";
  return [{ path: ["$schema"], message, remedy: `Set it to "${schemaUrl(app)}".` }];
}

/** Nothing in a file says which legacy code page it is in, so the first value that depends on the guess is shown. */
function guessedEncoding(text: string, node: Node): Problem[] {
  const source = text.slice(node.offset, node.offset + node.length);
  if (node.type !== "string") return (node.children ?? []).flatMap((child) => guessedEncoding(text, child)).slice(0, 1);
  if (!/\P{ASCII}/u.test(source)) return [];
  const message = `The file is not UTF-8, so it was read as Windows-1252, which gives ${source}.`;
  return [
    { message, where: `${CONFIG_FILE}:${lineAt(text, node.offset)}`, remedy: "If that is wrong, save it as UTF-8." },
  ];
}

export function parseConfig(bytes: Buffer): LoadedConfig {
  const { text, encoding } = decodeText(bytes);
  const { tree, value } = parseJsonc(text, CONFIG_FILE);
  refuseNewer(value, CONFIG_VERSION, CONFIG_FILE);
  const repeated = repeatedKey(tree);
  if (repeated) {
    throw new UserError(`The key "${repeated.value}" is given twice.`, {
      where: `${CONFIG_FILE}:${lineAt(text, repeated.offset)}`,
      remedy: "Merge the two into one.",
    });
  }
  const toProblem = ({ path, message, remedy }: Fault): Required<Problem> => ({
    message,
    where: locate(text, tree, path),
    remedy,
  });
  const { data: config } = configSchema.safeParse(value);
  if (config) {
    const guessed = encoding === "windows-1252" ? guessedEncoding(text, tree) : [];
    return {
      config,
      bytes,
      warnings: [...guessed, ...[...manifestSlips(config), ...movedSchema(config)].map(toProblem)],
    };
  }
  const [first, ...others] = findFaults(value).slice(0, MAX_FAULTS_SHOWN).map(toProblem);
  throw new ConfigError(first as Required<Problem>, others);
}

export const readConfigFile = (root: string): Buffer | undefined => readProjectFile(root, CONFIG_FILE, MAX_JSON_BYTES);

export function loadConfig(root: string): LoadedConfig {
  const bytes = readConfigFile(root);
  if (bytes) return parseConfig(bytes);
  throw new UserError(`There is no ${CONFIG_FILE} in ${root}.`, {
    remedy: "Run `npx pwa-scaffold init` first, or name the project's folder with --cwd.",
  });
}
