import type { FileReader } from "../../files/types.ts";

/** What sets one Node framework apart from another. */
export interface NodeFramework {
  /** The package, whose export is called to make an app. */
  module: string;
  /** The app's method that takes our export and returns the app. */
  method: string;
  /** Our local name where `pwa` is taken. */
  alias: string;
  /** Settings that have no effect after `method` is first called. */
  earlySettings?: RegExp;
  /** Whether an exported function can be the whole app, its first parameter supplied by a runner. */
  plugins: boolean;
}

export function suspectScripts({ module }: NodeFramework, paths: string[], files: FileReader): string[] {
  const request = `["'\`](?:npm:)?${module}(?:@[^"'\`]*)?["'\`]`;
  const loads = new RegExp(`(?:from|\\()\\s*${request}`);
  const calls = new RegExp(`\\b${module}\\s*[(<]|new\\s+${module}\\b|${request}\\s*\\)+(?:\\.\\w+)?\\s*\\(`, "i");
  const bindings = new RegExp(
    `\\b([\\w$]+)\\s*(?:=\\s*require\\s*\\(|(?:,\\s*\\{[^{}]*\\}\\s*|\\}\\s*)?from)\\s*${request}`,
    "g",
  );
  const namesake = new RegExp(`= (?:\\w+\\.)*${module}\\(\\)`);
  return paths.filter((path) => {
    const text = files.read(path) ?? "";
    if (!loads.test(text)) return namesake.test(text);
    const names = [...text.matchAll(bindings)].map((match) => match[1]);
    return calls.test(text) || names.some((name) => name !== "Router" && text.includes(`${name}(`));
  });
}
