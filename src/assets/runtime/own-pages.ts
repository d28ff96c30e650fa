import { colord } from "colord";
import { toHex } from "../../config/colors.ts";
import type { Config } from "../../config/types.ts";
import type { GeneratedFile } from "../types.ts";
import { wordingFor } from "./languages.ts";
import { link } from "./link.ts";
import { NOTICE, render } from "./render.ts";

/** White where that reaches WCAG's contrast of 4.5 to 1. Where it does not, black does. */
function textOn(hex: string): string {
  const { r, g, b } = colord(hex).toRgb();
  const linear = (channel: number): number =>
    channel <= 10 ? channel / 3294 : ((channel / 255 + 0.055) / 1.055) ** 2.4;
  return 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) > 1.05 / 4.5 - 0.05 ? "#000000" : "#ffffff";
}

function stylesheet({ manifest }: Config): string {
  const theme = toHex(manifest.theme_color ?? "white");
  const background = toHex(manifest.background_color ?? "white");
  const onBackground = textOn(background);
  // An app that is dark already keeps its own background.
  const darkBackground = onBackground === "#ffffff" ? background : "#16181c";
  const colours = { theme, onTheme: textOn(theme), background, onBackground, darkBackground };
  return `/* ${NOTICE} */\n${render("offline/offline.css.ejs", colours)}`;
}

/** The offline page, and those that a form gets where its own page has no bar to say what happened. */
export function ownPages(config: Config): GeneratedFile[] {
  const { manifest, app } = config;
  const data = {
    ...wordingFor(config),
    name: manifest.name,
    themeColor: manifest.theme_color,
    base: app.base,
    own: `${app.base}pwa/`,
  };
  const pages = ["offline", "unsaved", ...(config.outbox ? ["queued"] : [])];
  return [
    ...pages.map((page) => ({ path: `${page}.html`, content: render("offline/page.html.ejs", { ...data, page }) })),
    { path: "offline.css", content: stylesheet(config) },
    { path: "offline.js", content: link(["page/static/offline"], { settings: { base: app.base } }) },
  ];
}
