import { createHash } from "node:crypto";

// Reads a body as it goes by, into what it says rather than how it was spelled. Files are hashed, never held.

export interface Field {
  name: string;
  /** The value, or the digest of a long one. */
  value: string;
  /** Whether it holds a temporary id, which the worker may yet replace. */
  temporary: boolean;
}

export interface BodyReader {
  add(bytes: Buffer): void;
  /** Undefined if the body is too large to take apart. */
  end(): Field[] | undefined;
}

export const TEMPORARY_ID = /(?<!\d)8\d{15}(?!\d)/;
const MAX_TEXT = 1_048_576;
const MAX_PARTS = 10_000;

const textField = (name: string, value: string): Field => ({ name, value, temporary: TEMPORARY_ID.test(value) });

export function formFields(text: string): Field[] {
  return Array.from(new URLSearchParams(text)).map(([name, value]) => textField(name, value));
}

function jsonFields(value: unknown, path: string): Field[] {
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  if (members.length === 0) return [textField(path, JSON.stringify(value))];
  return members.flatMap(([key, member]) => jsonFields(member, `${path}/${key}`));
}

/** Hashes all that it is given, and keeps the start. */
function newPiece() {
  const hash = createHash("sha256");
  const kept: Buffer[] = [];
  let size = 0;
  return {
    add(bytes: Buffer): void {
      hash.update(bytes);
      if (size < MAX_TEXT) kept.push(Buffer.from(bytes.subarray(0, MAX_TEXT - size)));
      size += bytes.length;
    },
    end: () => ({ digest: hash.digest("hex"), start: Buffer.concat(kept).toString(), whole: size <= MAX_TEXT }),
  };
}

function multipartReader(boundary: string): BodyReader {
  const divider = Buffer.from(`--${boundary}`);
  const fields: Field[] = [];
  let part = newPiece();
  let unread: Buffer = Buffer.alloc(0);

  function endPart(): void {
    const { digest, start } = part.end();
    const head = start.split("\r\n\r\n", 1)[0] ?? "";
    const name = /\bname="?([^"\r\n;]*)/i.exec(head)?.[1];
    if (name !== undefined) fields.push({ name, value: digest, temporary: TEMPORARY_ID.test(start) });
    part = newPiece();
  }

  return {
    add(bytes) {
      if (fields.length > MAX_PARTS) return;
      unread = Buffer.concat([unread, bytes]);
      for (let at = unread.indexOf(divider); at >= 0; at = unread.indexOf(divider)) {
        part.add(unread.subarray(0, at));
        endPart();
        unread = unread.subarray(at + divider.length);
      }
      // The rest may be the start of a divider.
      const certain = Math.max(unread.length - divider.length, 0);
      part.add(unread.subarray(0, certain));
      unread = unread.subarray(certain);
    },
    end: () => (fields.length > MAX_PARTS ? undefined : fields),
  };
}

export function bodyReader(contentType: string): BodyReader {
  const boundary = /^multipart\/.*\bboundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary) return multipartReader(boundary);
  const piece = newPiece();
  return {
    add: piece.add,
    end() {
      const { digest, start, whole } = piece.end();
      const opaque = [{ name: "", value: digest, temporary: TEMPORARY_ID.test(start) }];
      if (!whole) return /json|urlencoded/i.test(contentType) ? undefined : opaque;
      try {
        // Scripts often send JSON under another type.
        return jsonFields(JSON.parse(start), "");
      } catch {
        return /urlencoded/i.test(contentType) ? formFields(start) : opaque;
      }
    },
  };
}
