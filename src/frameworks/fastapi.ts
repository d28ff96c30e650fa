import { python } from "../languages/python.ts";
import { STARLETTE, suspectModules } from "./python/makers.ts";
import { checkNoNamesake } from "./python/room.ts";
import type { Framework } from "./types.ts";

/** Starlette too, which FastAPI is built on. */
export const fastapi: Framework = {
  name: "fastapi",
  label: "FastAPI",
  example: "FastAPI()",
  oldest: [0, 96],
  language: python,
  dependency: "fastapi",
  suspects: (paths, files) => suspectModules(STARLETTE, paths, files),
  examine: async (path, files) => (await import("./python/sites.ts")).examineModule(STARLETTE, path, files),
  staticMounts: async (sources, _entry, files) =>
    (await import("./starlette/static.ts")).starletteMounts(sources, files),
  routes: async (sources, _entry, files) => (await import("./starlette/routes.ts")).starletteRoutes(sources, files),
  review: async (...input) => (await import("./starlette/review.ts")).reviewApp(...input),
  checkRoom: checkNoNamesake,
  wire: async (text, context) => (await import("./python/wire.ts")).wireModule(STARLETTE, text, context),
};
