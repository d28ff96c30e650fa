import { findFile } from "./release.ts";

/** One of this release's files in place of what was asked for, under the status that fits. */
export async function standIn(url: string | undefined, status: number): Promise<Response | undefined> {
  const file = url && (await findFile(url));
  return file ? new Response(file.body, { status, headers: file.headers }) : undefined;
}
