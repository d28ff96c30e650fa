import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown, UNKNOWN } from "../folders.ts";
import { type Definition, definitionOf, readModule } from "./definitions.ts";
import { evaluate } from "./evaluate.ts";
import { argumentsOf, calleeName, type PyModule, textOf } from "./syntax.ts";

const MAX_NESTING = 5;

/** How a framework puts a group of routes under a prefix. */
export interface Grouping {
  /** The app's method that takes a group, and the argument of it and of the group that holds the prefix. */
  method: string;
  argument: string;
  /** Whether a prefix given to that method goes before the group's own, or replaces it. */
  adds: boolean;
}

const FLASK: Grouping = { method: "register_blueprint", argument: "url_prefix", adds: false };

/** Or FastAPI's router, which is the same thing. */
export const isBlueprint = ({ module, value }: Definition): boolean =>
  value.name === "CallExpression" && /(?:Blueprint|Router)$/.test(calleeName(module, value));

/** Whether a definition is this blueprint, or the function that makes it. */
const gives = (source: Definition | undefined, { module, value }: Definition): boolean =>
  source?.module.path === module.path && source.value.from <= value.from && value.to <= source.value.to;

function sourceOf(files: FileReader, given: Definition): Definition | undefined {
  const made =
    given.value.name === "CallExpression"
      ? given
      : definitionOf(files, given.module, textOf(given.module, given.value));
  if (!made || isBlueprint(made)) return made;
  const callee = made.value.name === "CallExpression" ? made.value.firstChild : undefined;
  return callee ? definitionOf(files, made.module, textOf(made.module, callee)) : undefined;
}

function prefixIn(files: FileReader, { argument }: Grouping, { module, value }: Definition): string | undefined {
  const prefix = argumentsOf(module, value).get(argument);
  return prefix && prefix.name !== "None" ? evaluate(files, module, prefix) : undefined;
}

function registrationsIn(files: FileReader, grouping: Grouping, module: PyModule) {
  return module.calls
    .filter((call) => calleeName(module, call) === grouping.method)
    .map((call) => {
      const [given] = argumentsOf(module, call).values();
      const receiver = call.firstChild?.firstChild;
      return {
        blueprint: given && sourceOf(files, { module, value: given }),
        parent: receiver ? definitionOf(files, module, textOf(module, receiver)) : undefined,
        prefix: prefixIn(files, grouping, { module, value: call }),
      };
    });
}

/** Returns a function that gives a blueprint's URL prefix. */
export function blueprintPrefixes(
  sources: Source[],
  files: FileReader,
  grouping = FLASK,
): (blueprint: Definition) => string {
  const registrations = sources
    .filter(({ code }) => code.includes(grouping.method))
    .flatMap(({ path }) => registrationsIn(files, grouping, readModule(files, path)));
  // As in a loop over blueprints and their prefixes.
  const inDoubt = registrations.some(({ blueprint, prefix }) => !blueprint && prefix !== undefined && !isKnown(prefix));
  function prefixOf(blueprint: Definition, depth: number): string {
    const found = registrations.find((each) => gives(each.blueprint, blueprint));
    const { parent, prefix } = found ?? {};
    const outer = parent && isBlueprint(parent) && depth < MAX_NESTING ? prefixOf(parent, depth + 1) : "";
    const own = prefixIn(files, grouping, blueprint);
    const given = grouping.adds && prefix !== undefined ? `${prefix}/${own ?? ""}` : prefix;
    return `${outer}/${given ?? own ?? (found || !inDoubt ? "" : UNKNOWN)}`;
  }
  return (blueprint) => prefixOf(blueprint, 0);
}
