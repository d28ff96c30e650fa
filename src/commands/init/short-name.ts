/** About what fits under an icon on a phone. */
export const SHORT_NAME_LENGTH = 12;

const TAGLINE = /\s[-|·•–—]\s|[:,]\s|\s\(/;
const OPENING = /^(?:welcome to\s+)?(?:(?:the|my|an?)\s+)?/i;
const MINOR_END = /(?:[\s_-]+(?:an?|and|for|of|the|to|in|on|with|de|la|und|für|&|\+))+$/i;
/** After a word, or between the humps of "ExpenseTracker" once the first says enough. */
const WORD_END = /(?<=[^\s._-])(?=[\s._-])|(?<=\p{L}{5}\p{Ll})(?=\p{Lu})/gu;

const letters = (text: string): string[] => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
const fits = (text: string): boolean => letters(text).length <= SHORT_NAME_LENGTH;

/** The start of a name that is too long, cut between words where it can be. Undefined if the name fits. */
export function shortNameFor(name: string): string | undefined {
  if (fits(name)) return undefined;
  const title = name.split(TAGLINE)[0]?.trim() || name.trim();
  const core = title.replace(OPENING, "") || title;
  const starts = [...core.matchAll(WORD_END)].map(({ index }) => core.slice(0, index).replace(MINOR_END, ""));
  const cut = [title, core, ...starts.filter((start) => letters(start).length > 2).reverse()].find(fits);
  return (
    cut ??
    `${letters(core)
      .slice(0, SHORT_NAME_LENGTH - 1)
      .join("")
      .trim()}…`
  );
}
