import type { Template } from "./syntax/index.ts";
import type { TagToken, Token } from "./syntax/tokens.ts";
import type { TemplateSet } from "./template-set.ts";

/** A token at its place in a finished page. */
export interface Item<T extends Token = Token> {
  token: T;
  file: Template;
  /** The conditions in force after the token, as a path such as "/1/4". Empty if it always runs. */
  branch: string;
  /** The blocks of its own file that are open after the token, in the same form. */
  blocks: string;
}

/** What the engine would put together for one template: its includes, parents and layout, in order. */
export interface Page {
  root: Template;
  items: Item[];
  files: Set<Template>;
  /** The project's templates from the root up to the last one it extends, then any library's. */
  lineage: Template[];
}

export const isTag = (item: Item, name?: string): item is Item<TagToken> =>
  item.token.kind === "tag" && (name === undefined || item.token.name === name);

/** Whether `earlier` has run whenever `later` does. */
export const alwaysWith = (earlier: Item, later: Item): boolean => `${later.branch}/`.startsWith(`${earlier.branch}/`);

interface Range {
  file: Template;
  from: number;
  to: number;
}

interface Context {
  /** For each block name, its definitions from the child's to the base's. */
  definitions: Map<string, Range[]>;
  /** What `super()` prints, then what that one's prints. */
  inherited: Range[];
  branch: string;
  blocks: string;
  body?: ((branch: string) => void) | undefined;
}

type Surroundings = Pick<Context, "branch" | "body"> & Partial<Pick<Context, "definitions">>;

const blockEnd = (file: Template, open: number): number => file.blockEnds.get(open) ?? file.tokens.length;

function definitionsIn(lineage: Template[], outer?: Map<string, Range[]>): Map<string, Range[]> {
  const definitions = new Map(outer);
  for (const file of lineage) {
    for (const [index, token] of file.tokens.entries()) {
      if (token.kind !== "block") continue;
      const range = { file, from: index + 1, to: blockEnd(file, index) };
      const others = (definitions.get(token.name) ?? []).filter((other) => other.file !== file);
      definitions.set(token.name, [...others, range]);
    }
  }
  return definitions;
}

function lineageOf(set: TemplateSet, template: Template, parent = set.parents(template)[0]): Template[] {
  const lineage = [template];
  for (let next = parent; next && !lineage.includes(next); next = set.parents(next)[0]) lineage.push(next);
  return lineage;
}

/** Enough to see that a partial is repeated, while a template that includes itself still ends. */
const MAX_VISITS = 3;

class Assembler {
  readonly items: Item[] = [];
  readonly files = new Set<Template>();
  readonly #visits = new Map<Token | Template, number>();
  readonly #set: TemplateSet;
  #branches = 0;

  constructor(set: TemplateSet) {
    this.#set = set;
  }

  template(lineage: Template[], { branch, body, definitions: outer }: Surroundings, layout?: Template): void {
    const [first] = lineage;
    if (!first || !this.#visit(first)) return;
    const named = first.tokens.flatMap((token) => (token.kind === "layout" ? token.names : []));
    const wrapper = this.#set.resolve(first, named)[0] ?? layout;
    const content = (inner: string): void => {
      const context = { definitions: definitionsIn(lineage, outer), inherited: [], branch: inner, blocks: "", body };
      for (const file of lineage) {
        this.files.add(file);
        // Jinja prints what comes before `extends`. After it, only blocks count.
        const stop = file.tokens.findIndex(({ kind }) => kind === "extends");
        const conditional = file.tokens.slice(0, Math.max(0, stop)).some(({ kind }) => kind === "if");
        const to = stop < 0 ? file.tokens.length : this.#set.engine && !conditional ? stop : 0;
        this.#range({ file, from: 0, to }, context);
      }
    };
    if (wrapper) this.template(lineageOf(this.#set, wrapper), { branch, body: content });
    if (!this.files.has(first) || !wrapper) content(branch);
  }

  #visit(key: Token | Template): boolean {
    const visits = (this.#visits.get(key) ?? 0) + 1;
    this.#visits.set(key, visits);
    return visits <= MAX_VISITS;
  }

  #range({ file, from, to }: Range, context: Context): void {
    let { branch } = context;
    for (let index = from; index < to; index++) {
      let token = file.tokens[index] as Token;
      if ((token.kind === "else" || token.kind === "endif") && branch !== context.branch) {
        branch = branch.slice(0, branch.lastIndexOf("/"));
      }
      if (token.kind === "if" || token.kind === "else") branch += `/${++this.#branches}`;
      if (!token.inert) this.#expand(token, file, { ...context, branch });
      if (token.kind === "block") {
        index = blockEnd(file, index);
        token = file.tokens[index] ?? token;
      }
      this.items.push({ token, file, branch, blocks: context.blocks });
    }
  }

  #expand(token: Token, file: Template, context: Context): void {
    if (token.kind === "body") context.body?.(context.branch);
    if (token.kind === "include" || token.kind === "import") {
      const choices = this.#set.resolve(file, token.names);
      const certain = token.kind === "include" && choices.length === 1;
      for (const choice of choices) {
        const branch = certain ? context.branch : `${context.branch}/${++this.#branches}`;
        // Only Pug lets a page fill the blocks of a file that its layout includes.
        const definitions = file.syntax === "pug" ? context.definitions : undefined;
        this.template(lineageOf(this.#set, choice), { branch, body: context.body, definitions });
      }
    }
    if (token.kind !== "block" && token.kind !== "super") return;
    const [range, ...inherited] =
      token.kind === "block" ? (context.definitions.get(token.name) ?? []) : context.inherited;
    const opener = range?.file.tokens[range.from - 1];
    if (!range || opener?.kind !== "block" || !this.#visit(opener)) return;
    const blocks = `${range.file === file ? context.blocks : ""}/${opener.name}`;
    this.items.push({ token: opener, file: range.file, branch: context.branch, blocks });
    this.#range(range, { ...context, inherited, blocks });
  }
}

/** One page for each parent that the template may extend. `layout` is the engine's default, if it has one. */
export function assemblePages(set: TemplateSet, root: Template, layout?: Template): Page[] {
  const parents = set.parents(root);
  return (parents.length > 0 ? parents : [undefined]).map((parent) => {
    const assembler = new Assembler(set);
    const lineage = lineageOf(set, root, parent);
    assembler.template(lineage, { branch: "" }, layout);
    return { root, lineage, items: assembler.items, files: assembler.files };
  });
}

/** The templates that no other one includes or extends. */
export function outermost(set: TemplateSet): Template[] {
  const all = set.paths.flatMap((path) => set.get(path) ?? []);
  const used = new Set(
    all.flatMap((file) => file.tokens.flatMap((token) => ("names" in token ? set.resolve(file, token.names) : []))),
  );
  return all.filter((file) => !used.has(file));
}
