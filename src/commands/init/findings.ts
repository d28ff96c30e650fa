import { basename } from "node:path";
import { isColor } from "../../config/colors.ts";
import type { Project, SignIn } from "../../project/types.ts";
import type { Output } from "../terminal/output.ts";
import type { Adopted } from "./adopt.ts";
import type { Answers } from "./flags.ts";

/** What the project says about itself. Its own manifest has the last word. */
export interface Known {
  name?: string;
  shortName?: string;
  description?: string;
  lang?: string;
  themeColor?: string;
  logo?: string;
  /** The name to fall back on. */
  likelyName: string;
}

const squash = (name: string): string => name.replace(/[-_\s]/g, "").toLowerCase();

export function knownAbout(root: string, { found }: Project, { members, logo }: Adopted): Known {
  // A name that may only be the folder's is a guess, worth confirming.
  const guessed = squash(found.name ?? "") === squash(basename(root));
  return {
    name: members.name ?? members.short_name ?? (guessed ? undefined : found.name),
    shortName: members.short_name,
    description: members.description ?? found.description,
    lang: members.lang ?? found.lang,
    themeColor: members.theme_color ?? (found.themeColor && isColor(found.themeColor) ? found.themeColor : undefined),
    logo: logo ?? found.logo,
    likelyName: found.name || "App",
  };
}

const SIGN_IN_NAMES: Record<SignIn["kind"], string> = {
  "flask-login": "Flask-Login",
  passport: "Passport",
  session: "a user in the session",
  unknown: "yes, of a kind that is not recognised",
  none: "none found",
};

function appSummary({ framework, entry, module }: Project): string {
  const style = module?.language === "ts" ? "TypeScript" : module?.format === "esm" ? "ES modules" : "CommonJS";
  return `${framework.charAt(0).toUpperCase()}${framework.slice(1)}, in ${entry}${module ? ` (${style})` : ""}`;
}

export function showFindings(output: Output, project: Project, known: Known, answers: Answers): void {
  const { layouts, engines, found } = project;
  const rows = {
    App: appSummary(project),
    Layouts: layouts.length > 0 ? layouts.join(", ") + (engines.length > 0 ? ` (${engines.join(", ")})` : "") : "none",
    Static: project.static.map(({ dir, url }) => `${dir} at ${url}`).join(", ") || "none",
    CDNs: project.origins.map(({ origin }) => new URL(origin).host).join(", "),
    "Sign-in": SIGN_IN_NAMES[project.signIn.kind],
    Manifest: found.manifest?.file ?? found.manifest?.url,
    Name: answers.name ?? known.name ?? known.likelyName,
    Colour: answers.themeColor ?? known.themeColor,
    Logo: answers.logo ?? known.logo,
  };
  output.record({ project });
  output.line(["bold", "Found"]);
  for (const [label, value] of Object.entries(rows)) if (value) output.line(["dim", label.padStart(10)], `  ${value}`);
}
