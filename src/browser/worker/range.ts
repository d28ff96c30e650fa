import { header, STATUS } from "./http.ts";

/** The part of a stored whole file that a Range request asks for. */
export async function inRange(request: Request, response: Response): Promise<Response> {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header(request, "Range")) ?? [];
  if (!(first || last) || response.status !== STATUS.ok) return response;
  const whole = await response.blob();
  // "-5" means the last five bytes.
  const start = first ? Number(first) : Math.max(0, whole.size - Number(last));
  const part = whole.slice(start, first && last ? Number(last) + 1 : whole.size, whole.type);
  const range = part.size > 0 ? `${start}-${start + part.size - 1}` : "*";
  return new Response(part, {
    status: part.size > 0 ? STATUS.partialContent : STATUS.rangeNotSatisfiable,
    headers: { "Content-Range": `bytes ${range}/${whole.size}` },
  });
}
