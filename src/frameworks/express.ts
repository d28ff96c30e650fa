import { node } from "../languages/node.ts";
import { type NodeFramework, suspectScripts } from "./javascript/framework.ts";
import type { Framework } from "./types.ts";

const traits: NodeFramework = {
  module: "express",
  method: "use",
  alias: "pwaMiddleware",
  // The first `use` builds the router, which reads these once.
  earlySettings: /["'`](strict routing|case sensitive routing|query parser)["'`]/,
  plugins: false,
};

export const express: Framework = {
  name: "express",
  label: "Express",
  example: "express()",
  oldest: [4, 0],
  language: node,
  dependency: "express",
  suspects: (paths, files) => suspectScripts(traits, paths, files),
  examine: async (path, files) => (await import("./javascript/sites.ts")).examineScript(traits, path, files),
  staticMounts: async (...input) => (await import("./javascript/static.ts")).expressMounts(...input),
  routes: async (...input) => (await import("./javascript/routes.ts")).nodeRoutes(...input),
  wire: async (text, context) => (await import("./javascript/wire.ts")).wireScript(traits, text, context),
};
