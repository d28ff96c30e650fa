import { getNote, putNote } from "./database.ts";

// A password is never stored. The worker sees only a field's name, so pages tell it which are of that type.

const SECRET_NAME = /passw|passphrase|passcode|^pass$|pwd/i;
const MAX_NOTED_NAMES = 100;

/** Held in memory as well, since a form's hint and its request arrive almost together. */
const secretNames = new Set<string>();

async function recallSecretNames(): Promise<void> {
  for (const name of (await getNote<string[]>("secrets")) ?? []) secretNames.add(name);
}

export async function noteSecretNames(names: string[]): Promise<void> {
  for (const name of names) secretNames.add(name);
  await recallSecretNames();
  if (names.length > 0) await putNote("secrets", [...secretNames].slice(0, MAX_NOTED_NAMES));
}

export async function hasSecret(names: string[]): Promise<boolean> {
  await recallSecretNames();
  return names.some((name) => SECRET_NAME.test(name) || secretNames.has(name));
}
