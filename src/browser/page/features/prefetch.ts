import { looksOneTime } from "../../shared/one-time.ts";
import { savesData } from "../plain-links.ts";
import { pwa, settings } from "../state.ts";
import { ask } from "../worker-link.ts";

function prefetch(): void {
  if (!pwa.online || savesData()) return;
  const urls = [...document.querySelectorAll<HTMLLinkElement>("link[rel][href]")]
    .filter((link) => settings.prefetch?.some((rel) => link.relList.contains(rel)))
    .map((link) => link.href)
    .filter((url) => url.startsWith(`${location.origin}/`) && !looksOneTime(url));
  if (urls.length > 0) ask("prefetch", urls.slice(0, 10));
}

pwa.ready.then(() => {
  prefetch();
  addEventListener("turbo:load", prefetch);
});
