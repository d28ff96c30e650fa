import { attribute } from "../references.ts";

/** The hidden fields of a page's form that posts back to the page's own URL, as "Are you sure?" does. */
export function confirmationIn(html: string, url: string): URLSearchParams | undefined {
  const postsBack = (tag: string): boolean =>
    attribute(tag, "method")?.toLowerCase() === "post" &&
    new URL(attribute(tag, "action") ?? "", url).href.split("?")[0] === url.split("?")[0];
  const form = [...html.matchAll(/(<form\b[^>]*>)(.*?)<\/form>/gis)].find(([, tag]) => postsBack(tag as string));
  if (!form) return;
  const hidden = form[2]?.match(/<input\b[^>]*>/gi)?.filter((tag) => attribute(tag, "type") === "hidden") ?? [];
  return new URLSearchParams(hidden.map((tag) => [attribute(tag, "name") ?? "", attribute(tag, "value") ?? ""]));
}
