import { createHash } from "node:crypto";
import { isPython, type SiteName } from "../support/site.ts";
import { session } from "./http.ts";
import { newWrite } from "./support.ts";

// For the apps in ./apps/people.

export const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

/** How the first release stamped every viewer. */
export const plainStamp = (id: string) => sha256(`pwa-viewer:${id}`).slice(0, 16);

/** A hook that reads the session's `uid`. */
export function byUid(framework: SiteName) {
  if (framework === "flask") return 'return __import__("flask").session.get("uid")';
  return isPython(framework) ? 'return request.session.get("uid")' : "return request.session.uid;";
}

/** A browser whose session holds these values. */
export async function browserWith(app: { url: string }, values: object) {
  const browser = session(app.url);
  await browser.send(`/keep?values=${encodeURIComponent(JSON.stringify(values))}`);
  return { ...browser, cookie: [...browser.jar].map((pair) => pair.join("=")).join("; ") };
}

/** A write of any body to /api/raw. */
export function rawWrite(dir: string) {
  const write = newWrite(dir, "/api/raw");
  const send: typeof write.send = (app, headers, options) =>
    write.send(app, { "x-text": write.text, ...headers }, options);
  return { ...write, send };
}
