import type { PageSettings } from "../../browser/protocol.ts";
import type { Config } from "../../config/types.ts";
import type { GeneratedFile } from "../types.ts";
import { languagesOf, wordingFor } from "./languages.ts";
import { link } from "./link.ts";
import { outboxRegExp, patternsToRegExp } from "./patterns.ts";

/** Any tab can be made fullscreen, so that counts only where the manifest asks for it. */
function installedQuery({ manifest }: Config): string {
  const asksForFullscreen = [manifest.display, manifest.display_override].flat().includes("fullscreen");
  const modes = [
    "standalone",
    "minimal-ui",
    "window-controls-overlay",
    "tabbed",
    ...(asksForFullscreen ? ["fullscreen"] : []),
  ];
  return modes.map((mode) => `(display-mode: ${mode})`).join(", ");
}

export function pageScripts(config: Config): GeneratedFile[] {
  const { cache, enabled, outbox, ui } = config;
  const prefetch = cache.prefetch.length > 0 ? cache.prefetch : undefined;
  const instant = cache.instant.length > 0 ? patternsToRegExp(config.app.base, cache.instant) : undefined;
  const settings: PageSettings = {
    base: config.app.base,
    status: ui.status,
    install: ui.install,
    prompt: config.update === "prompt",
    languages: languagesOf(config),
    asApp: cache.signedIn === "installed" ? installedQuery(config) : undefined,
    prefetch,
    instant,
    outbox: outboxRegExp(config),
  };
  const register = [
    enabled ? "page/main" : "page/retired",
    enabled && prefetch && "page/features/prefetch",
    enabled && instant && "page/features/instant",
    outbox && "page/features/outbox",
    enabled && outbox && "page/features/forms",
    config.push && "page/features/push",
  ];
  const bar = ["page/ui/bar", outbox && "page/ui/outbox-list"];
  const barFeatures = `const barFeatures = [${outbox ? "outboxList" : ""}];`;
  return [
    // A page may include it twice, through a partial.
    { path: "register.js", content: link(register, { settings }, { skipIf: "window.pwa?.ready" }) },
    {
      path: "ui.js",
      content: link(bar, { defaultWording: wordingFor(config) }, { exported: "startBar", lastLine: barFeatures }),
    },
  ];
}
