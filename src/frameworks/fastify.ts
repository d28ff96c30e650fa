import { node } from "../languages/node.ts";
import { type NodeFramework, suspectScripts } from "./javascript/framework.ts";
import type { Framework } from "./types.ts";

const traits: NodeFramework = { module: "fastify", method: "register", alias: "pwaPlugin", plugins: true };

export const fastify: Framework = {
  name: "fastify",
  label: "Fastify",
  example: "Fastify()",
  oldest: [4, 0],
  language: node,
  dependency: "fastify",
  pluginRunner: "fastify-cli",
  suspects: (paths, files) => suspectScripts(traits, paths, files),
  examine: async (path, files) => (await import("./javascript/sites.ts")).examineScript(traits, path, files),
  staticMounts: async (...input) => (await import("./javascript/static.ts")).fastifyMounts(...input),
  checkRoom: async (...input) => (await import("./javascript/autoload.ts")).checkAutoload(...input),
  routes: async (...input) => (await import("./javascript/routes.ts")).nodeRoutes(...input),
  wire: async (text, context) => (await import("./javascript/wire.ts")).wireScript(traits, text, context),
};
