import { DEFAULT_TEXT, type Text, type Wording } from "../../browser/page/text.ts";
import { matchLanguage } from "../../browser/shared/language.ts";
import type { Config } from "../../config/types.ts";
import { isLanguageTag } from "../../config/wording-schema.ts";
import type { GeneratedFile } from "../types.ts";
import { readTemplate } from "./render.ts";

const TRANSLATED = ["ar", "de", "es", "fr", "it", "ja", "ko", "nl", "pl", "pt", "ru", "tr", "zh"];
const RIGHT_TO_LEFT = ["ar", "fa", "he", "ur", "ps", "yi", "ckb", "dv"];

const isTextKey = (key: string): boolean => Object.hasOwn(DEFAULT_TEXT, key);

/** The parts of `ui.text`: what holds in every language, and what is given by language. */
function overridesOf({ ui }: Config): { everywhere: Partial<Text>; byLanguage: Map<string, Partial<Text>> } {
  const entries = Object.entries(ui.text);
  const languages = entries.filter(([key]) => !isTextKey(key));
  return {
    everywhere: Object.fromEntries(entries.filter(([key]) => isTextKey(key))),
    byLanguage: new Map(languages.map(([tag, text]) => [tag.toLowerCase(), text as Partial<Text>])),
  };
}

/** Those that there is wording for. The first is the manifest's, or else English. */
export function languagesOf(config: Config): string[] {
  const { everywhere, byLanguage } = overridesOf(config);
  const all = ["en", ...TRANSLATED, ...byLanguage.keys()];
  const own = config.manifest.lang?.toLowerCase() ?? "";
  // Someone who has reworded the offline page has done so in the manifest's language.
  const reworded = everywhere.offlineMessage && isLanguageTag(own) ? own : "en";
  return [...new Set([matchLanguage(own, all) ?? reworded, ...all])];
}

export function wordingFor(config: Config, language = languagesOf(config)[0] as string): Wording {
  const { everywhere, byLanguage } = overridesOf(config);
  const primary = language.replace(/-.*/, "");
  const shipped = TRANSLATED.includes(primary) ? JSON.parse(readTemplate(`text/${primary}.json`)) : {};
  const isRightToLeft =
    RIGHT_TO_LEFT.includes(primary) ||
    (config.manifest.dir === "rtl" && config.manifest.lang?.toLowerCase() === language);
  return {
    language,
    direction: isRightToLeft ? "rtl" : "ltr",
    text: { ...DEFAULT_TEXT, ...shipped, ...everywhere, ...byLanguage.get(primary), ...byLanguage.get(language) },
  };
}

/** They are not precached: the worker stores the one that a page is in. */
export function languageFiles(config: Config): GeneratedFile[] {
  return languagesOf(config)
    .slice(1)
    .map((language) => ({
      path: `text/${language}.json`,
      content: `${JSON.stringify(wordingFor(config, language), null, 2)}\n`,
    }));
}
