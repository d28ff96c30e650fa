import { failed, type Reply, typeOf } from "../web/client.ts";
import type { Script } from "../web/html.ts";
import { parseUrl } from "../web/urls.ts";
import { isOurScript, registrationIn } from "../web/worker-source.ts";
import type { Document } from "./document.ts";

const MAX_SCRIPTS = 40;
const USUAL_NAMES = ["/sw.js", "/service-worker.js", "/serviceworker.js"];

export interface Registration {
  url: URL;
  scope: URL;
}

export interface Worker extends Registration {
  reply: Reply;
  text: string;
  /** Whether pwa-scaffold generated it. */
  ours: boolean;
  /** False if it was only found under a usual name. */
  registered: boolean;
}

export interface WorkerSearch {
  worker: Worker | undefined;
  /** The script tag that registers it. */
  registrar: Script | undefined;
  /** Whether the page has code that might register a worker in a way we cannot read. */
  mayRegister: boolean;
  /** Our register.js, if the page names it and it does not load. */
  lostRegistrar: Reply | undefined;
}

export const isJavaScript = (reply: Reply): boolean =>
  /^(?:text|application)\/(?:x-)?(?:java|ecma)script$/.test(typeOf(reply));

async function fetchWorker(page: Document, { url, scope }: Registration, registered: boolean): Promise<Worker> {
  const reply =
    url.origin === page.url.origin
      ? await page.get(url, { follow: false, headers: { "Service-Worker": "script" } })
      : failed(url, "is on another origin");
  const text = reply.body.toString();
  return { url, scope, reply, text, ours: isOurScript(text), registered };
}

async function readScript(page: Document, script: Script): Promise<{ script: Script; text: string; reply?: Reply }> {
  if (!script.url) return { script, text: script.text };
  const reply = await page.get(script.url);
  return { script, text: reply.fault ? "" : reply.body.toString(), reply };
}

export async function findWorker(page: Document, seen: Registration | undefined): Promise<WorkerSearch> {
  const isNear = ({ url }: Script): number => Number(!url || url.origin === page.url.origin);
  const external = page.scripts.filter(({ url }) => url).sort((a, b) => isNear(b) - isNear(a));
  const chosen = [...page.scripts.filter(({ url }) => !url), ...external.slice(0, MAX_SCRIPTS)];
  const scripts = await Promise.all(chosen.map((script) => readScript(page, script)));
  const [named] = scripts.flatMap(({ script, text }) => {
    const found = registrationIn(text);
    const url = parseUrl(found?.url, page.base);
    const scope = parseUrl(found?.scope, page.base) ?? parseUrl("./", url);
    return url && scope ? [{ url, scope, script }] : [];
  });
  const ourTag = scripts.find(({ script }) => script.url?.pathname.endsWith("/pwa/register.js"))?.reply;
  const search = {
    registrar: named?.script,
    lostRegistrar: ourTag && (ourTag.fault || !isJavaScript(ourTag)) ? ourTag : undefined,
    mayRegister:
      external.length > MAX_SCRIPTS ||
      scripts.some(({ text, reply }) => reply?.code === "LIMIT" || /serviceWorker|\bimport\b|webpackChunk/.test(text)),
  };
  const registration = seen ?? named;
  if (registration) return { ...search, worker: await fetchWorker(page, registration, true) };
  const scope = new URL("/", page.url);
  const guesses = await Promise.all(
    USUAL_NAMES.map((name) => fetchWorker(page, { url: new URL(name, scope), scope }, false)),
  );
  return { ...search, worker: guesses.find(({ reply }) => !reply.fault && isJavaScript(reply)) };
}
