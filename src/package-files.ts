import { existsSync, readFileSync } from "node:fs";

// This module sits one level below the package root both as source (src/) and bundled (dist/).
const DIST = new URL("../dist/", import.meta.url);

/** A file that the build put in dist/. */
export const readPackageFile = (path: string): string => readFileSync(new URL(path, DIST), "utf8");

export const hasPackageFile = (path: string): boolean => existsSync(new URL(path, DIST));

export const isPackageFile = (path: unknown): boolean => path instanceof URL && path.href.startsWith(DIST.href);
