import type { WriteFlags } from "../context.ts";

export interface IconsFlags extends WriteFlags {
  out?: string;
  url?: string;
  maskable?: string;
  background?: string;
  splash?: boolean;
}
