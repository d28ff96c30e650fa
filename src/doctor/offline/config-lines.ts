import type { CacheAdditions, Cause, PageResult } from "./types.ts";

/** On one line, spaced as people write it. */
const inline = (value: unknown): string =>
  JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, "")
    .replace(/\n */g, " ");

export const configLine = ({ cache }: NonNullable<Cause["config"]>): string => `"cache": ${inline(cache)}`;

export const distinct = <T>(items: T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** Every page's advice as one piece of config. Empty if config cannot help. */
export function configBlock(pages: PageResult[]): string[] {
  const causes = pages.flatMap((page) => [page, ...page.missing]).flatMap((each) => each.causes);
  const merged = new Map<keyof CacheAdditions, unknown>();
  for (const [name, value] of causes.flatMap(({ config }) => Object.entries(config?.cache ?? {}))) {
    const key = name as keyof CacheAdditions;
    merged.set(key, Array.isArray(value) ? distinct([merged.get(key) ?? [], value].flat()) : value);
  }
  if (merged.size === 0) return [];
  const members = [...merged].map(([key, value]) =>
    key === "routes" && Array.isArray(value)
      ? `  "routes": [\n${value.map((rule) => `    ${inline(rule)}`).join(",\n")}\n  ]`
      : `  "${key}": ${inline(value)}`,
  );
  return `"cache": {\n${members.join(",\n")}\n}`.split("\n");
}
