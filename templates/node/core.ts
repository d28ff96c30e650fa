import { type Answered, answer, type Exchange, type Step } from "./exchange.ts";
import { currentFaults, reportInternal } from "./faults.ts";
import { features } from "./features.ts";
import { serveFile } from "./files.ts";
import { hideFlash, pendingFlash } from "./flash.ts";
import { currentRelease, ownFiles } from "./release.ts";
import { settings } from "./settings.ts";
import { type Outgoing, type SetHeader, stampResponse, tellViewer } from "./stamps.ts";
import { establishAsker, viewerStamp } from "./viewer.ts";

// The second is its short name on Windows.
const DATA_FOLDER = /(^|[/\\])(\.pwa-data|pwa-da~)/i;

const decodeAscii = (path: string): string =>
  path.replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

const earlySteps = features.flatMap((feature) => feature.early ?? []);
const lateSteps = features.flatMap((feature) => feature.late ?? []);

function runSteps(steps: Step[], exchange: Exchange, from = 0): Answered {
  const step = steps[from];
  if (!step) return false;
  const rest = (): Answered => runSteps(steps, exchange, from + 1);
  return step(exchange)?.then((answered) => answered || rest()) ?? rest();
}

async function answerHealth(exchange: Exchange): Promise<boolean> {
  currentRelease(true);
  await Promise.all(Array.from(new Set(features.map(({ check }) => check))).map((check) => check?.()));
  return answer(exchange, 200, { "Content-Type": "application/json" }, JSON.stringify({ faults: currentFaults() }));
}

async function answerViewer(exchange: Exchange): Promise<boolean> {
  const stamp = viewerStamp(exchange, await establishAsker(exchange));
  tellViewer(exchange, stamp, (name, value) => exchange.res.setHeader(name, value));
  return answer(exchange, 204, {});
}

function early(exchange: Exchange): Answered {
  const { path, req } = exchange;
  // A static folder may be the whole project.
  if (DATA_FOLDER.test(path.includes("%") ? decodeAscii(path) : path)) return answer(exchange, 404, {}, "");
  // WebKit names the worker where a page has no referrer, and an app that redirects "back" would send people there.
  if (req.headers["sec-fetch-mode"] === "navigate" && req.headers.referer?.endsWith(`${settings.base}sw.js`)) {
    delete req.headers.referer;
  }
  const ours = path === "sw.js" || path === "manifest.json" || path.startsWith("pwa/");
  if (ours && (req.method === "GET" || req.method === "HEAD")) {
    if (path === "pwa/ping") return answer(exchange, 204, { "PWA-Release": currentRelease().id });
    if (path === "pwa/health") return answerHealth(exchange);
    if (serveFile(exchange)) return true;
  }
  return runSteps(earlySteps, exchange);
}

function late(exchange: Exchange): Answered {
  const { req, request } = exchange;
  exchange.hadSession = Boolean(request.session);
  if (exchange.path === "pwa/viewer") return answerViewer(exchange);
  if (req.method === "GET") exchange.flash = pendingFlash(request);
  if (req.headers["pwa-background"]) exchange.restoreFlash = hideFlash(request);
  return runSteps(lateSteps, exchange);
}

/** A fault of ours is logged, and the request goes on to the app. */
function failingOpen(stage: (exchange: Exchange) => Answered, exchange: Exchange): Answered {
  const passOn = (error: unknown): boolean => {
    reportInternal(error);
    return exchange.res.headersSent;
  };
  try {
    const answered = stage(exchange);
    return typeof answered === "boolean" ? answered : answered.catch(passOn);
  } catch (error) {
    return passOn(error);
  }
}

/** Before any of the app's middleware, so that our files are public and no catch-all takes them. */
export const handleEarly = (exchange: Exchange): Answered => failingOpen(early, exchange);

/** After the app's sign-in middleware, and before its handler. */
export const handleLate = (exchange: Exchange): Answered => failingOpen(late, exchange);

/** After the app's handler, so that a sign-in or sign-out has taken effect. */
export function handleLeaving(exchange: Exchange, out: Outgoing, set: SetHeader): void {
  try {
    stampResponse(exchange, out, set);
    for (const feature of features) feature.leaving?.(exchange);
  } catch (error) {
    reportInternal(error);
  }
}

/** Hands the request on to the app unless we answered it. */
export function proceed(answered: Answered, next: (error?: Error) => void, stop?: () => void): void {
  if (answered === false) next();
  else if (answered === true) stop?.();
  else answered.then((done) => proceed(done, next, stop), next);
}

// So that missing files are logged at start, and not only once somebody asks.
ownFiles(settings.shell);
