import type { FrameworkName, StaticMount } from "../config/types.ts";
import type { WireResult } from "../edits/types.ts";
import type { Problem } from "../errors.ts";
import type { Source } from "../files/source-text.ts";
import type { FileReader } from "../files/types.ts";
import type { Language, ModuleStyle, UsualEngine } from "../languages/types.ts";

export interface WireContext {
  root: string;
  entry: string;
  module: ModuleStyle | undefined;
}

/** What parsing a file showed. "plugin": it exports a function that a runner could hand an app to. */
export type Finding = { kind: "app" | "plugin" | "none" } | { kind: "broken"; line: number; detail: string };

/** A route whose whole URL could be read from the code. */
export interface Route {
  /** With `*` for each parameter. */
  pattern: string;
  /** What templates call it, where routes have names. */
  name?: string;
  /** Whether it answers GET, and POST. */
  reads: boolean;
  writes: boolean;
  /** The kind of JSON that it seems to answer with. */
  json: "list" | "object" | undefined;
  handler: string;
  /** Part of a framework's own admin, whose writes are never offered. */
  admin?: boolean;
}

/** What an app's settings mean for us. */
export interface Review {
  /** Where the app is made with a relative of the framework. */
  label?: string;
  /** What the settings call the app. */
  name?: string;
  /** The path that the app says it is served under. */
  base?: string;
  warnings: Problem[];
}

export interface Framework {
  name: FrameworkName;
  label: string;
  /** How an app is made, for messages. */
  example: string;
  /** The oldest release that the generated code runs on, as major and minor. */
  oldest: [number, number];
  language: Language;
  /** Where it is not the language's usual one. */
  templateEngine?: UsualEngine;
  /** The package that brings it. */
  dependency: string;
  /** A package whose command runs a plugin as the whole app. */
  pluginRunner?: string;
  /** The server asks the framework for them, so the config lists no folders. */
  findsStaticFiles?: boolean;
  /** The folder that holds the whole app, where the entry's own may not. */
  home?(entry: string, files: FileReader): string;
  /** Frameworks whose app may be made in the same file, only to be handed to this one. */
  builtOn?: FrameworkName[];
  /** Without parsing: the files that may make an app. */
  suspects(paths: string[], files: FileReader): string[];
  examine(path: string, files: FileReader): Promise<Finding>;
  /** The folders that the app serves as they are, outside the project too. `sources` is the app's own code. */
  staticMounts(sources: Source[], entry: string, files: FileReader): Promise<StaticMount[]>;
  routes(sources: Source[], entry: string, files: FileReader): Promise<Route[]>;
  review?(sources: Source[], entry: string, files: FileReader): Promise<Review>;
  /** The home page, if it is not at the root. */
  startUrl?(sources: Source[], files: FileReader): Promise<string | undefined>;
  /** Throws if the generated code cannot live beside the entry, or merely adding it would break the app. */
  checkRoom?(sources: Source[], entry: string, files: FileReader): Promise<void>;
  /** Where our lines go in the entry file. */
  wire(text: string, context: WireContext): Promise<WireResult>;
}

/** Thrown by the parsers. */
export class BrokenSource extends Error {
  readonly line: number;

  constructor(detail: string, line: number) {
    super(detail);
    this.line = line;
  }
}
