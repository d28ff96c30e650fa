import type { State } from "../state.ts";
import { button, element } from "./dom.ts";
import { type Notice, type NoticeSource, pageNotices, rememberDismissal } from "./notices.ts";
import { STYLES } from "./styles.ts";
import { loadWording, say, wording } from "./words.ts";

/** An optional part of the bar. It may add to the shadow root, and says what to show. */
export type BarFeature = (shadow: ShadowRoot) => NoticeSource;

/** Written below this code by `generate`. */
export declare const barFeatures: BarFeature[];

function createShadow(host: HTMLElement): ShadowRoot {
  const shadow = host.attachShadow({ mode: "open" });
  // A constructed sheet needs no `style-src` permission. Safari has had them since 16.4.
  if (shadow.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    shadow.adoptedStyleSheets = [sheet];
  } else {
    shadow.append(element("style", "", STYLES));
  }
  return shadow;
}

/** Lengthens the page by the bar's height, so that its last lines and buttons can be scrolled out from under it. */
function roomFor(bar: HTMLElement): HTMLElement {
  const room = element("div", "");
  const fit = (): void => {
    room.style.height = bar.hidden ? "" : `${innerHeight - bar.getBoundingClientRect().top}px`;
  };
  // Not within the observer, since a new scroll bar can resize the bar again.
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(bar);
  return room;
}

/** Each in its own box, so that a narrow screen breaks between them. */
const boxed = (phrases: string[]): (Node | string)[] =>
  phrases.flatMap((phrase, index) =>
    index < phrases.length - 1 ? [element("span", "", `${phrase} ·`), " "] : element("span", "", phrase),
  );

/** Gives the function that shows a state. */
export async function startBar(wordingUrl: string, onDismiss: () => void): Promise<(state: State) => void> {
  await loadWording(wordingUrl);
  const host = document.createElement("pwa-status");
  const shadow = createShadow(host);
  const messages = element("div", "message");
  const actions = element("span", "actions");
  const bar = element("aside", "bar", messages, actions);
  Object.assign(bar, { lang: wording.language, dir: wording.direction, hidden: true });
  messages.setAttribute("role", "status");
  bar.setAttribute("aria-label", say("status"));
  actions.style.display = "contents";
  shadow.append(bar, roomFor(bar));

  const sources = [pageNotices, ...barFeatures.map((feature) => feature(shadow))];
  const noticesFor = (state: State): Notice[] => sources.flatMap((source) => source(state)).filter(Boolean) as Notice[];
  const summaryOf = (notices: Notice[]): string =>
    notices.map(({ message, action }) => `${message}${action?.[0]}`).join();
  let current = "";
  let dismissed = "";

  function dismiss(state: State): void {
    rememberDismissal(state);
    // News goes for good. The rest comes back when it changes.
    dismissed = summaryOf(noticesFor({ ...state, news: undefined }));
    current = "";
    bar.hidden = true;
    onDismiss();
  }

  return (state) => {
    // Beside <body>, not in it, so that Turbo and htmx can replace that freely.
    if (!host.isConnected) document.documentElement.append(host);
    const notices = noticesFor(state);
    const summary = summaryOf(notices);
    // Rebuilding would take the focus away and have the message read out again.
    if (summary === current) return;
    current = summary;
    if (!summary) dismissed = "";

    const cross = button("×", () => dismiss(state), "button dismiss");
    cross.setAttribute("aria-label", say("dismiss"));
    actions.replaceChildren(...notices.flatMap(({ action }) => (action ? button(...action) : [])), cross);
    bar.hidden = !summary || summary === dismissed;
    const phrases = notices.flatMap(({ message }) => message ?? []);
    messages.hidden = phrases.length === 0;
    bar.style.paddingInlineStart = messages.hidden ? "4px" : "";
    messages.replaceChildren(...boxed(phrases));
  };
}
