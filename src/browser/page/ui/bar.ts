import { DAY } from "../../shared/time.ts";
import type { State } from "../state.ts";
import { button, element, fill, text, when } from "./dom.ts";
import { STYLES } from "./styles.ts";

export interface Notice {
  message?: string;
  action?: [label: string, run: () => unknown];
}

const host = document.createElement("pwa-status");
export const shadow = host.attachShadow({ mode: "open" });
const messages = element("div", "message");
const actions = element("span", "actions");
const bar = element("aside", "bar", messages, actions);
messages.setAttribute("role", "status");
bar.setAttribute("aria-label", text.status);
bar.hidden = true;
actions.style.display = "contents";
shadow.append(bar);

// A constructed sheet needs no `style-src` permission. Safari has had them since 16.4.
if (shadow.adoptedStyleSheets) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];
} else {
  shadow.append(element("style", "", STYLES));
}

const TROUBLES = { offline: text.offline, gateway: text.notAnswering, slow: text.slow };

/** Features add to this. */
export const noticeSources: ((state: State) => (Notice | false | 0 | undefined)[])[] = [
  (state) => [
    state.trouble && !state.showFresh && { message: TROUBLES[state.trouble] },
    state.savedAt && {
      message: fill(text.savedCopy, { time: when(state.savedAt) }),
      action: state.trouble || state.showFresh ? undefined : [text.reload, () => location.reload()],
    },
    state.showFresh && { message: text.freshPage, action: [text.show, state.showFresh] },
    state.update && { message: text.updateAvailable, action: [text.update, () => window.pwa.update()] },
    state.iosHelp && { message: text.installOnIos },
    state.install && !state.iosHelp && !declinedInstall() && { action: [text.install, () => window.pwa.install()] },
  ],
];

const DECLINED = "pwa-scaffold:install-declined";

function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const declinedInstall = (): boolean =>
  Date.now() - Number(withStorage((storage) => storage.getItem(DECLINED))) < 30 * DAY;

let current = "";
let dismissed = "";

export function render(state: State): void {
  // Beside <body>, not in it, so that Turbo and htmx can replace that freely.
  if (!host.isConnected) document.documentElement.append(host);
  const notices = noticeSources.flatMap((source) => source(state)).filter(Boolean) as Notice[];
  const summary = notices.map(({ message, action }) => `${message}${action?.[0]}`).join();
  // Rebuilding would take the focus away and have the message read out again.
  if (summary === current) return;
  current = summary;
  if (!summary) dismissed = "";

  const dismiss = button(
    "×",
    () => {
      if (state.install) withStorage((storage) => storage.setItem(DECLINED, `${Date.now()}`));
      dismissed = current;
      state.iosHelp = false;
      state.unsaved = false;
      current = "";
      bar.hidden = true;
    },
    "button dismiss",
  );
  dismiss.setAttribute("aria-label", text.dismiss);
  actions.replaceChildren(...notices.flatMap(({ action }) => (action ? button(...action) : [])), dismiss);
  bar.hidden = !summary || (summary === dismissed && !state.iosHelp && !state.unsaved);
  const phrases = notices.flatMap(({ message }) => message ?? []);
  messages.hidden = phrases.length === 0;
  bar.style.paddingInlineStart = messages.hidden ? "4px" : "";
  // Each in its own box, so that a narrow screen breaks between them.
  messages.replaceChildren(
    ...phrases.flatMap((phrase, index) => [
      ...(index ? [" "] : []),
      element("span", "", index < phrases.length - 1 ? `${phrase} ·` : phrase),
    ]),
  );
}
