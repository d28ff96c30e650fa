import { type IncomingHttpHeaders, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";

export interface Call {
  method?: string;
  headers?: Record<string, string | undefined>;
  body?: string;
  signal?: AbortSignal;
}

/** One request on a connection of its own, with the path as given and no redirect followed. */
export function call(origin: string, path: string, { method = "GET", headers = {}, body, signal }: Call = {}) {
  const defined = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
  return new Promise<{ status: number; headers: IncomingHttpHeaders; body: string; outcome?: string }>(
    (resolve, reject) => {
      const sent = request(origin, { path, method, headers: defined, signal, agent: false }, (res) =>
        buffer(res).then((bytes) => {
          const text = String(res.headers["content-encoding"] === "gzip" ? gunzipSync(bytes) : bytes);
          const outcome = res.headers["pwa-outcome"] as string;
          resolve({ status: res.statusCode ?? 0, headers: res.headers, body: text, outcome });
        }, reject),
      );
      sent.on("error", reject).end(body);
    },
  );
}

/** What /sw.js says of the static files. */
export const releaseAt = async (origin: string, base = "/") =>
  JSON.parse(/= (.*);/.exec((await call(origin, `${base}sw.js`)).body)?.[1] ?? "");

/** One browser's cookies, for the sites in test/sites. */
export function session(origin: string) {
  const jar = new Map<string, string>();
  const send = async (path: string, options: Call = {}) => {
    const cookie = [...jar].map((pair) => pair.join("=")).join("; ") || undefined;
    const response = await call(origin, path, { ...options, headers: { cookie, ...options.headers } });
    for (const line of response.headers["set-cookie"] ?? []) {
      const [, name = "", value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) jar.set(name, value);
      else jar.delete(name);
    }
    return response;
  };
  const token = async () => /name="csrf-token" content="([^"]+)/.exec((await send("/about")).body)?.[1];
  const submit = async (path: string, fields: Record<string, string> = {}, headers = {}) =>
    send(path, {
      method: "POST",
      headers: { "content-type": "application/x-www-form-urlencoded", "x-csrf-token": await token(), ...headers },
      body: String(new URLSearchParams({ ...fields, sent: "yes" })),
    });
  return {
    jar,
    send,
    submit,
    signIn: (username: string) => submit("/login", { username, password: "secret" }),
    stamp: async () => (await send("/pwa/viewer")).headers["pwa-viewer"] as string,
  };
}
