/** A write about to leave. Tokens and ids are replaced in this, never in what is stored. */
export interface Draft {
  url: string;
  headers: Headers;
  body: Blob;
}

/** Leaves every other byte as it is, so it is safe in an upload. */
export async function replaceInBody(draft: Draft, from: string, to: string): Promise<void> {
  // One character for each byte, so positions in the text are positions in the body.
  const pieces = new TextDecoder("latin1").decode(await draft.body.arrayBuffer()).split(from);
  let start = 0;
  const parts = pieces.flatMap((piece) => {
    const part = draft.body.slice(start, start + piece.length);
    start += piece.length + from.length;
    return [to, part];
  });
  draft.body = new Blob(parts.slice(1));
}
