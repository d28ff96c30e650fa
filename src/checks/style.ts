import { posix } from "node:path";
import picomatch from "picomatch";
import { asTable, readJson, type Table } from "../files/node-package.ts";
import type { Tools } from "./tools.ts";

/** How the project's formatter lays out a file. The names are Prettier's. */
export interface Style {
  useTabs: boolean;
  tabWidth: number;
  printWidth: number;
  bracketSpacing: boolean;
  trailingComma: string;
  endOfLine: string;
}

const DEFAULTS: Style = {
  useTabs: false,
  tabWidth: 2,
  printWidth: 80,
  bracketSpacing: true,
  trailingComma: "all",
  endOfLine: "lf",
};

export const indentOf = ({ useTabs, tabWidth }: Style): string => (useTabs ? "\t" : " ".repeat(tabWidth));
export const widthOf = (line: string, { tabWidth }: Style): number =>
  line.replaceAll("\t", " ".repeat(tabWidth)).length;

const matches = (path: string, globs: unknown): boolean =>
  [globs]
    .flat()
    .some(
      (glob) =>
        typeof glob === "string" && glob && picomatch.isMatch(posix.basename(path), glob.replace(/^\*\*\//, "")),
    );

/** Later layers win. Values of the wrong type are passed over. */
function merged(layers: Table[]): Style {
  const style: Table = { ...DEFAULTS };
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const sane = typeof value !== "number" || (value > 0 && value < 1000);
    if (sane && typeof value === typeof style[key]) style[key] = value;
  }
  return style as unknown as Style;
}

function editorConfig({ files, folders }: Tools, path: string): Table {
  const values: Record<string, string> = {};
  for (const folder of folders.toReversed()) {
    let applies = false;
    for (const line of (files.read(`${folder}/.editorconfig`) ?? "").split(/\r?\n/)) {
      const section = /^\s*\[(.+)\]/.exec(line)?.[1];
      if (section) applies = matches(path, section);
      const [, key, value] = /^\s*(\w+)\s*=\s*(\w+)/.exec(line) ?? [];
      if (applies && key && value) values[key] = value;
    }
  }
  return {
    useTabs: values.indent_style && values.indent_style === "tab",
    tabWidth: Number(values.indent_size) || Number(values.tab_width),
    printWidth: Number(values.max_line_length),
    endOfLine: values.end_of_line,
  };
}

/** A shared config cannot be read without running it, but a file that it formats shows the indent. */
function indentIn({ files }: Tools, path: string): Table {
  const indent = /^([ \t]+)"/m.exec(files.read(path) ?? "")?.[1];
  return indent?.includes("\t") ? { useTabs: true } : { useTabs: indent && false, tabWidth: indent?.length };
}

/** Options as JSON, YAML, TOML and JavaScript all write them. */
function optionsIn(text: string): Table {
  const own = text.replace(/^\s*(?:\/\/|#).*/gm, "").replace(/overrides["']?\s*:\s*\[[\s\S]*\]|overrides[\s\S]*/, "");
  const pairs = [...own.matchAll(/(\w+)["']?\s*[:=]\s*["']?(\w+)/g)];
  return Object.fromEntries(
    pairs.map(([, key, value = ""]) => [key, /^(?:true|false|[1-9]\d*)$/.test(value) ? JSON.parse(value) : value]),
  );
}

function prettierLayers(tools: Tools, config: string | undefined, path: string): Table[] {
  if (!config) return [];
  const json = readJson(tools.files, config);
  const value = config.endsWith("package.json") ? json.prettier : json;
  const text = value === json ? (tools.files.read(config) ?? "") : JSON.stringify(value ?? {});
  const shared = /^\s*"[^"]*"\s*$|\brequire\(|^import (?!type)/m.test(text);
  const overrides = [asTable(value).overrides].flat().map(asTable);
  return [
    shared ? indentIn(tools, posix.join(posix.dirname(config), "package.json")) : {},
    optionsIn(text),
    ...overrides.filter(({ files }) => matches(path, files)).map(({ options }) => asTable(options)),
  ];
}

function biomeLayers(tools: Tools, config: string | undefined, path: string): Table[] | undefined {
  const json = config ? readJson(tools.files, config) : {};
  const language = asTable(json[path.includes(".json") ? "json" : "javascript"]);
  const options = { ...asTable(json.formatter), ...asTable(language.formatter) };
  if (options.enabled === false || path.endsWith(".html")) return undefined;
  return [
    { useTabs: true },
    (options.useEditorconfig ?? tools.biome?.major !== 1) ? editorConfig(tools, path) : {},
    config && json.extends ? indentIn(tools, config) : {},
    {
      useTabs: options.indentStyle && options.indentStyle === "tab",
      tabWidth: options.indentWidth,
      printWidth: options.lineWidth,
      bracketSpacing: options.bracketSpacing,
      trailingComma: options.trailingCommas,
      endOfLine: options.lineEnding,
    },
  ];
}

/** Undefined if no formatter looks after such a file. */
export function styleFor(tools: Tools, path: string): Style | undefined {
  const { biome, prettier } = tools;
  const layers =
    (biome && biomeLayers(tools, biome.config, path)) ??
    (prettier && [editorConfig(tools, path), ...prettierLayers(tools, prettier.config, path)]);
  return layers && merged(layers);
}
