import { posix } from "node:path";
import type { FrameworkName, StaticMount } from "../config/types.ts";
import { removeBlock } from "../edits/blocks.ts";
import { findBlocks, isIntact } from "../edits/markers.ts";
import { restoreSetAside } from "../edits/replaced.ts";
import { type Problem, UserError } from "../errors.ts";
import { importGraph } from "../files/imports.ts";
import { isInside } from "../files/reader.ts";
import { isScript, isTest, withoutComments } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import { frameworks, templateEngineOf } from "../frameworks/index.ts";
import { borrowedTemplates } from "./borrowed.ts";
import { chooseLayouts } from "./choose.ts";
import { defaultLayout } from "./default-layout.ts";
import { type EmbeddedPage, embeddedHeads, embeddedPages, isServerCode } from "./embedded.ts";
import { type HeadFacts, readFacts } from "./facts.ts";
import { type Head, headsOf, isDocument } from "./head.ts";
import { LIBRARY_FOLDER, viewRoot } from "./names.ts";
import { assemblePages, outermost, type Page } from "./page.ts";
import { metaPolicyProblems } from "./policy.ts";
import { allTemplates, importedPackages, type Scope, scopesOf } from "./scope.ts";
import { MAIL_PATH, servedHeads } from "./served.ts";
import { isTemplate } from "./syntax/dialect.ts";
import type { Template } from "./syntax/index.ts";
import { TemplateSet } from "./template-set.ts";
import { readUsage } from "./usage.ts";

export type { HeadFacts };

export interface AppOutline {
  framework: FrameworkName;
  entry: string;
  static: StaticMount[];
}

export interface Layouts {
  /** The templates that get our tags, the most used first. */
  layouts: string[];
  engines: string[];
  /** Every file of the project that the pages are made from, the layouts first. */
  templates: Template[];
  /** Those, and the fragments in the same folders. */
  views: Template[];
  head: HeadFacts;
  blockers: Problem[];
  warnings: Problem[];
}

/** A template as it was before we wired it, so that our own tags are not taken for the app's. */
function original(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  return restoreSetAside(
    findBlocks(text)
      .filter(isIntact)
      .reduceRight((rest, block) => removeBlock(rest, block), text),
  );
}

const templateSet = (files: FileIndex, app: AppOutline, paths: string[]): TemplateSet =>
  new TemplateSet(paths, (path) => original(files.read(path)), templateEngineOf(app));

/** A library in a static folder names its own dialogs and frames, which are no pages of the app. */
const isVendored = ({ static: mounts, entry }: AppOutline, path: string): boolean =>
  mounts.some(
    ({ dir }) => isInside(dir, path) && !isInside(dir, entry) && LIBRARY_FOLDER.test(posix.relative(dir, path)),
  );

interface Found {
  layouts: Template[];
  heads: Head[];
  /** Pages that use the layouts, beyond those of `heads`. */
  pages?: Page[];
  set?: TemplateSet;
}

function headsInCode(files: FileIndex, path: string): Head[] {
  const text = original(files.read(path)) ?? "";
  return embeddedPages(path, text).flatMap((page) => embeddedHeads(path, text.slice(page.start, page.end), page));
}

/** Pages kept in code, in the files that hold one that `counts`. Beside templates, only files that the app is seen to load are taken. */
function detectInCode(
  files: FileIndex,
  app: AppOutline,
  { folder, sources }: Scope,
  counts: (page: EmbeddedPage) => boolean,
  besideTemplates = false,
): Head[] {
  const holders = sources.filter(
    (path) =>
      embeddedPages(path, files.read(path) ?? "").some(counts) &&
      !MAIL_PATH.test(posix.relative(folder, path)) &&
      !app.static.some(({ dir }) => isInside(dir, path) && !isInside(dir, app.entry)),
  );
  if (holders.length === 0) return [];
  const imported = importGraph(files)([app.entry]);
  // A view engine loads JSX by name.
  const own = holders.filter((path) => imported.has(path) || (/x$/.test(path) && viewRoot(path) !== undefined));
  return (own.length > 0 || besideTemplates ? own : holders).flatMap((path) => headsInCode(files, path));
}

