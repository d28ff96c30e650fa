import { ask } from "./worker-link.ts";

// No browser tells a worker that a page has aborted a request, so the worker's own would go on holding one of the six
// connections. We watch fetch and XMLHttpRequest, change nothing about them, and pass the word on.

interface Asked {
  method: string;
  url: string;
  at: number;
}

const awaited = new Set<Asked>();
const writeListeners: (() => unknown)[] = [];

const changesThings = ({ method, url }: Asked): boolean =>
  !["GET", "HEAD", "OPTIONS"].includes(method) && url.startsWith(`${location.origin}/`);

export const isWriting = (): boolean => [...awaited].some(changesThings);
export const onWriteEnded = (listener: () => unknown): unknown => writeListeners.push(listener);

function noteAsked(method: string, url: string | URL, at: number): Asked {
  const asked = { method: method.toUpperCase(), url: new URL(url, document.baseURI).href, at };
  awaited.add(asked);
  return asked;
}

function noteEnded(asked: Asked, wasAborted: boolean): void {
  awaited.delete(asked);
  if (changesThings(asked)) for (const listener of writeListeners) listener();
  if (!wasAborted) return;
  // The worker knows a request only by its URL and time, and must spare any that is still awaited.
  const alike = [...awaited].filter(({ method, url }) => method === asked.method && url === asked.url);
  ask("abandon", { method: asked.method, url: asked.url, before: Math.min(Date.now(), ...alike.map(({ at }) => at)) });
}

function watchFetch(): void {
  window.fetch = new Proxy(window.fetch, {
    apply(original, self, args: Parameters<typeof fetch>) {
      const at = Date.now();
      const answer: Promise<Response> = Reflect.apply(original, self, args);
      const [input, init] = args;
      const request = input instanceof Request ? input : undefined;
      const signal = init?.signal ?? request?.signal;
      try {
        const asked = noteAsked(init?.method ?? request?.method ?? "GET", request?.url ?? String(input), at);
        // The caller gets this promise, so that a failure it does not handle is still reported.
        return answer.finally(() => noteEnded(asked, Boolean(signal?.aborted)));
      } catch {
        // Not a URL, which fetch() itself will say.
        return answer;
      }
    },
  });
}

function watchXhr(): void {
  XMLHttpRequest.prototype.open = new Proxy(XMLHttpRequest.prototype.open, {
    apply(original, xhr: XMLHttpRequest, args: [method: string, url: string | URL]) {
      // Opening again aborts the last request, with no event.
      xhr.dispatchEvent(new Event("pwa:reopen"));
      Reflect.apply(original, xhr, args);
      const asked = noteAsked(args[0], args[1], Date.now());
      const listening = new AbortController();
      for (const type of ["load", "error", "abort", "timeout", "pwa:reopen"]) {
        const end = (): void => {
          listening.abort();
          noteEnded(asked, type !== "load" && type !== "error");
        };
        xhr.addEventListener(type, end, { signal: listening.signal });
      }
    },
  });
}

export function reportAborts(): void {
  watchFetch();
  watchXhr();
}
