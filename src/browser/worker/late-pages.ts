import { ignore } from "../shared/ignore.ts";
import { isHtml, rewrap } from "./http.ts";
import type { Job } from "./job.ts";
import { tell } from "./scope.ts";
import { currentViewer } from "./viewer.ts";

// A saved page that was shown for slowness offers the fresh one when it comes. Reloading would only be slow again.

interface LatePage {
  clientId: string;
  url: string;
  viewer: string;
  response: Response;
  /** Whether the person has asked to see it. */
  wanted?: boolean;
}

let latePage: LatePage | undefined;

export async function awaitLatePage({ event, url, network }: Job): Promise<void> {
  const { kind, response } = await network();
  if (kind !== "fresh") return;
  // Read now, since the browser may drop the body once this event has ended.
  const body = isHtml(response) ? await response.blob().catch(ignore) : undefined;
  if (!body && response.type !== "opaqueredirect") return;
  const viewer = await currentViewer();
  latePage = {
    clientId: event.resultingClientId,
    url: url.href,
    viewer,
    response: body ? rewrap(response, {}, body) : response,
  };
  await tell({ type: "fresh" });
}

export const hasLatePage = (clientId: string): boolean => latePage?.clientId === clientId;

export async function wantLatePage(_: undefined, clientId: string): Promise<void> {
  if (latePage?.clientId === clientId) latePage.wanted = true;
}

export async function takeLatePage(url: URL): Promise<Response | undefined> {
  if (!latePage?.wanted || latePage.url !== url.href) return;
  const { viewer, response } = latePage;
  latePage = undefined;
  return viewer === (await currentViewer()) ? response : undefined;
}
