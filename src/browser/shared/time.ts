export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const sleep = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, ms));

/** What `work` gives, or nothing if it takes longer than `ms`. The work itself goes on. */
export function within<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Aborts as `AbortSignal.timeout` does, so that a timeout can be told from any other abort. Gives the timer. */
export const abortAfter = (ms: number, controller: AbortController): ReturnType<typeof setTimeout> =>
  setTimeout(() => controller.abort(new DOMException("No answer", "TimeoutError")), ms);
