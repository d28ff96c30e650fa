import { editConfig, formatConfig, type Setting } from "../../config/edit.ts";
import { schemaUrl } from "../../config/paths.ts";
import { CONFIG_VERSION } from "../../config/schema.ts";
import { frameworks } from "../../frameworks/index.ts";
import type { Project } from "../../inspect/types.ts";
import type { Adopted } from "./adopt.ts";
import type { Known } from "./findings.ts";
import { shortNameFor } from "./short-name.ts";

/** A new config file: what was found, overlaid with what `init` was told. */
export function draftConfig(project: Project, known: Known, adopted: Adopted, told: Setting[]): Buffer {
  const { framework, entry, layouts, origins } = project;
  const newLogo = told.some(({ path }) => path[0] === "icons");
  const { icons, ...members } = adopted.members;
  const name = known.name ?? known.likelyName;
  const draft = {
    $schema: schemaUrl(project),
    version: CONFIG_VERSION,
    app: {
      framework,
      entry,
      base: project.base,
      layouts,
      static: frameworks[framework].findsStaticFiles ? undefined : project.static,
    },
    manifest: {
      name,
      short_name: shortNameFor(String(told.find(({ path }) => path.join(".") === "manifest.name")?.value ?? name)),
      start_url: project.startUrl,
      ...members,
      description: known.description,
      lang: known.lang,
      theme_color: known.themeColor,
      // The old icons stay only when there is nothing to draw new ones from.
      icons: newLogo || known.logo || adopted.logo || !icons?.length ? undefined : icons,
    },
    icons: known.logo && !newLogo ? { source: known.logo, maskable: adopted.maskable } : undefined,
    cache: {
      precache: "used",
      signedIn: project.signIn.kind === "none" ? undefined : "installed",
      origins: origins.length > 0 ? origins.map(({ origin }) => origin) : undefined,
    },
  };
  // Inspection has already taken these answers into account.
  const rest = told.filter(({ path }) => !["app.framework", "app.entry", "app.layouts"].includes(path.join(".")));
  const merged = editConfig(Buffer.from(JSON.stringify(draft)), rest);
  return Buffer.from(`${formatConfig(JSON.parse(merged.toString()))}\n`);
}
