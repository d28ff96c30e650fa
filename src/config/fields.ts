import { posix, win32 } from "node:path";
import * as z from "zod/mini";
import { isColor } from "./colors.ts";
import { isFullUrl } from "./urls.ts";

// Every error message in the schemas finishes the sentence "... but it must be".

export const described = <T extends z.ZodMiniType>(schema: T, description: string): T => {
  z.globalRegistry.add(schema, { description });
  return schema;
};

export const optional = <T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> =>
  described(z.optional(schema), description);

/** The default is written as a user would write it, and parsed like their value. */
export const defaulted = <T extends z.ZodMiniType>(
  schema: T,
  value: z.input<T>,
  description: string,
): z.ZodMiniPrefault<T> => described(z.prefault(schema, value as never), description);

const stringThat = (test: (value: string) => boolean, expected: string): z.ZodMiniString<string> =>
  z.string(expected).check(z.refine(test, expected));

const hasControl = (value: string): boolean => /\p{Cc}/u.test(value);
const isPath = (value: string): boolean => /^\/(?!\/)[^\\]*$/.test(value) && !hasControl(value);
const isWebUrl = (value: string): boolean => isFullUrl(value) && URL.canParse(value.replaceAll("*", "0"));

export const string = z.string();
export const boolean = z.boolean();
export const text = stringThat((value) => value.trim() !== "", "text that is not empty");
export const color = stringThat(isColor, 'a CSS colour such as "#0d6efd", "teal" or "oklch(60% 0.2 260)"');
export const urlPath = stringThat(isPath, 'a path on this site, starting with "/"');
export const url = stringThat((value) => isPath(value) || isWebUrl(value), 'a path starting with "/", or a full URL');
export const pattern = stringThat(
  (value) => isPath(value.replace(/^\*/, "/x")) || isWebUrl(value),
  'a pattern such as "/api/*" or "https://cdn.example.com/*"',
);
export const origin = z.pipe(
  stringThat(
    (value) => /^https?:\/\/[^/?#*@\s]+\/?$/i.test(value) && URL.canParse(value),
    'an origin such as "https://cdn.example.com", with no path',
  ),
  z.transform((value) => new URL(value).origin),
);
export const manifestUrl = stringThat(
  (value) => value !== "" && URL.canParse(value, "https://app.invalid/"),
  'a URL such as "/new"',
);

const tidyPath = (path: string): string => posix.normalize(path.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
const isRelative = (path: string): boolean => path !== "" && !win32.isAbsolute(path) && !/^[a-z]:/i.test(path);

// In JSON, "templates\base.html" holds a backspace.
const fileThat = (test: (value: string) => boolean, expected: string) =>
  z.pipe(
    stringThat(test, expected).check(z.refine((path) => !hasControl(path), "a path written with forward slashes")),
    z.transform(tidyPath),
  );

/** Only ever read, so it may lie beside the project. */
export const readablePath = fileThat(isRelative, "a path relative to the project's folder");
export const projectPath = fileThat(
  (path) => isRelative(path) && !/^\.\.(\/|$)/.test(tidyPath(path)),
  "a relative path inside the project",
);

export const basePath = z.pipe(
  stringThat(
    (value) => /^(?!\/\/)[\p{L}\p{N}_.~%@+/-]*$/u.test(value) && !/(^|\/)\.\.?(\/|$)/.test(value),
    'the path the app is served under, such as "/" or "/shop/"',
  ),
  z.transform((value) => `/${value}/`.replace(/\/+/g, "/").replace(/\P{ASCII}+/gu, encodeURI)),
);

export const oneOrMore = (item: z.ZodMiniType<string, string>) =>
  z.pipe(
    z.union([item, z.array(item).check(z.minLength(1, "a list that is not empty"))], "text, or a list of texts"),
    z.transform((value) => [value].flat()),
  );

/** A positive number with a unit; `bare` is the unit of a number written alone. */
function quantity(units: Record<string, number>, bare: number, expected: string) {
  const eitherCase = (unit: string): string => unit.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  const format = new RegExp(`^(?=[0.]*[1-9])(\\d+(?:\\.\\d+)?) ?(${Object.keys(units).map(eitherCase).join("|")})?$`);
  return z.pipe(
    z.union([z.number().check(z.positive(expected)), z.string().check(z.regex(format, expected))], expected),
    z.transform((value) => {
      const [, number = value, unit = ""] = String(value).match(format) ?? [];
      return Math.ceil(Number(number) * (units[unit.toLowerCase()] ?? bare));
    }),
  );
}

export const DAY = 86_400_000;
export const duration = quantity(
  { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: DAY, w: 7 * DAY, y: 365 * DAY },
  1000,
  'a duration such as "3s", "10m", "12h" or "30d"',
);
export const size = quantity({ b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 }, 1, 'a size such as "500KB" or "2MB"');
