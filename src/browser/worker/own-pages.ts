import type { TextKey, Wording } from "../page/text.ts";
import { ignore } from "../shared/ignore.ts";
import { STATUS } from "./http.ts";
import type { Job, Outcome } from "./job.ts";
import { findFile, storeFile } from "./release.ts";
import { ownUrl, parseUrl, settings } from "./scope.ts";
import { readMemo, writeMemo } from "./storage.ts";

// Our own pages, in the language of the last page that the person had open.

/** Other words for some of a page's texts. */
export type Rewording = Partial<Record<TextKey, TextKey>>;

const SIGNED_OUT: Rewording = { offlineTitle: "signedOutTitle", offlineMessage: "signedOutMessage" };

const wordingUrl = (language: string): string => parseUrl(ownUrl(`text/${language}.json`)).href;
const lastLanguage = async (): Promise<string> =>
  (await (await readMemo("language"))?.text()) ?? settings.wording.language;

async function storeWording(language: string): Promise<void> {
  if (language === settings.wording.language || (await findFile(wordingUrl(language)))) return;
  const response = await fetch(wordingUrl(language)).catch(ignore);
  if (response?.ok) await storeFile(wordingUrl(language), response);
}

/** A visitor downloads only the languages of the pages they open. */
export async function useLanguage(language: string): Promise<void> {
  if (language !== (await (await readMemo("language"))?.text())) await writeMemo("language", new Response(language));
  await storeWording(language);
}

export const installWording = async (): Promise<void> => storeWording(await lastLanguage());

export async function fromWording({ url, visit, network }: Job): Promise<Outcome> {
  const response = (await findFile(url.href, visit.release)) ?? (await findFile(url.href));
  return response ? { kind: "saved", response } : network();
}

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** The page marks each of its texts with its key. */
function translate(html: string, { language, direction, text }: Wording, rewording: Rewording): string {
  const say = (key: TextKey): string => escapeHtml(String(text[rewording[key] ?? key]));
  return html
    .replace(
      /<html [^>]*>/,
      () => `<html lang="${language}" dir="${direction}" data-says="${rewording.offlineMessage ?? ""}">`,
    )
    .replace(/(<title data-text="(\w+)">)[^<]*/, (_, tag, key) => `${tag}${say(key)} · ${escapeHtml(settings.name)}`)
    .replace(/(<(?!title)\w+ [^>]*data-text="(\w+)"[^>]*>)[^<]*/g, (_, tag, key) => tag + say(key));
}

export async function ownPage(name: string, status: number, rewording: Rewording = {}): Promise<Response | undefined> {
  const page = await findFile(ownUrl(name));
  if (!page) return;
  const wording = (await (await findFile(wordingUrl(await lastLanguage())))?.json()) ?? settings.wording;
  return new Response(translate(await page.text(), wording, rewording), { status, headers: page.headers });
}

export const signedOutUrl = (): string => ownUrl("offline.html?signed-out");

export async function fromOwnPages({ url, network }: Job): Promise<Outcome> {
  const rewording = url.searchParams.has("signed-out") ? SIGNED_OUT : {};
  const response = await ownPage(url.pathname.slice(ownUrl("").length), STATUS.ok, rewording);
  return response ? { kind: "saved", response } : network();
}
