import type { TextKey, Wording } from "../text.ts";

/** Written above this code by `generate`: the manifest's language. */
export declare const defaultWording: Wording;

export let wording = defaultWording;

export async function loadWording(url: string): Promise<void> {
  if (url.endsWith(`/${defaultWording.language}.json`)) return;
  wording = await fetch(url)
    .then((response) => (response.ok ? response.json() : defaultWording))
    .catch(() => defaultWording);
}

/** The text for a key, with `{name}` filled in, in the plural that suits `count`. */
export function say(key: TextKey, values: Record<string, string | number> = {}): string {
  const text = wording.text[key];
  const plural = (): Intl.LDMLPluralRule => new Intl.PluralRules(wording.language).select(Number(values.count));
  const template = typeof text === "string" ? text : (text[plural()] ?? text.other);
  return template.replace(/\{(\w+)\}/g, (whole, name) => `${values[name] ?? whole}`);
}

/** The time, with the date unless it is today. */
export function when(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  // The browser's own variety of the language knows whether to use a 24-hour clock.
  const locale = navigator.language.startsWith(wording.language) ? navigator.language : wording.language;
  return date.toLocaleString(locale, { timeStyle: "short", dateStyle: isToday ? undefined : "medium" });
}
