import * as z from "zod/mini";
import { configSchema } from "./schema.ts";
import { closest } from "./suggest.ts";
import { isLanguageTag } from "./wording-schema.ts";

export type KeyPath = (string | number)[];

export interface Fault {
  path: KeyPath;
  message: string;
  remedy: string;
  /** Finishes the sentence "It must be". */
  expected?: string;
}

interface Parts {
  innerType?: z.ZodMiniType;
  element?: z.ZodMiniType;
  shape?: Record<string, z.ZodMiniType>;
  /** For keys that are not in the shape. */
  catchall?: z.ZodMiniType;
}

const TYPE_NAMES: Record<string, string> = {
  string: "text in double quotes",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

function partsOf(schema: z.ZodMiniType | undefined): Parts {
  const parts = (schema?.def ?? {}) as Parts;
  return parts.innerType ? partsOf(parts.innerType) : parts;
}

const schemaAt = (path: KeyPath): z.ZodMiniType | undefined =>
  path.reduce<z.ZodMiniType | undefined>(
    (schema, key) =>
      typeof key === "number" ? partsOf(schema).element : (partsOf(schema).shape?.[key] ?? partsOf(schema).catchall),
    configSchema,
  );

export const keysAt = (path: KeyPath): string[] => Object.keys(partsOf(schemaAt(path)).shape ?? {});

export const keyName = (path: KeyPath): string =>
  path.reduce<string>((name, key) => (typeof key === "number" ? `${name}[${key}]` : `${name}.${key}`), "").slice(1) ||
  "The config";

function show(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > 80 ? `${json.slice(0, 77)}...` : json;
}

function unknownKey(parent: KeyPath, key: string): Fault {
  const known = keysAt(parent).filter((name) => name !== "$schema");
  const section = keysAt([]).find((name) => keysAt([name]).includes(key));
  const near = closest(key, known);
  let remedy = `The keys here are ${known.join(", ")}.`;
  if (section) remedy = `Did you mean "${section}.${key}"? Move it inside "${section}".`;
  if (near) remedy = `Did you mean "${near}"?`;
  return { path: [...parent, key], message: `${keyName([...parent, key])} is not a setting.`, remedy };
}

function expectation(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_value") return issue.values.map(show).join(" or ");
  if (issue.code === "invalid_type" && issue.message === "") return TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`;
  return issue.message;
}

/** What was probably meant: the first small repair that the schema accepts. */
function repair(issue: z.core.$ZodIssue, path: KeyPath, value: unknown): unknown {
  const guesses: unknown[] = [[value]];
  if (typeof value === "string" && value.trim() !== "") {
    const word = value.trim().toLowerCase();
    if (issue.code === "invalid_value") guesses.push(closest(word, issue.values.map(String)), Number(word));
    if (/^(true|yes|on|false|no|off)$/.test(word)) guesses.push(/^(true|yes|on)$/.test(word));
    const shortUnit = word.replace(/^([\d.]+) ?(s|m(?=in)|h|d|w|y)[a-z]+$/, "$1$2");
    guesses.push(
      Number(word),
      shortUnit,
      word.replace(/^[\da-f]+$/, "#$&"),
      `/${value}`,
      value.replace(/^\S+@/, "mailto:$&"),
    );
  }
  return guesses.find((guess) => guess !== undefined && schemaAt(path)?.safeParse(guess).success);
}

function wrongValue(issue: z.core.$ZodIssue, path: KeyPath, value: unknown): Fault {
  const expected = expectation(issue);
  const schema = schemaAt(path);
  const about = (schema && z.globalRegistry.get(schema)?.description) ?? "";
  if (value === undefined) {
    return {
      path,
      expected,
      message: `${keyName(path)} is missing.`,
      remedy: `Add it as ${expected}. ${about}`.trim(),
    };
  }
  const guess = repair(issue, path, value);
  return {
    path,
    expected,
    message: `${keyName(path)} is ${show(value)}, but it must be ${expected}.`,
    remedy: guess === undefined ? `Change the value. ${about}`.trim() : `Did you mean ${show(guess)}?`,
  };
}

/** The schema takes any other key in ui.text for a language, and would ask for an object. */
const isMisspeltText = ([section, group, key = "", ...rest]: KeyPath): boolean =>
  `${section}.${group}` === "ui.text" &&
  key !== "" &&
  rest.length === 0 &&
  !keysAt(["ui", "text"]).includes(`${key}`) &&
  !isLanguageTag(`${key}`);

/** Each thing wrong with a config, in words. Unknown keys come first: a misspelt key also shows as a missing one. */
export function findFaults(input: unknown): Fault[] {
  const issues = z.safeParse(configSchema, input, { error: () => "" }).error?.issues ?? [];
  const unknown: Fault[] = [];
  const wrong: Fault[] = [];
  for (const issue of issues) {
    const path = issue.path as KeyPath;
    const value = path.reduce((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], input);
    if (issue.code === "unrecognized_keys") unknown.push(...issue.keys.map((key) => unknownKey(path, key)));
    else if (isMisspeltText(path)) unknown.push(unknownKey(path.slice(0, -1), String(path.at(-1))));
    else wrong.push(wrongValue(issue, path, value));
  }
  return [...unknown, ...wrong];
}
