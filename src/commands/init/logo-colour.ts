import { UserError } from "../../errors.ts";
import { readLogo } from "../../icons/logo-file.ts";
import { typedPath } from "../logo-copies.ts";

/** A theme colour taken from a logo. What is wrong with an unreadable one is said when the icons are drawn. */
export async function logoColour(root: string, path: string | undefined): Promise<string | undefined> {
  if (!path) return undefined;
  const { mainColour } = await import("../../icons/main-colour.ts");
  try {
    return await mainColour(readLogo(typedPath(root, path), path));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
