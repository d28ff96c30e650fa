import { cpSync } from "node:fs";
import { join } from "node:path";
import { type Deps, repo, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { commandFor } from "../support/site.ts";
import { uvicorn } from "./support.ts";

/** Adds ./apps/django/variants.py to test/sites/django, with more URLs and an app that has static files of its own. */
export function addVariants(dir: string) {
  for (const name of ["variants.py", "more_urls.py"])
    cpSync(join(repo, "test/server/apps/django", name), join(dir, name));
  writeFiles(dir, {
    "shop/__init__.py": "",
    "shop/static/shop/cart.css": 'a { background: url("../dot.svg") }',
  });
}

export const variantEnv = (variant: string) => ({ DJANGO_SETTINGS_MODULE: "variants", VARIANT: variant });

/** Under uvicorn if `variant` has "asgi", and otherwise runserver. */
export function startVariant(dir: string, variant: string, deps: Deps = "current") {
  const command = variant.includes("asgi") ? uvicorn("mysite.asgi:application", deps) : commandFor("django", deps);
  return startServer(dir, command, { env: variantEnv(variant) });
}
