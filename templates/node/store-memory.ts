import type { Shelf, Store } from "./store.ts";

/** The last resort, where no folder can be written: for one process, until it ends. */
export function memoryStore(): Store {
  const shelves = new Map<string, Map<string, string>>();

  function itemsOn({ name }: Shelf): Map<string, string> {
    const items = shelves.get(name) ?? new Map<string, string>();
    shelves.set(name, items);
    return items;
  }

  function write(shelf: Shelf, id: string, value: string): true {
    const items = itemsOn(shelf).set(id, value);
    if (items.size > shelf.limit) items.delete(items.keys().next().value ?? "");
    return true;
  }

  return {
    get: async (shelf, id) => itemsOn(shelf).get(id),
    add: async (shelf, id, value) => !itemsOn(shelf).has(id) && write(shelf, id, value),
    put: async (shelf, id, value) => write(shelf, id, value),
    remove: async (shelf, id) => itemsOn(shelf).delete(id),
    find: async (shelf, part) => Array.from(itemsOn(shelf).keys()).filter((id) => id.includes(part)),
  };
}
