import { groupBy } from "../lists.ts";
import { type Head, isCharset } from "./head.ts";
import { alwaysWith, isTag } from "./page.ts";
import { findSite } from "./site.ts";
import type { Template } from "./syntax/index.ts";

/** Whether a page prints the partial's tags once, always, inside its head and not before its charset. */
function carries(head: Head, partial: Template): boolean {
  const tags = head.page.items.filter((item) => item.file === partial && isTag(item));
  const [first] = tags;
  const last = tags.at(-1);
  if (!first || !last || !head.opener || !alwaysWith(first, head.opener) || !head.items.includes(last)) return false;
  const once = tags.filter(({ token }) => token === first.token).length === 1;
  return once && head.items.includes(first) && head.items.findIndex(isCharset) <= head.items.indexOf(last);
}

/**
 * The fewest files that put our tags in every head exactly once: each head's owner, or a partial that
 * several owners share.
 */
export function chooseLayouts(heads: Head[]): Template[] {
  const byOwner = groupBy(heads, ({ owner }) => [owner]);
  const byFile = groupBy(heads, ({ page }) => page.files);
  const partials = [...byFile]
    .filter(([file, users]) => !byOwner.has(file) && !file.library && users.every((head) => carries(head, file)))
    .map(([file, users]) => ({ file, users, owners: new Set(users.map(({ owner }) => owner)) }))
    .filter(
      ({ users, owners }) => owners.size > 1 && [...owners].flatMap((o) => byOwner.get(o)).length === users.length,
    )
    .filter(({ file, users }) => findSite(file, users) !== undefined)
    .sort(
      (a, b) =>
        b.owners.size - a.owners.size ||
        Number(/head|meta/i.test(b.file.path)) - Number(/head|meta/i.test(a.file.path)),
    );

  const chosen: Template[] = [];
  for (const { file, owners } of partials) {
    if (![...owners].every((owner) => byOwner.has(owner))) continue;
    chosen.push(file);
    for (const owner of owners) byOwner.delete(owner);
  }
  // Pages of an admin library are not the app's own, so they are no reason to ask for a hand edit.
  const owners = [...byOwner].filter(([file, own]) => !own[0]?.opener?.file.library || findSite(file, own));
  const all = [...chosen, ...owners.map(([file]) => file)];
  const reach = (file: Template): number => byFile.get(file)?.length ?? 0;
  // Many pages under a base that we cannot see need one edit there, not one each.
  const byHand = byOwner.size === 1 ? [...byOwner.keys()] : [];
  return (all.length > 0 ? all : byHand).sort((a, b) => reach(b) - reach(a) || (a.path < b.path ? -1 : 1));
}
