import { join } from "node:path";
import { UserError } from "../errors.ts";
import { isFile } from "../files/reader.ts";

/** Tells the sender's result from whatever else the app prints. */
export const RESULT_MARK = "pwa-scaffold-result ";

export function generatedFile(root: string, path: string): string {
  if (isFile(root, path)) return join(root, path);
  throw new UserError("The push code has not been generated.", {
    where: path,
    remedy: "Run `npx pwa-scaffold generate`.",
  });
}
