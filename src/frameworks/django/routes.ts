import { posix } from "node:path";
import { resolvePython } from "../../files/imports.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown, UNKNOWN } from "../folders.ts";
import { type Definition, definitionOf, readModule } from "../python/definitions.ts";
import { evaluate, knownText } from "../python/evaluate.ts";
import { argumentsOf, calleeName, enclosing, itemsOf, type PyModule, type PyNode, textOf } from "../python/syntax.ts";
import type { Route } from "../types.ts";
import { settingOf } from "./settings.ts";

const ENTRY = /^(?:path|re_path|url)$/;
const ADMIN = /\b\w*(?:admin|site)\w*\.urls\b|\w*admin_urls\b/i;
/** Below the admin's own URL. A pattern that starts with a parameter could take these in. */
const ADMIN_PATHS = ["*", "*/add/", "*/change/", "*/delete/"];
const TAKES_POST = /\bdef post\(|\bPOST\b|(?:Create|Update|Delete|Form)View\b/;
const MAX_NESTING = 6;

/** Where a list of URL patterns is included. */
interface Position {
  prefix: string;
  namespaces: string[];
  depth: number;
}

/** A rule with `*` for each parameter, or unknown if it is a regular expression that says more than that. */
function patternOf(rule: string, isRegExp: boolean): string {
  if (!isRegExp) return rule.replace(/<[^>]*>/g, "*");
  const plain = rule.replace(/^\^|\$$|(?<=\/)\?/g, "").replace(/\((?:[^()]|\([^()]*\))*\)(?![?*])/g, "\0");
  return /^(?:[\w/\0.-]|\\[./-])*$/.test(plain) ? plain.replaceAll("\\", "").replaceAll("\0", "*") : UNKNOWN;
}

/** A view's code. For a generic one, the template that it renders without naming it is added. */
function handlerOf(files: FileReader, { module, value }: Definition): string {
  const spelled = textOf(module, value);
  const views = (spelled.match(/[\w.]+/g) ?? []).flatMap(
    (name) => definitionOf(files, module, name.replace(/\.as_view$/, "")) ?? [],
  );
  const code = [spelled, ...views.map((view) => textOf(view.module, view.value))].join("\n");
  const model = /\bmodel\s*=\s*(?:\w+\.)*(\w+)/.exec(code)?.[1]?.toLowerCase();
  const suffix = /DeleteView\b/.test(code) ? "confirm_delete" : /(?:Create|Update)View\b/.test(code) && "form";
  return model && suffix && !/template_name\s*=/.test(code) ? `${code}\n"${model}_${suffix}.html"` : code;
}

export function djangoRoutes(sources: Source[], entry: string, files: FileReader): Route[] {
  const setting = (name: string): string => knownText(files, settingOf(sources, entry, files, name)) ?? UNKNOWN;

  function ruleOf(module: PyModule, call: PyNode, rule: PyNode): string {
    const named = textOf(module, rule).match(/\bsettings\.[A-Z_]+/g) ?? [];
    const settings = new Map(named.map((name) => [name, setting(name.replace("settings.", ""))]));
    return patternOf(evaluate(files, module, rule, settings), calleeName(module, call) !== "path");
  }

  /** The routes of another module, or of a list of patterns that is written in place or has a name. */
  function included(module: PyModule, call: PyNode, position: Position): Route[] {
    const given = argumentsOf(module, call);
    const first = given.get(0);
    const [target = first, appName] = first?.name === "TupleExpression" ? itemsOf(first) : [];
    if (!target || position.depth > MAX_NESTING) return [];
    const text = (node: PyNode | undefined, within = module) => node && evaluate(files, within, node);
    const path = target.name === "String" ? resolvePython(files, entry, text(target) ?? "") : undefined;
    const name = textOf(module, target);
    const list =
      target.name === "ArrayExpression"
        ? { module, value: target }
        : (definitionOf(files, module, `${name}.urlpatterns`) ?? definitionOf(files, module, name));
    const inner = path ? readModule(files, path) : list?.module;
    if (!inner) return [];
    const declared = inner === module ? undefined : definitionOf(files, inner, "app_name");
    const namespace = text(given.get("namespace") ?? appName) ?? text(declared?.value, declared?.module);
    const namespaces = [...position.namespaces, ...(namespace ? [namespace] : [])];
    return routesIn(inner, inner === module ? list?.value : undefined, { ...position, namespaces });
  }

  function routesOf(module: PyModule, call: PyNode, { prefix, namespaces, depth }: Position): Route[] {
    const given = argumentsOf(module, call);
    const [rule, value] = [given.get("route") ?? given.get(0), given.get("view") ?? given.get(1)];
    if (!rule || !value) return [];
    const isAdmin = ADMIN.test(textOf(module, value)) && !/\b(?:re_)?path\(/.test(textOf(module, value));
    // The admin is nearly always there by default, even where its URL comes from the environment.
    const own = isAdmin ? ruleOf(module, call, rule).replace(/^\p{Cc}\/?$/u, "admin/") : ruleOf(module, call, rule);
    const pattern = prefix + own;
    if (!isKnown(pattern)) return [];
    const common = { reads: true, json: undefined };
    if (isAdmin)
      return ADMIN_PATHS.map((path) => ({
        ...common,
        pattern: pattern + path,
        writes: true,
        handler: "",
        admin: true,
      }));
    if (value.name === "CallExpression" && calleeName(module, value) === "include") {
      return included(module, value, { prefix: pattern, namespaces, depth: depth + 1 });
    }
    const handler = handlerOf(files, { module, value });
    const label = given.get("name");
    const name = label && [...namespaces, evaluate(files, module, label)].join(":");
    // A function takes whatever method it is sent.
    return [{ ...common, pattern, name, writes: TAKES_POST.test(handler) || !handler.includes(".as_view("), handler }];
  }

  /** The patterns in one list, or else all those of a module that it does not include itself. */
  function routesIn(module: PyModule, list: PyNode | undefined, position: Position): Route[] {
    const isIncluded = (call: PyNode): boolean => {
      const name = enclosing(call, "AssignStatement")?.firstChild;
      const spelled = name ? textOf(module, name) : "";
      return (
        /^(?!urlpatterns$)\w+$/.test(spelled) && new RegExp(String.raw`include\(\s*\(?${spelled}\b`).test(module.text)
      );
    };
    return module.calls.flatMap((call) => {
      if (!ENTRY.test(calleeName(module, call))) return [];
      const outer = enclosing(call, "CallExpression");
      const localised = outer && calleeName(module, outer) === "i18n_patterns" ? textOf(module, outer) : undefined;
      const isOwn = list ? call.parent?.from === list.from : (!outer || localised) && !isIncluded(call);
      if (!isOwn) return [];
      const languages = localised
        ? ["*/", ...(/prefix_default_language\s*=\s*False/.test(localised) ? [""] : [])]
        : [""];
      return languages.flatMap((language) =>
        routesOf(module, call, { ...position, prefix: position.prefix + language }),
      );
    });
  }

  const named = setting("ROOT_URLCONF");
  const root = resolvePython(files, entry, isKnown(named) ? named : "urls") ?? posix.join(entry, "../urls.py");
  return routesIn(readModule(files, root), undefined, { prefix: "/", namespaces: [], depth: 0 });
}
