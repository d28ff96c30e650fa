import { isUtf8 } from "node:buffer";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** A file's text, with what it takes to write the same bytes back. Line ends are left as they are. */
export interface DecodedText {
  text: string;
  encoding: Encoding;
  bom: boolean;
}

// Bytes 0x80 to 0x9F. Some Node releases decode Windows-1252 as Latin-1, and none can encode it.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function detect(bytes: Buffer): Encoding {
  const [first, second] = bytes;
  if (bytes.length > 0 && bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  }
  // Any bytes survive a trip through Windows-1252, so other legacy code pages are preserved too.
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === "utf-16be") return Buffer.from(bytes).swap16().toString("utf16le");
  if (encoding !== "windows-1252") return bytes.toString(encoding);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** The one place where users' files become text. */
export function decodeText(bytes: Buffer): DecodedText {
  const encoding = detect(bytes);
  const text = decodeAs(bytes, encoding);
  const bom = text.startsWith("\ufeff");
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const DECLARED = /(?:<meta\b[^>]*charset\s*=\s*["']?|^#.*coding[:=]\s*)([\w-]+)/im;

function inDeclaredEncoding(bytes: Buffer, label: string): string | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    if (decoder.encoding === "windows-1252") return decodeAs(bytes, "windows-1252");
    return decoder.encoding.startsWith("utf-") ? undefined : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * The text as its author meant it, for reading only: unlike `decodeText`'s, it cannot be written back.
 * `guessed`: nothing says which code page it is in, so letters beyond ASCII may be the wrong ones.
 */
export function readableText(bytes: Buffer): { text: string; guessed: boolean } {
  const { text, encoding } = decodeText(bytes);
  if (encoding !== "windows-1252") return { text, guessed: false };
  const label = DECLARED.exec(text.slice(0, 2048))?.[1];
  const declared = label && inDeclaredEncoding(bytes, label);
  if (declared) return { text: declared, guessed: false };

  // UTF-8 with a few bytes pasted in from elsewhere. Legacy text makes valid sequences only now and then.
  const raw = bytes.toString("latin1");
  const beyondAscii = (part: string): number => part.replace(/[^\x80-\xff]+/g, "").length;
  if (beyondAscii(raw.replace(UTF8_SEQUENCE, "")) * 3 > beyondAscii(raw)) return { text, guessed: true };
  const mended = raw.replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\x9f]`, "g"), (part) =>
    decodeAs(Buffer.from(part, "latin1"), part.length > 1 ? "utf-8" : "windows-1252"),
  );
  return { text: mended.replace(/^\ufeff/, ""), guessed: false };
}

/** The inverse of `decodeText`. Text added to a Windows-1252 file must be escaped to ASCII first. */
export function encodeText({ text, encoding, bom }: DecodedText): Buffer {
  const whole = bom ? `\ufeff${text}` : text;
  if (encoding === "utf-16be") return Buffer.from(whole, "utf16le").swap16();
  if (encoding !== "windows-1252") return Buffer.from(whole, encoding);
  const narrowed = whole.replace(/[\u0100-\uffff]/g, (char) => {
    const index = WINDOWS_1252.indexOf(char);
    if (index < 0) throw new RangeError(`Windows-1252 has no ${JSON.stringify(char)}`);
    return String.fromCharCode(0x80 + index);
  });
  return Buffer.from(narrowed, "latin1");
}
