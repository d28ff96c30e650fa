/** The least that all three engines' drivers can do. Everything else is done by script, in tab.ts. */
export interface Driven {
  /** Runs an expression in the page and gives its value, awaited. */
  run(expression: string): Promise<unknown>;
  /** Starts a navigation as the address bar would, and does not wait for it. */
  enter(url: string): Promise<unknown>;
  /** Starts a reload that goes past every cache. */
  forceReload(): Promise<unknown>;
  close(): Promise<unknown>;
}

export interface TabOptions {
  /** What to type if the browser asks for a password. Only Chromium's driver can. */
  credentials?: { username: string; password: string };
}

export interface Browser {
  /** A tab in a profile of its own. */
  open(options: TabOptions): Promise<Driven>;
  close(): Promise<unknown>;
}
