import type { Reply, RequestOptions } from "../web/client.ts";
import type { Page } from "../web/html.ts";

export interface Document extends Page {
  /** After redirects. */
  url: URL;
  reply: Reply;
  get(url: URL, options?: RequestOptions): Promise<Reply>;
}
