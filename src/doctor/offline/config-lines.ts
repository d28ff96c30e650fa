import { inline } from "../../config/edit.ts";
import { distinct } from "../../lists.ts";
import type { CacheAdditions, Cause, PageResult } from "./types.ts";

export const configLine = ({ cache }: NonNullable<Cause["config"]>): string => `"cache": ${inline(cache)}`;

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
