import { isFirefox, isWebKit } from "../shared/engine.ts";
import { MINUTE, SECOND } from "../shared/time.ts";
import { settings, show, withdraw } from "./state.ts";
import { ask, onNotice } from "./worker-link.ts";

// When a form cannot be sent, the worker leaves us on this page, and we say so.

export interface Submission {
  form: HTMLFormElement;
  url: string;
  submitter: HTMLElement | undefined;
  at: number;
  /** Its controls that could be used just before. Many apps disable them until the next page. */
  enabled: Element[];
}

/** Longer than the worker waits for a silent server. */
const SUBMISSION_LIFETIME = 10 * MINUTE;
/** By the event that prompts one. */
const PAUSE_BETWEEN_CHECKS = { pointerdown: 0, focusin: SECOND, change: SECOND, input: 5 * SECOND };

let lastSubmission: Submission | undefined;

/** By attribute, since a field named "action" hides the form's own property. */
const settingOf = (name: string, form: HTMLFormElement, submitter?: HTMLElement): string =>
  submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";

function noteSubmission(form: HTMLFormElement, submitter?: HTMLElement): void {
  if (settingOf("method", form, submitter).toLowerCase() !== "post") return;
  if (!["", "_self"].includes(settingOf("target", form, submitter))) return;
  const url = new URL(settingOf("action", form, submitter) || location.href, document.baseURI);
  url.hash = "";
  const enabled = [...form.querySelectorAll(":enabled")];
  lastSubmission = { form, url: url.href, submitter, at: Date.now(), enabled };
  withdraw("notSent", "unsaved", "sentTitle");
}

export function submissionTo(url: string): Submission | undefined {
  const isRecent = lastSubmission && Date.now() - lastSubmission.at < SUBMISSION_LIFETIME;
  return isRecent && lastSubmission?.url === url.replace(/#.*/, "") ? lastSubmission : undefined;
}

export function enableAgain({ enabled }: Submission): void {
  for (const control of enabled) control.removeAttribute("disabled");
}

function sayNotSent(submission?: Submission): void {
  if (submission) enableAgain(submission);
  show({ news: { kind: "notSent" } });
}

/** Outside Chromium the worker must decide at once whether to take a form, so it is told beforehand how things stand. */
function checkBeforeSubmitting(): void {
  let checkedAt = 0;
  for (const [type, pause] of Object.entries(PAUSE_BETWEEN_CHECKS)) {
    const check = ({ target }: Event): void => {
      if (!(target as Element).closest?.("form[method=post i]") || Date.now() - checkedAt < pause) return;
      checkedAt = Date.now();
      ask("reachable");
    };
    addEventListener(type, check, true);
  }
}

export function watchSubmissions(): void {
  addEventListener(
    "submit",
    (event) => noteSubmission(event.target as HTMLFormElement, event.submitter ?? undefined),
    true,
  );
  // A script's form.submit() gives only this event.
  const noteByScript = ({ target }: Event): void => {
    const isKnown = lastSubmission?.form === target && Date.now() - lastSubmission.at < SECOND;
    if (!isKnown) noteSubmission(target as HTMLFormElement);
  };
  addEventListener("formdata", noteByScript, true);
  if (isWebKit || isFirefox) checkBeforeSubmitting();

  onNotice((notice, reply) => {
    if (notice.type === "submitted") reply?.postMessage(submissionTo(notice.url) && { hasBar: settings.status });
    if (notice.type === "not-sent") sayNotSent(submissionTo(notice.url));
    if (notice.type === "signed-out") show({ news: { kind: "signedOutTitle" } });
  });
  // Turbo and htmx send forms themselves, and show nothing when that fails.
  addEventListener("turbo:submit-end", (event) => (event as CustomEvent).detail.error && sayNotSent());
  addEventListener(
    "htmx:sendError",
    (event) => (event as CustomEvent).detail.requestConfig?.verb !== "get" && sayNotSent(),
  );
}
