import type { PromptObject } from "prompts";
import { UserError } from "../../errors.ts";
import type { Output } from "./output.ts";

async function ask<T>(question: Omit<PromptObject, "name">): Promise<T> {
  const { default: prompts } = await import("prompts");
  let cancelled = false;
  let onEnd = (): void => {};
  // prompts never settles if the terminal goes away, and takes Escape as accepting the default.
  const ended = new Promise<undefined>((resolve) => {
    onEnd = () => resolve(undefined);
  });
  const onState = (state: { aborted?: boolean; exited?: boolean }): void => {
    cancelled = Boolean(state.aborted || state.exited);
  };
  process.stdin.once("end", onEnd);
  const result = await Promise.race([prompts({ ...question, name: "answer", onState }), ended]);
  process.stdin.off("end", onEnd);
  if (!cancelled && result?.answer !== undefined) return result.answer as T;
  throw new UserError("Cancelled. Nothing was written.", { remedy: "" });
}

export const confirm = (message: string, initial: boolean): Promise<boolean> =>
  ask({ type: "confirm", message, initial });

export const choose = (message: string, candidates: string[]): Promise<string> =>
  ask({ type: "select", message, choices: candidates.map((value) => ({ title: value, value })) });

/** All are ticked to begin with. */
export const chooseSome = (message: string, candidates: string[]): Promise<string[]> =>
  ask({
    type: "multiselect",
    message,
    instructions: false,
    hint: "Space unticks one, Enter accepts",
    choices: candidates.map((value) => ({ title: value, value, selected: true })),
  });

/** `fault` says what is wrong with an answer, and the question is asked afresh. Undefined if left blank. */
export async function askText(
  output: Output,
  message: string,
  options: { initial?: string; fault?(answer: string): string | undefined } = {},
): Promise<string | undefined> {
  const typed = await ask<string>({ type: "text", message, initial: options.initial });
  // prompts puts the control keys that it does not know into the answer, unseen.
  const answer = typed.replace(/\p{Cc}/gu, "").trim() || undefined;
  const fault = answer && options.fault?.(answer);
  if (!fault) return answer;
  output.line(["red", `  ${fault}`]);
  return askText(output, message, options);
}
