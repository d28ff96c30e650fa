import type { Table } from "../files/node-package.ts";
import type { FileReader } from "../files/types.ts";

/** How the entry file is written and run, so that generated code can match it. */
export interface ModuleStyle {
  language: "js" | "ts";
  /** What runs: TypeScript written with `import` but compiled to CommonJS is "cjs". */
  format: "cjs" | "esm";
  /** Of the files in `pwa/`. */
  fileExtension: ".js" | ".mjs" | ".cjs" | ".ts" | ".mts" | ".cts";
  /** What a relative import of one of them ends with. */
  importExtension: "" | ".js" | ".mjs" | ".cjs" | ".ts" | ".mts" | ".cts";
}

export type PackageManager = "npm" | "pnpm" | "yarn" | "bun" | "pip" | "uv" | "poetry" | "pipenv";

/** The engine of a template whose extension names none. Undefined where only its text can tell. */
export type UsualEngine = "Jinja" | "Django" | undefined;

/** A program and its arguments. */
export type Command = [string, ...string[]];

/** Runs the job in PWA_PUSH_JOB, and prints the result after `RESULT_MARK`. */
export interface Sender {
  words: Command;
  /** What it is to load, and where Python is to look for that. Both are added to the job. */
  module: string;
  path?: string;
}

/** The part of push that depends on the language. The app's own generated code does the sending. */
export interface PushTools {
  library: string;
  hasLibrary(root: string, entry: string): Promise<boolean>;
  /** `folder` is where to run it. `note` is what the command leaves to the user. */
  installation(root: string, entry: string): { words: Command; folder: string; note?: string };
  /** How to send a message from the entry file. */
  usage(root: string, entry: string): string[];
  sender(root: string, entry: string): Sender;
}

/** All that differs between Node and Python, whatever the framework. */
export interface Language {
  isSource(path: string): boolean;
  /** Undefined where there is only one. */
  moduleStyle(root: string, entry: string): ModuleStyle | undefined;
  templateEngine: UsualEngine;
  /** The file that names and describes a project. */
  projectFile: string;
  /** What the nearest such file says. */
  project(files: FileReader, entry: string): Table;
  packageManager(files: FileReader, entry: string): PackageManager;
  /** The version, as major and minor, that a dependency is held to. */
  pinned(files: FileReader, entry: string, name: string): { path: string; version: string } | undefined;
  push(): Promise<PushTools>;
}
