import type { OutboxItem } from "../../protocol.ts";
import type { BarFeature } from "./bar.ts";
import { button, element } from "./dom.ts";
import { say, when, wording } from "./words.ts";

const STATES = {
  waiting: "stateWaiting",
  "sign-in": "stateSignIn",
  failed: "stateFailed",
  uncertain: "stateUncertain",
} as const;
const FIRST_ERROR_STATUS = 400;

/** The app took it and answered, but not in a way that says whether it agreed. */
const wasSent = ({ state, status }: OutboxItem): boolean =>
  state === "uncertain" && (status ?? Infinity) < FIRST_ERROR_STATUS;

function stateOf(item: OutboxItem): string {
  const { state, status = 0, reason } = item;
  if (wasSent(item)) return say("toCheck");
  const why = state === "failed" && (reason || (status >= FIRST_ERROR_STATUS && status));
  return say(STATES[state]) + (why ? `: ${why}` : "");
}

function row(item: OutboxItem): HTMLElement {
  const { id, method, createdAt, fields, label, labels = {} } = item;
  const typed = fields.flatMap(([name, value]) => {
    const term = Object.hasOwn(labels, name) ? labels[name] : name;
    // A ticked checkbox sends "on".
    return value && term !== ""
      ? [element("dt", "", term as string), element("dd", "", value === "on" ? "✓" : value)]
      : [];
  });
  return element(
    "li",
    "item",
    element("p", "", element("strong", "", label || say(method === "DELETE" ? "deletion" : "change"))),
    element("small", "", `${stateOf(item)} · ${when(createdAt)}`),
    ...(typed.length > 0 ? [element("dl", "", ...typed)] : []),
    element(
      "div",
      "",
      button(say(wasSent(item) ? "dismiss" : "discard"), () => window.pwa.outbox.discard(id)),
      button(say("retry"), () => window.pwa.outbox.retry(id)),
    ),
  );
}

/** Counts the unsent writes, and opens a list of them. */
export const outboxList: BarFeature = (shadow) => {
  const list = element("ul", "list");
  const close = button(say("close"), () => dialog.close());
  const dialog = element(
    "dialog",
    "dialog",
    element("header", "", element("h2", "title", say("outboxTitle")), close),
    list,
  );
  Object.assign(dialog, { lang: wording.language, dir: wording.direction });
  dialog.setAttribute("aria-label", say("outboxTitle"));
  shadow.append(dialog);
  let listed: OutboxItem[] = [];

  function showItems(items: OutboxItem[]): void {
    const changed = JSON.stringify(items) !== JSON.stringify(listed);
    listed = items;
    if (!dialog.open || !changed) return;
    const hadFocus = list.contains(shadow.activeElement);
    list.replaceChildren(...items.map(row));
    if (items.length === 0) dialog.close();
    else if (hadFocus) close.focus();
  }

  function openList(): void {
    list.replaceChildren(...listed.map(row));
    dialog.showModal();
  }

  return ({ items = [], held }) => {
    showItems(items);
    const waiting = items.filter(({ state }) => state === "waiting" || state === "sign-in").length;
    const toCheck = items.filter(wasSent).length;
    const failed = items.length - waiting - toCheck;
    return [
      held && { message: say("held", { count: held }) },
      waiting && { message: say("waiting", { count: waiting }) },
      failed && { message: say("failed", { count: failed }) },
      toCheck && { message: say("toCheck") },
      items.length && { action: [say("review"), openList] },
    ];
  };
};
