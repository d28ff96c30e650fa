import type { Node } from "@babel/types";
import type { WireResult } from "../../edits/types.ts";
import { UserError } from "../../errors.ts";
import { locate, type Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { NO_APP } from "../choose.ts";
import { exportOf } from "../javascript/bindings.ts";
import { afterStatement, topOfBlock } from "../javascript/places.ts";
import { chainedCall, examineWith, siteAt } from "../javascript/sites.ts";
import { ancestors, callsOf, type Script, unwrap, wrapped } from "../javascript/syntax.ts";
import { type Use, wireWith } from "../javascript/wire.ts";
import type { Finding, WireContext } from "../types.ts";

/** Microservices and standalone contexts are made by other methods, and serve no pages. */
function findCreations(script: Script): Node[] {
  const isFactory = exportOf(script, ["@nestjs/core"], ["NestFactory"]);
  return callsOf(script, "create").filter(
    ({ callee }) => callee.type === "MemberExpression" && isFactory(callee.object),
  );
}

/** In `NestFactory.create(...).then((app) => { ... })`. */
function useInCallback(script: Script, creation: Node): Use | undefined {
  const next = chainedCall(script, creation);
  const [callback] = next?.method === "then" && "arguments" in next.call ? next.call.arguments : [];
  if (callback?.type !== "ArrowFunctionExpression" && callback?.type !== "FunctionExpression") return undefined;
  const [app] = callback.params;
  if (app?.type !== "Identifier" || callback.body.type !== "BlockStatement") return undefined;
  return { ...topOfBlock(script, callback.body), name: app.name, node: creation };
}

/** After `const app = await NestFactory.create(...)`, which may be one arm of a condition. */
function useAfterAwait(script: Script, creation: Node): Use | undefined {
  const above = ancestors(script, creation);
  const end = above.findIndex((node) => !wrapped(node) && node.type !== "ConditionalExpression");
  const around = above.slice(0, end);
  if (!around.some(({ type }) => type === "AwaitExpression")) return undefined;
  const { name, statement } = siteAt(script, unwrap(around.at(-1) ?? creation));
  return statement && { ...afterStatement(script, statement), name, node: creation };
}

/** Every app in the file: one for HTTP and one for HTTPS serve the same pages. */
function findUses(script: Script): Use[] | string {
  const uses = new Map<number, Use>();
  for (const creation of findCreations(script)) {
    const use = useInCallback(script, creation) ?? useAfterAwait(script, creation);
    if (!use) return `the app on line ${creation.loc?.start.line} is not awaited into a variable`;
    uses.set(use.at, use);
  }
  return uses.size > 0 ? [...uses.values()] : NO_APP;
}

export const examineNest = (path: string, files: FileReader): Finding =>
  examineWith(path, files, (script) => (findCreations(script).length > 0 ? "app" : "none"));

export const wireNest = (text: string, context: WireContext): WireResult =>
  wireWith(
    { module: "@nestjs/core", alias: "setUpPwa", call: (app, pwa) => `${pwa}(${app})`, findUses },
    text,
    context,
  );

export function checkAdapter(sources: Source[], entry: string): void {
  const own = sources.filter(({ path }) => path === entry);
  const where = locate(own, /["'`]@nestjs\/platform-node["'`]/);
  if (!where) return;
  throw new UserError("This NestJS app runs on @nestjs/platform-node, which is not supported.", {
    where,
    remedy: "Use Nest's Express or Fastify adapter.",
  });
}
