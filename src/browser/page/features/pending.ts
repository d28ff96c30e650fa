import type { OutboxItem } from "../../protocol.ts";
import { settings } from "../state.ts";

// <template data-pwa-pending="/notes"> is copied into place for each write that waits to go there.

const COPY = "data-pwa-copy";

let waitingWrites: OutboxItem[] = [];
let filled = new WeakSet<Element>();

const pendingTemplates = (): HTMLTemplateElement[] => [
  ...document.querySelectorAll<HTMLTemplateElement>("template[data-pwa-pending]"),
];

/** As in the config: under the base, and `*` for any run of characters. */
function fitsPattern(pattern: string, { url }: OutboxItem): boolean {
  const wanted = pattern.startsWith(settings.base) ? pattern : settings.base + pattern.replace(/^\//, "");
  const parts = new URL(wanted, location.href).pathname.split("*").map((part) => part.replace(/[^\w/]/g, "\\$&"));
  return RegExp(`^${parts.join(".*").replace(/\/$/, "")}/?$`).test(new URL(url).pathname);
}

function copyFor(template: HTMLTemplateElement, { fields }: OutboxItem): Element[] {
  const copy = document.importNode(template.content, true);
  for (const place of copy.querySelectorAll<HTMLElement>("[data-pwa-field]")) {
    const values = fields.filter(([name]) => name === place.dataset.pwaField).map(([, value]) => value);
    place.textContent = values.join(", ");
  }
  for (const element of copy.children) element.setAttribute(COPY, "");
  return [...copy.children];
}

function fillTemplates(): void {
  // By attribute, so that those in a page which Turbo or htmx restores go too.
  for (const copy of document.querySelectorAll(`[${COPY}]`)) copy.remove();
  filled = new WeakSet(pendingTemplates());
  for (const template of pendingTemplates()) {
    const writes = waitingWrites.filter((item) => fitsPattern(template.dataset.pwaPending ?? "", item));
    template.before(...writes.flatMap((item) => copyFor(template, item)));
  }
}

export const showsPending = (): boolean => document.querySelector(`[${COPY}]`) !== null;

export function showPending(items: OutboxItem[]): void {
  waitingWrites = items.filter(({ state }) => state === "waiting" || state === "sign-in");
  fillTemplates();
}

export function watchPendingTemplates(): void {
  const fillNew = (): unknown => pendingTemplates().some((template) => !filled.has(template)) && fillTemplates();
  new MutationObserver(fillNew).observe(document, { childList: true, subtree: true });
}
