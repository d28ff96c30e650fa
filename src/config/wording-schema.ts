import * as z from "zod/mini";
import { DEFAULT_TEXT } from "../browser/page/text.ts";
import { optional, string } from "./fields.ts";

export const isLanguageTag = (key: string): boolean => /^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/.test(key);

const form = z.optional(string);
const plural = z.strictObject({ zero: form, one: form, two: form, few: form, many: form, other: string });
const counted = z.union([string, plural], 'text, or plural forms such as { "one": "...", "other": "..." }');

const texts = Object.fromEntries(
  Object.entries(DEFAULT_TEXT).map(([key, text]) => {
    const usual = typeof text === "string" ? text : text.other;
    return [key, optional(usual.includes("{count}") ? counted : string, `Default: ${usual}`)];
  }),
);

/** Texts by key, and beside them the same again under a language's tag. */
export const wordingSchema = z.catchall(z.object(texts), z.strictObject(texts)).check((context) => {
  const keys = Object.keys(context.value).filter((key) => !Object.hasOwn(texts, key) && !isLanguageTag(key));
  if (keys.length > 0) context.issues.push({ code: "unrecognized_keys", keys, input: context.value });
}) as unknown as z.ZodMiniType<Record<string, unknown>, Record<string, unknown>>;
