import { SECOND, within } from "../../shared/time.ts";
import { serverAnswers } from "../connection.ts";
import { digest } from "../digest.ts";
import { boundaryOf } from "../writes/contents.ts";
import { replaceInBody } from "../writes/draft.ts";
import type { Entry } from "./database.ts";

// While nothing answers, people press the button again. That is still one write.

interface Press {
  entry: Entry;
  body: Blob;
  answer: Promise<Response>;
  /** Later presses, which get the same answer. */
  followers: ((response: Response) => void)[];
}

/** Writes closer together than this were made by a script, which meant each of them. */
const FASTEST_PRESS = 20;
const SILENCE = 2 * SECOND;

const unanswered = new Set<Press>();

/** Each submission of a form has a multipart boundary of its own. */
async function contentOf({ url, headers: sent }: Entry, body: Blob): Promise<string> {
  const draft = { url, headers: new Headers(sent), body };
  const boundary = boundaryOf(draft.headers);
  if (boundary) await replaceInBody(draft, boundary, "");
  return `${draft.headers.get("Idempotency-Key")} ${await digest(draft.body)}`;
}

/** A browser drops a form's earlier submission. A script gets an answer to each, so with the server up each counts. */
async function isSecondPress(entry: Entry, body: Blob, first: Press): Promise<boolean> {
  if (first.entry.caller !== entry.caller || first.entry.viewer !== entry.viewer) return false;
  if ((await contentOf(entry, body)) !== (await contentOf(first.entry, first.body))) return false;
  if (entry.form) return true;
  if (entry.createdAt - first.entry.createdAt < FASTEST_PRESS) return false;
  const signOfLife = serverAnswers().then(async (answers) => answers || Boolean(await first.answer));
  return !(await within(SILENCE, Promise.race([first.answer, signOfLife])));
}

/** The answer to the first press, if this is a later one. In an object, so that waiting for it is left to the caller. */
export async function joinEarlierPress(entry: Entry, body: Blob): Promise<{ answer: Promise<Response> } | undefined> {
  for (const first of unanswered) {
    if ((await isSecondPress(entry, body, first)) && unanswered.has(first)) {
      return { answer: new Promise((resolve) => first.followers.push(resolve)) };
    }
  }
}

export async function answerEveryPress(entry: Entry, body: Blob, answer: Promise<Response>): Promise<Response> {
  const press: Press = { entry, body, answer, followers: [] };
  unanswered.add(press);
  const response = await answer;
  unanswered.delete(press);
  for (const follow of press.followers) follow(response.clone());
  return response;
}
