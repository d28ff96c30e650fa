import { actsWhenOpened } from "../shared/one-time.ts";

// Which links may be fetched before anyone has followed them.

const NOT_A_PLAIN_LINK = "[download], [data-method], [data-turbo-method], [hx-post], [hx-put], [hx-patch], [hx-delete]";

export const savesData = (): boolean =>
  Boolean((navigator as { connection?: { saveData?: boolean } }).connection?.saveData);

export const isPlainLink = (link: HTMLAnchorElement): boolean =>
  link.origin === location.origin && !link.matches(NOT_A_PLAIN_LINK) && !actsWhenOpened(link.href);

export const withoutFragment = (url: string): string => url.replace(/#.*/, "");
