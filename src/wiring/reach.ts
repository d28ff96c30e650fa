import type { Problem } from "../errors.ts";
import { type Head, headsOf, isDocument } from "../layouts/head.ts";
import { assemblePages, type Item, outermost } from "../layouts/page.ts";
import { findSite, type Site } from "../layouts/site.ts";
import type { Template } from "../layouts/syntax/index.ts";
import type { TemplateSet } from "../layouts/template-set.ts";
import { groupBy } from "../lists.ts";

export interface Claim {
  site: Site | undefined;
  /** Those that the layout's block is printed in. */
  heads: Head[];
  /** False if earlier layouts already put our tags in all of them. */
  needed: boolean;
  warning?: Problem;
}

/** Tracks which pages each layout's block reaches, so that no page gets two if that can be helped. */
export class Reach {
  readonly #set: TemplateSet;
  readonly #byFile: Map<Template, Head[]>;
  readonly #served = new Map<Head, Template>();
  readonly #printed = new Map<Head["page"], Template>();

  constructor(set: TemplateSet) {
    this.#set = set;
    this.#byFile = groupBy(
      outermost(set).flatMap((root) => this.#headsOf(root)),
      ({ page }) => page.files,
    );
  }

  claim(layout: Template): Claim {
    let users = this.#byFile.get(layout) ?? [];
    let site = findSite(layout, users);
    if (!site) {
      // Other templates include it, but not in their heads, so it must also be a page by itself.
      users = [...this.#headsOf(layout).filter((head) => users.length === 0 || isDocument(head)), ...users];
      site = findSite(layout, users);
    }
    const atEdge = !site || site.at === 0 || site.block !== undefined;
    const isAnchor = (item: Item | undefined): boolean =>
      item?.file === layout && (atEdge || item.token.slot?.at === site?.at);
    const inHead = users.filter(
      (head) => isAnchor(head.opener) || head.items.some(isAnchor) || (atEdge && head.owner === layout),
    );
    const heads = inHead.length > 0 ? inHead : users;

    const [earlier, ...others] = heads.map((head) => this.#served.get(head));
    if (earlier && others.every(Boolean)) {
      const message = `Its pages already get our tags from ${earlier.path}, so none were added here.`;
      const remedy = 'Take it out of "app.layouts" in pwa.config.json.';
      return { site, heads, needed: false, warning: { message, where: layout.path, remedy } };
    }
    for (const head of heads) this.#served.set(head, layout);
    const pages = new Set(users.map(({ page }) => page));
    const always = [...pages].filter(({ items }) => items.some((item) => isAnchor(item) && item.branch === ""));
    const doubled = always.find((page) => this.#printed.has(page));
    const warning = doubled && {
      message: `This page prints both ${this.#printed.get(doubled)?.path} and ${layout.path}, so it gets our tags twice.`,
      where: doubled.root.path,
      remedy: "Give the page only one <head>.",
    };
    for (const page of always) this.#printed.set(page, layout);
    return { site, heads, needed: true, warning };
  }

  #headsOf(root: Template): Head[] {
    return assemblePages(this.#set, root).flatMap(headsOf);
  }
}
