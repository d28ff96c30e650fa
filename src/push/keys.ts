import { createECDH } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { DATA_DIR } from "../config/paths.ts";
import { UserError } from "../errors.ts";
import { reasonOf } from "../files/disk.ts";

export const PUBLIC_VARIABLE = "PWA_VAPID_PUBLIC_KEY";
export const PRIVATE_VARIABLE = "PWA_VAPID_PRIVATE_KEY";
const PRIVATE_KEY_BYTES = 32;

/** A P-256 pair in base64url. */
export interface VapidKeys {
  publicKey: string;
  privateKey: string;
}

/** `source` is "the environment" or the file. Nothing here holds the private key, so all of it may be printed. */
export type KeyStatus =
  | { state: "missing" }
  | { state: "invalid"; source: string; reason: string }
  | { state: "ready"; source: string; publicKey: string };

export const ENVIRONMENT = "the environment";

export const keyFile = (root: string, env = process.env): string =>
  resolve(root, env.PWA_DATA_HOME ?? "", DATA_DIR, "vapid.key");

/** For messages: project-relative, with forward slashes. */
export const keyFileLabel = (root: string, env = process.env): string =>
  relative(root, keyFile(root, env)).replaceAll("\\", "/");

/** Not by `generateKeyPairSync`: Node can deadlock if it collects garbage while exporting such a key as a JWK. */
export function makeKeys(): VapidKeys {
  const curve = createECDH("prime256v1");
  const publicKey = curve.generateKeys("base64url");
  // Node drops leading zero bytes, which the push libraries need.
  const privateKey = Buffer.from(curve.getPrivateKey("hex").padStart(PRIVATE_KEY_BYTES * 2, "0"), "hex");
  return { publicKey, privateKey: privateKey.toString("base64url") };
}

function faultIn({ publicKey, privateKey }: VapidKeys): string | undefined {
  if (!/^B[\w-]{86}$/.test(publicKey)) return `${PUBLIC_VARIABLE} must be 87 characters of base64url`;
  if (!/^[\w-]{43}$/.test(privateKey)) return `${PRIVATE_VARIABLE} must be 43 characters of base64url`;
  try {
    const curve = createECDH("prime256v1");
    curve.setPrivateKey(privateKey, "base64url");
    return curve.getPublicKey("base64url") === publicKey ? undefined : "the two keys are not a pair";
  } catch {
    return `${PRIVATE_VARIABLE} is not a P-256 key`;
  }
}

function judge(source: string, read: (name: string) => string | undefined): KeyStatus {
  const value = (name: string): string => (read(name) ?? "").trim().replace(/=+$/, "");
  const keys = { publicKey: value(PUBLIC_VARIABLE), privateKey: value(PRIVATE_VARIABLE) };
  const reason = faultIn(keys);
  return reason ? { state: "invalid", source, reason } : { state: "ready", source, publicKey: keys.publicKey };
}

/** The keys that the app would use: those in the environment or, with neither variable set, those in the file. */
export function findKeys(root: string, env = process.env): KeyStatus {
  if (env[PUBLIC_VARIABLE] || env[PRIVATE_VARIABLE]) return judge(ENVIRONMENT, (name) => env[name]);
  const source = keyFileLabel(root, env);
  try {
    const text = readFileSync(keyFile(root, env), "utf8");
    return judge(source, (name) => new RegExp(`^${name}=(\\S*)`, "m").exec(text)?.[1]);
  } catch (error) {
    const missing = /^(ENOENT|ENOTDIR)$/.test(`${(error as NodeJS.ErrnoException).code}`);
    return missing ? { state: "missing" } : { state: "invalid", source, reason: reasonOf(error) };
  }
}

/** Written apart from any plan, so that the key can reach neither a diff nor the lock file. */
export function saveKeys(root: string, { publicKey, privateKey }: VapidKeys): void {
  const file = keyFile(root);
  const folder = dirname(file);
  const draft = `${file}.${process.pid}.new`;
  try {
    mkdirSync(folder, { recursive: true });
    chmodSync(folder, 0o700);
    writeFileSync(join(folder, ".gitignore"), "*\n");
    try {
      writeFileSync(draft, `${PUBLIC_VARIABLE}=${publicKey}\n${PRIVATE_VARIABLE}=${privateKey}\n`, { mode: 0o600 });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new UserError(`Could not write the push keys: ${reasonOf(error)}.`, {
      where: keyFileLabel(root),
      remedy: "Mend that, or set PWA_DATA_HOME to a folder you can write to.",
    });
  }
}
