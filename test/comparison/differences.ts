import type { Engine } from "../support/tab.ts";

type Received = Record<string, string>;

/** The one route of ours that passes through the app's middleware. */
const OURS = /^GET \/pwa\/viewer$/;
const ELEMENT_DESTINATIONS = ["image", "script", "style", "font"];

/** What no worker can avoid. docs/caching.md lists each of these. */
export function withoutKnownDifferences(received: Received[], engine: Engine) {
  // A challenged navigation is repeated once, by the browser itself, which alone can ask for a password.
  const isRepeat = (request: Received, index: number) =>
    request.challenged && request["sec-fetch-mode"] === "navigate" && received[index - 1]?.preloaded;
  return received
    .filter((request, index) => !isRepeat(request, index) && !OURS.test(request.line))
    .map(({ preloaded, ...request }) => {
      const same = { ...request };
      // A request that a worker sends on is a script's.
      if (ELEMENT_DESTINATIONS.includes(same["sec-fetch-dest"])) same["sec-fetch-dest"] = "empty";
      if (engine === "firefox" && same.line.startsWith("GET") && same["sec-fetch-mode"] === "navigate") {
        delete same["sec-fetch-site"];
        delete same["sec-fetch-user"];
      }
      return same;
    });
}
