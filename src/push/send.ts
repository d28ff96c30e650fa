import { execa } from "execa";
import type { Config } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { languageOf } from "../frameworks/index.ts";
import { RESULT_MARK } from "../languages/sending.ts";

// The app's own generated code does the sending, so the store that its hooks file chose is the one that is read.

export interface PushJob {
  /** Everyone if left out. */
  viewer: string | undefined;
  message: { title: string; body: string; url: string | undefined };
}

export interface PushResult {
  endpoint: string;
  status: "sent" | "gone" | "failed";
  code?: number;
  error?: string;
}

export async function sendThroughApp(root: string, app: Config["app"], job: PushJob): Promise<PushResult[]> {
  const { words, ...located } = (await languageOf(app).push()).sender(root, app.entry);
  const [program, ...args] = words;
  const env = { PWA_PUSH_JOB: JSON.stringify({ ...job, ...located }) };
  const { stdout = "", stderr } = await execa(program, args, { cwd: root, env, reject: false, stdin: "ignore" });
  const line = stdout.split("\n").findLast((text) => text.startsWith(RESULT_MARK));
  const { results, error } = line
    ? JSON.parse(line.slice(RESULT_MARK.length))
    : { results: undefined, error: undefined };
  if (results) return results;
  const reason = error ?? (stderr?.trim().split("\n").pop() || `${program} could not be run`);
  throw new UserError(`Nothing was sent: ${reason}`, {
    remedy: "This runs the app's own push code, so it needs the app's packages and environment variables.",
  });
}
