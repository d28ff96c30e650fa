import type { Config } from "../../config/types.ts";
import type { GeneratedFile } from "../types.ts";

export function languageFiles(_config: Config): GeneratedFile[] {
  return [];
}
