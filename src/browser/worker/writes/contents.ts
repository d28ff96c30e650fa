import { header } from "../http.ts";

const MAX_SHOWN_LENGTH = 100_000;

export interface Contents {
  values: Record<string, unknown>;
  /** For showing to the person. */
  fields: [string, string][];
  /** The name of every field that is filled in, nested ones too. */
  names: string[];
}

/** Reads a body as far as its type allows. It is only ever sent as the bytes it came as. */
export async function readContents(headers: Headers, body: Blob): Promise<Contents> {
  const type = header({ headers }, "Content-Type");
  const names: string[] = [];
  let pairs: [string, unknown][] = [];
  try {
    if (/urlencoded|multipart/.test(type)) {
      const form = await new Response(body, { headers: { "Content-Type": type } }).formData();
      pairs = [...form].map(([name, value]) => [name, typeof value === "string" ? value : value.name]);
    } else if (/json|^text|^$/.test(type) && body.size > 0) {
      pairs = [["", await body.text()]];
      const parsed = JSON.parse(`${pairs[0]?.[1]}`, (name, value) => {
        if (value !== "" && value !== null) names.push(name);
        return value;
      });
      if (parsed?.constructor === Object) pairs = Object.entries(parsed);
    }
  } catch {
    // Not what its type claims; the server will be the judge of that.
  }
  return {
    values: Object.fromEntries(pairs.filter(([name]) => name)),
    fields: pairs.map(([name, value]) => [
      name,
      (typeof value === "string" ? value : JSON.stringify(value)).slice(0, MAX_SHOWN_LENGTH),
    ]),
    names: [...names, ...pairs.filter(([, value]) => value !== "" && value !== null).map(([name]) => name)],
  };
}

export const boundaryOf = (headers: Headers): string | undefined =>
  /^multipart\/.*boundary="?([^";\s]+)/i.exec(header({ headers }, "Content-Type"))?.[1];

/** Safari has been reported to hand a worker an empty or short multipart body. A whole one has its closing line. */
export async function isCutShort(headers: Headers, body: Blob): Promise<boolean> {
  const boundary = boundaryOf(headers);
  if (!boundary) return false;
  const closing = `--${boundary}--`;
  return !(await body.slice(-2 * closing.length).text()).includes(closing);
}
