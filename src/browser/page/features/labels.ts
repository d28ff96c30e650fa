import type { OutboxItem } from "../../protocol.ts";
import { SECOND } from "../../shared/time.ts";

// The page's own words for a write: the button, the item's name and the fields' labels.

type Words = Pick<OutboxItem, "label" | "labels">;
type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const MAX_LABEL_LENGTH = 80;
const MAX_ACTIONS = 30;
/** A write belongs to what the person last did, if that was this recent. */
const CAUSE_WITHIN = 5 * SECOND;
const CONTROL =
  "button, a, input[type=submit], input[type=button], input[type=checkbox], [role=button], [data-pwa-label]";
const ITEM = "li, tr, article, [role=listitem], [role=row], [class~=card], [class~=list-group-item]";
const ITEM_NAME = "h1, h2, h3, h4, h5, h6, [class*=title], [class*=name]";

const actions: (Words & { at: number })[] = [];

const tidy = (text: string | null | undefined): string =>
  (text ?? "").replace(/\s+/g, " ").trim().slice(0, MAX_LABEL_LENGTH);

/** The first words in an element that belong to no control. */
function ownWords(element: Element): string {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const inControl = node.parentElement?.closest("button, select, textarea, script, style, [role=button], [hidden]");
    if (!inControl && /\p{L}/u.test(node.textContent ?? "")) return tidy(node.textContent);
  }
  return "";
}

function labelOfField(field: Field): string {
  if (field.type === "hidden") return "";
  const label = field.labels?.[0];
  const words = (label && ownWords(label)) || field.getAttribute("aria-label") || field.getAttribute("placeholder");
  return tidy(words).replace(/\s*[:*]+$/, "") || field.name;
}

function nameOfControl(control: Element | undefined): string {
  if (!control) return "";
  const isButton = control instanceof HTMLInputElement && ["submit", "button"].includes(control.type);
  const shown = isButton ? control.value : control.matches("button, a, [role=button]") ? control.textContent : "";
  // A cross or a tick says nothing in a list.
  return tidy(
    control.getAttribute("aria-label") || (/\p{L}/u.test(shown ?? "") ? shown : control.getAttribute("title")),
  );
}

function nameOfItem(origin: Element): string {
  const item = origin.closest(ITEM);
  // A form in a card of its own would be named after its first label.
  if (!item || origin.closest("form")?.querySelector("textarea, input:not([type]), input[type=text]")) return "";
  return ownWords(item.querySelector(ITEM_NAME) ?? item) || ownWords(item);
}

function wordsFor(form: HTMLFormElement | null, control: Element | undefined): Words {
  const origin = control ?? form;
  const given = origin?.closest("[data-pwa-label]") ?? form?.closest("[data-pwa-label]");
  const action = nameOfControl(control);
  const item = origin ? nameOfItem(origin) : "";
  const guessed = action.includes(item) ? action : [action, item].filter(Boolean).join(": ");
  const fields = [...(form?.querySelectorAll<Field>("input[name], select[name], textarea[name]") ?? [])];
  const labels = fields.map((field) => [field.name, field.type === "submit" ? "" : labelOfField(field)]);
  const buttons = [...(form?.querySelectorAll<HTMLButtonElement>("button[name]") ?? [])].map(({ name }) => [name, ""]);
  return {
    label: tidy(given?.getAttribute("data-pwa-label")) || guessed,
    labels: Object.fromEntries([...buttons, ...labels]),
  };
}

/** Read at once: the app may have removed the item by the time that its write turns out to wait. */
function noteAction(form: HTMLFormElement | null, control?: Element | null): void {
  actions.push({ at: Date.now(), ...wordsFor(form, control ?? undefined) });
  if (actions.length > MAX_ACTIONS) actions.shift();
}

export function watchActions(): void {
  const noteControl = ({ target }: Event): void => {
    const control = (target as Element).closest?.(`${CONTROL}, select`);
    if (control) noteAction(control.closest("form"), control);
  };
  addEventListener("click", noteControl, true);
  addEventListener("change", noteControl, true);
  addEventListener(
    "submit",
    (event) => {
      const form = event.target as HTMLFormElement;
      noteAction(form, event.submitter ?? form.querySelector("button:not([type=button]), [type=submit]"));
    },
    true,
  );
}

export function wordsForWrite({ createdAt }: OutboxItem): Words | undefined {
  const cause = actions.filter(({ at }) => at <= createdAt && createdAt - at < CAUSE_WITHIN).pop();
  return cause && { label: cause.label, labels: cause.labels };
}
