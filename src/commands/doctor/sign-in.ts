import { createInterface } from "node:readline";
import type { AwaitSignIn } from "../../doctor/browser/login.ts";
import { UserError } from "../../errors.ts";

/** Asks on stderr, so that --json can still be piped. */
export const awaitEnter: AwaitSignIn = (signal) =>
  new Promise((resolve, reject) => {
    process.stderr.write("Sign in in the window that has opened. Then leave it open, and press Enter here.\n");
    const lines = createInterface({ input: process.stdin, terminal: false, signal });
    lines.once("line", () => resolve());
    lines.once("close", () =>
      reject(
        new UserError("--login waits for Enter, but its input has ended.", {
          remedy: "Run the command in a terminal, or leave out --login.",
        }),
      ),
    );
  });
