import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_TEXT } from "../../src/browser/page/text.ts";
import { findFaults } from "../../src/config/explain.ts";

const placeholders = (text: string) => (text.match(/\{\w+\}/g) ?? []).sort();

test.each(readdirSync("templates/text"))(
  "%s has every text, with its placeholders and the language's plurals",
  (file) => {
    const translated = JSON.parse(readFileSync(`templates/text/${file}`, "utf8"));
    // That one is for developers.
    const { unknownCookie, ...english } = DEFAULT_TEXT;
    expect(Object.keys(translated).sort()).toEqual(Object.keys(english).sort());
    const rules = new Intl.PluralRules(file.replace(".json", ""));
    const forms = new Set(Array.from({ length: 200 }, (_, count) => rules.select(count + 1)));
    for (const [key, text] of Object.entries(translated)) {
      expect(placeholders(text.other ?? text), key).toEqual(placeholders(english[key].other ?? english[key]));
      if (text.other) expect(Object.keys(text), key).toEqual(expect.arrayContaining([...forms]));
    }
  },
);

test("ui.text takes texts, plurals and languages, and names a misspelt key", () => {
  const faults = (text: object) =>
    findFaults({ version: 1, app: { framework: "flask", entry: "app.py" }, manifest: { name: "A" }, ui: { text } }).map(
      ({ message, remedy }) => `${message} ${remedy}`,
    );
  expect(faults({ offline: "Off", waiting: { one: "One", other: "{count}" }, "pt-BR": { retry: "De novo" } })).toEqual(
    [],
  );
  expect(faults({ ofline: "Off" })).toEqual(['ui.text.ofline is not a setting. Did you mean "offline"?']);
  expect(faults({ de: { ofline: "Aus" } })).toEqual(['ui.text.de.ofline is not a setting. Did you mean "offline"?']);
  expect(faults({ german: {} })).toEqual([expect.stringContaining("ui.text.german is not a setting")]);
});
