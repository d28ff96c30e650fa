export const isFullUrl = (value: string): boolean => /^https?:\/\//i.test(value);

/** The URL of a config path. One that already starts with the base is kept, so both spellings work. */
export function underBase(base: string, path: string): string {
  if (isFullUrl(path) || path.startsWith(base)) return path;
  return `${path}/` === base ? base : base + path.replace(/^\//, "");
}

/** A path with its percent escapes read, or as it is if one is malformed. */
export function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
