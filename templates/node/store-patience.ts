import type { Store } from "./store.ts";

// A store that is away tends to say nothing rather than fail: both Redis clients queue their commands.
const PATIENCE = 3000;

export function inTime<Result>(work: Result | Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("it did not answer in time")), PATIENCE);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** The same store, except that it fails rather than hangs. */
export const impatient = (store: Store): Store => ({
  get: async (shelf, id) => (await inTime(store.get(shelf, id))) ?? undefined,
  add: async (shelf, id, value) => inTime(store.add(shelf, id, value)),
  put: async (shelf, id, value) => inTime(store.put(shelf, id, value)),
  remove: async (shelf, id) => inTime(store.remove(shelf, id)),
  find: async (shelf, part) => inTime(store.find(shelf, part)),
});
