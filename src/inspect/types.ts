import type { FrameworkName, StaticMount } from "../config/types.ts";
import type { Problem } from "../errors.ts";
import type { ModuleStyle, PackageManager } from "../languages/types.ts";

export type SignIn =
  | { kind: "flask-login" }
  | { kind: "django-auth" }
  | { kind: "passport" }
  /** The app keeps who is signed in under these session keys. */
  | { kind: "session"; keys: string[] }
  /** There are signs of sign-in, but not of a kind we know. */
  | { kind: "unknown" }
  /** `cookies` are the ones that the app sets, and that look like no credential. */
  | { kind: "none"; cookies?: string[] };

/** Another site that the pages load from, and a file that says so. */
export interface OtherOrigin {
  origin: string;
  where: string;
}

/** What could be queued offline, as values for `--outbox` and `--collection`. */
export interface Writes {
  routes: string[];
  collections: string[];
}

/** Answers the user gave with flags or at a prompt. */
export interface Hints {
  framework?: FrameworkName;
  entry?: string;
  layouts?: string[];
  base?: string;
}

/** All that inspection learns. Paths are project-relative, with forward slashes. */
export interface Project {
  framework: FrameworkName;
  /** The framework's name, for display. */
  label: string;
  entry: string;
  /** Undefined for Python. */
  module?: ModuleStyle;
  /** The path that the app says it is served under. */
  base?: string;
  static: StaticMount[];
  /** The templates that get our tags. */
  layouts: string[];
  /** For display, such as "Jinja". */
  engines: string[];
  signIn: SignIn;
  origins: OtherOrigin[];
  writes: Writes;
  /** The home page, if it is not at the base. */
  startUrl?: string;
  packageManager: PackageManager;
  found: {
    name?: string;
    description?: string;
    lang?: string;
    themeColor?: string;
    /** The best logo file in the project. */
    logo?: string;
    /** Where there is none: the best of those that are too small or too wide for an icon. */
    poorLogo?: string;
    /** The colour of the navigation bar, or the main one in the CSS. */
    pageColor?: string;
    /** A manifest that a layout already links: its URL, and its file if we found it. */
    manifest?: { url: string; file?: string };
    /** Where the app registers a service worker of its own. */
    worker?: string;
  };
  /** Things that stop us working until the user changes them, such as a CSP. `init` exits 1. */
  blockers: Problem[];
  warnings: Problem[];
}
