import type { IncomingMessage } from "node:http";
import { bodyReader, type Field, formFields } from "./outbox-fields.ts";

/** What a request says in its query and body. Undefined where that cannot be told. */
export interface WatchedBody {
  /** If all of it has arrived by now. */
  soFar(): Field[] | undefined;
  /** Reads the rest, so it is only for a request that the app will not get. */
  readAll(): Promise<Field[] | undefined>;
}

/** Watches the bytes as Node hands them to the stream, so the app reads them when and how it would have. */
export function watchBody(req: IncomingMessage): WatchedBody | undefined {
  if (req.readableDidRead || req.readableEncoding) return undefined;
  const reader = bodyReader(req.headers["content-type"] ?? "");
  const query = formFields(/\?(.*)/.exec(req.url ?? "")?.[1] ?? "");
  let fields: Field[] | undefined;
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });

  function see(chunk: Buffer | string | null): void {
    if (chunk === null) {
      fields = reader.end()?.concat(query);
      req.push = push;
      finish();
    } else reader.add(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
  }

  const push = req.push;
  req.push = (chunk, encoding) => {
    see(chunk);
    return push.call(req, chunk, encoding);
  };
  req.once("close", finish);
  // Something ahead of us took its time, and bytes are already waiting.
  if (req.readableLength > 0) {
    const waiting: Buffer = req.read(req.readableLength);
    req.unshift(waiting);
    see(waiting);
    if (req.complete) see(null);
  }

  return {
    soFar: () => fields,
    async readAll() {
      req.resume();
      await finished;
      return fields;
    },
  };
}