const RENDERS_FILE = /\b(?:render_template|res\.render|reply\.view\w*)\(\s*["'`]/;

const ownersOf = (heads: Head[]): Template[] => heads.map(({ owner }) => owner);

function detect(files: FileIndex, app: AppOutline): Found {
  const scopes = (): Iterable<Scope> => scopesOf(files, app.entry, frameworks[app.framework]);
  const everywhere = templateSet(files, app, allTemplates(files));
  for (const scope of scopes()) {
    const { folder, templates, sources } = scope;
    if (templates.length === 0) continue;
    const own = sources.filter((path) => !isVendored(app, path));
    const codes = own.map((path) => withoutComments(path, files.read(path) ?? ""));
    const near = templateSet(files, app, templates);
    const borrowed = everywhere.paths.length > templates.length ? borrowedTemplates(near, everywhere, codes) : [];
    const set = borrowed.length > 0 ? templateSet(files, app, [...templates, ...borrowed]) : near;
    const usage = readUsage(codes, set);
    const heads = servedHeads({ set, usage, layout: defaultLayout(set, codes), static: app.static, folder });
    if (heads.length === 0) continue;
    const inCode = detectInCode(files, app, scope, ({ sent }) => sent, true);
    return { layouts: [...chooseLayouts(heads), ...ownersOf(inCode)], heads: [...heads, ...inCode], set };
  }
  let rendersFiles = false;
  for (const scope of scopes()) {
    // With templates that we cannot find, wiring an error page in a string would only look like success.
    rendersFiles ||= scope.sources.some((path) => RENDERS_FILE.test(withoutComments(path, files.read(path) ?? "")));
    const heads = detectInCode(files, app, scope, ({ jsx }) => jsx === true || !rendersFiles);
    if (heads.length > 0) return { layouts: ownersOf(heads), heads };
  }
  // In a monorepo, the app imports a sibling package's layout by the package's name.
  const isImported = importedPackages(files, app.entry);
  const shared = {
    folder: ".",
    templates: [],
    sources: files.paths.filter((path) => isScript(path) && isImported(path) && !isTest(path)),
  };
  const heads = detectInCode(files, app, shared, ({ jsx }) => jsx === true || !rendersFiles);
  return { layouts: ownersOf(heads), heads };
}

function adopt(files: FileIndex, app: AppOutline, chosen: string[]): Found {
  const set = templateSet(files, app, files.paths.filter(isTemplate));
  const layouts = [...new Set(chosen)].map((path) => {
    const template = set.get(path);
    if (template) return template;
    throw new UserError("This layout does not exist or cannot be read.", {
      where: path,
      remedy: "Give --layout the path of the template that holds <head>, counted from the project's folder.",
    });
  });
  const found = layouts.map((layout): Found => {
    const inCode = isServerCode(layout.path) ? headsInCode(files, layout.path) : [];
    if (inCode.length > 0) return { layouts: ownersOf(inCode), heads: inCode };
    return { layouts: [layout], heads: assemblePages(set, layout).flatMap(headsOf) };
  });
  const pages = outermost(set)
    .flatMap((root) => assemblePages(set, root))
    .filter((page) => layouts.some((layout) => page.files.has(layout)));
  return { layouts: found.flatMap((each) => each.layouts), heads: found.flatMap((each) => each.heads), pages, set };
}

const BY_HAND = '<link rel="manifest" href="/manifest.json"> and <script src="/pwa/register.js" defer></script>';

function noLayout(heads: Head[]): Problem {
  const base = heads[0]?.opener?.file.path;
  if (!base) {
    return {
      message: "No template with a <head> was found, so no page links to the manifest.",
      remedy: `Name the template with --layout. If the HTML is built in code, add ${BY_HAND} to its <head>.`,
    };
  }
  return {
    message: `The pages extend ${base}, which is not in this folder, so no page links to the manifest.`,
    remedy: `Run the command in a folder that holds both (--cwd), or add ${BY_HAND} to that template's <head>.`,
  };
}

function warningsAbout(heads: Head[]): Problem[] {
  return [...new Set(heads.filter((head) => !isDocument(head)).map(({ owner }) => owner.path))].map((where) => ({
    message: "This template has no <html>, <head> or <body>, and was taken to be a whole page.",
    where,
    remedy: 'If it is a fragment, take it out of "app.layouts" in pwa.config.json and run `pwa-scaffold generate`.',
  }));
}

/** Which templates must carry our tags so that every page has them once. `chosen` overrides the search. */
export function findLayouts(files: FileIndex, app: AppOutline, chosen?: string[]): Layouts {
  const { layouts, heads, pages = [], set } = chosen?.length ? adopt(files, app, chosen) : detect(files, app);
  const engines = new Set(layouts.map(({ engine }) => engine));
  const used = [...heads.map(({ page }) => page), ...pages].flatMap((page) => [...page.files]);
  const templates = [...new Set([...layouts, ...used])].filter(({ library }) => !library);
  const roots = new Set(templates.flatMap(({ path }) => viewRoot(path) ?? []));
  const beside =
    set?.paths.filter((path) => roots.has(viewRoot(path) ?? "")).flatMap((path) => set.get(path) ?? []) ?? [];
  return {
    layouts: [...new Set(layouts.map(({ path }) => path))],
    engines: [...engines],
    templates,
    views: [...new Set([...templates, ...beside])],
    head: readFacts(heads, app.static),
    blockers: layouts.length > 0 ? metaPolicyProblems(files, layouts, heads) : [noLayout(heads)],
    warnings: chosen?.length ? [] : warningsAbout(heads),
  };
}
