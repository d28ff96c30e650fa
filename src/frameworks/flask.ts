import { pwaDir } from "../config/paths.ts";
import { UserError } from "../errors.ts";
import { python } from "../languages/python.ts";
import { suspectModules } from "./python/makers.ts";
import type { Framework } from "./types.ts";

export const flask: Framework = {
  name: "flask",
  label: "Flask",
  example: "Flask(__name__)",
  oldest: [2, 2],
  language: python,
  dependency: "flask",
  suspects: suspectModules,
  examine: async (path, files) => (await import("./python/sites.ts")).examineModule(path, files),
  staticMounts: async (...input) => (await import("./python/static.ts")).flaskMounts(...input),
  routes: async (sources, _entry, files) => (await import("./python/routes.ts")).flaskRoutes(sources, files),
  async checkRoom(_sources, entry, files) {
    const where = `${pwaDir({ entry })}.py`;
    if (files.read(where) === undefined) return;
    throw new UserError("Python would import our pwa package in place of the app's own pwa module.", {
      where,
      remedy: "Rename that module and run the command again.",
    });
  },
  wire: async (text, context) => (await import("./python/wire.ts")).wireModule(text, context),
};
