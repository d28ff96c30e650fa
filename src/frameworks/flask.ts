import { python } from "../languages/python.ts";
import { FLASK, suspectModules } from "./python/makers.ts";
import { checkNoNamesake } from "./python/room.ts";
import type { Framework } from "./types.ts";

export const flask: Framework = {
  name: "flask",
  label: "Flask",
  example: "Flask(__name__)",
  oldest: [2, 2],
  language: python,
  dependency: "flask",
  suspects: (paths, files) => suspectModules(FLASK, paths, files),
  examine: async (path, files) => (await import("./python/sites.ts")).examineModule(FLASK, path, files),
  staticMounts: async (...input) => (await import("./python/static.ts")).flaskMounts(...input),
  routes: async (sources, _entry, files) => (await import("./python/routes.ts")).flaskRoutes(sources, files),
  checkRoom: checkNoNamesake,
  wire: async (text, context) => (await import("./python/wire.ts")).wireModule(FLASK, text, context),
};
