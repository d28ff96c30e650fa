import { node } from "../languages/node.ts";
import type { Framework } from "./types.ts";

export const nest: Framework = {
  name: "nest",
  label: "NestJS",
  example: "NestFactory.create()",
  oldest: [9, 0],
  language: node,
  dependency: "@nestjs/core",
  builtOn: ["express", "fastify"],
  suspects: (paths, files) => paths.filter((path) => files.read(path)?.includes("NestFactory")),
  examine: async (path, files) => (await import("./nest/sites.ts")).examineNest(path, files),
  staticMounts: async (...input) => (await import("./nest/static.ts")).nestMounts(...input),
  checkRoom: async (sources, entry) => (await import("./nest/sites.ts")).checkAdapter(sources, entry),
  routes: async (sources, _entry, files) => (await import("./nest/routes.ts")).nestRoutes(sources, files),
  startUrl: async (sources, files) => (await import("./nest/routes.ts")).prefixedHome(sources, files),
  wire: async (text, context) => (await import("./nest/sites.ts")).wireNest(text, context),
};
