/** The best of the available languages for a tag such as "pt-BR". */
export function matchLanguage(tag: string, available: string[]): string | undefined {
  const parts = tag.trim().toLowerCase().split(/[-_]/);
  const shorterAndShorter = parts.map((_, cut) => parts.slice(0, parts.length - cut).join("-"));
  return shorterAndShorter.find((candidate) => available.includes(candidate));
}
