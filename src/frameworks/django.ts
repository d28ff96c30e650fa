import { python } from "../languages/python.ts";
import { projectHome, usedSettings } from "./django/modules.ts";
import { checkNoNamesake } from "./python/room.ts";
import type { Framework } from "./types.ts";

/** The entry is the settings module that lists the middleware. */
export const django: Framework = {
  name: "django",
  label: "Django",
  example: "MIDDLEWARE = [...]",
  oldest: [4, 2],
  language: python,
  dependency: "django",
  templateEngine: "Django",
  findsStaticFiles: true,
  home: projectHome,
  suspects: usedSettings,
  examine: async (path, files) => (await import("./django/middleware.ts")).examineSettings(path, files),
  staticMounts: async (...input) => (await import("./django/static.ts")).djangoMounts(...input),
  routes: async (...input) => (await import("./django/routes.ts")).djangoRoutes(...input),
  review: async (...input) => (await import("./django/review.ts")).reviewSettings(...input),
  async checkRoom(...input) {
    await checkNoNamesake(...input);
    (await import("./django/review.ts")).checkNoPwaApp(...input);
  },
  wire: async (text, context) => (await import("./django/middleware.ts")).wireSettings(text, context),
};
