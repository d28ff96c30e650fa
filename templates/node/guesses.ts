// Hooks pass ids about as plain text, so the mark of a guess is within the text.
const GUESS = "pwa-guess:";

/** Marks an id that is made of whatever the app keeps, and so must get a stamp that cannot be searched. */
export const asGuess = (text: string): string => GUESS + text;

/** A hook may have built a longer id around it. */
export const isGuess = (id: string): boolean => id.includes(GUESS);
