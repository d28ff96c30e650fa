import type { OutboxItem } from "../../protocol.ts";
import { enableAgain, submissionTo } from "../submissions.ts";
import { ask } from "../worker-link.ts";
import { wordsForWrite } from "./labels.ts";

const TEXT_FIELD = "textarea, input:not([type]), input[type=text], input[type=email], input[type=url], input[type=tel]";

/** A form that edits something, or a checkbox that submits itself, goes on showing what the person chose. */
function readyForNextEntry(form: HTMLFormElement): void {
  const texts = [...form.querySelectorAll<HTMLInputElement>(TEXT_FIELD)];
  const blanks = [...texts, ...form.querySelectorAll<HTMLInputElement>("input[type=file], input[type=number]")];
  if (texts.some(({ defaultValue }) => defaultValue) || blanks.every(({ defaultValue }) => defaultValue)) return;
  HTMLFormElement.prototype.reset.call(form);
  if (form.contains(document.activeElement)) texts[0]?.focus({ preventScroll: true });
}

/** Call when a write starts to wait. Says whether a form on this page made it. */
export function acknowledge(item: OutboxItem): boolean {
  const words = wordsForWrite(item);
  if (words) ask("describe", { id: item.id, ...words });
  const submission = submissionTo(item.url);
  if (!submission) return false;
  enableAgain(submission);
  // They may be typing the next entry already, if the server was silent for long.
  const sent = new Map(item.fields);
  const isAsSent = [...submission.form.querySelectorAll<HTMLInputElement>(TEXT_FIELD)].every(
    ({ name, value }) => (sent.get(name) ?? value).replaceAll("\r\n", "\n") === value,
  );
  if (isAsSent) readyForNextEntry(submission.form);
  return true;
}
