import type { Page } from "playwright-core";
import { UserError } from "../../errors.ts";

/** Settles when the person says that they have signed in, and stops listening for that once `signal` aborts. */
export type AwaitSignIn = (signal: AbortSignal) => Promise<void>;

/** Shows the site, and leaves the window to the person until they are done. */
export async function letSignIn(page: Page, url: URL, awaitSignIn: AwaitSignIn): Promise<void> {
  const asking = new AbortController();
  const closed = new Promise<void>((resolve) => page.once("close", () => resolve()));
  // With no listener, the driver dismisses the site's alerts and questions before the person sees them.
  const leaveOpen = (): void => {};
  page.on("dialog", leaveOpen);
  try {
    await page.goto(url.href, { waitUntil: "commit" });
    await Promise.race([awaitSignIn(asking.signal), closed]);
  } finally {
    asking.abort();
    page.off("dialog", leaveOpen);
  }
  if (!page.isClosed()) return;
  throw new UserError("The window was closed, and the sign-in went with it.", {
    remedy: "Run the command again. Once you have signed in, leave the window open and press Enter in the terminal.",
  });
}
