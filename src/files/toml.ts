import { parse } from "smol-toml";
import type { Table } from "./node-package.ts";
import type { FileReader } from "./types.ts";

/** Empty if the file is missing or does not parse. */
export function readToml(files: FileReader, path: string): Table {
  try {
    return parse(files.read(path) ?? "");
  } catch {
    return {};
  }
}
