import type { HeadTag } from "../edits/types.ts";
import { decodeText } from "../files/encoding.ts";
import { APPLE_SCREENS } from "./devices.ts";

/** Raise this when the same inputs would give a different picture, not just other bytes: every project then redraws. */
export const ICONS_VERSION = 2;

export type IconSpec =
  | { kind: "any" | "maskable" | "monochrome" | "touch"; file: string; size: number }
  | { kind: "ico"; file: string; sizes: number[] }
  | { kind: "svg"; file: string }
  | { kind: "launch"; file: string; width: number; height: number; media: string };

export interface ManifestIcon {
  src: string;
  sizes: string;
  type: string;
  purpose?: "maskable" | "monochrome";
}

function launchImages(): IconSpec[] {
  return APPLE_SCREENS.flatMap((screen) =>
    ["portrait", "landscape"].map((orientation) => {
      const [short, long] = [screen.width * screen.scale, screen.height * screen.scale];
      const [width, height] = orientation === "portrait" ? [short, long] : [long, short];
      // iOS reports the upright width and height whichever way the device is held.
      const media =
        `(device-width: ${screen.width}px) and (device-height: ${screen.height}px) and ` +
        `(-webkit-device-pixel-ratio: ${screen.scale}) and (orientation: ${orientation})`;
      return { kind: "launch", file: `launch-${width}x${height}.png`, width, height, media };
    }),
  );
}

/** The one list that files, tags and manifest entries all come from. */
export function iconList({ vector, splash }: { vector: boolean; splash: boolean }): IconSpec[] {
  return [
    ...[48, 72, 96, 144, 192, 512].map((size) => ({ kind: "any" as const, file: `icon-${size}.png`, size })),
    ...[192, 512].map((size) => ({ kind: "maskable" as const, file: `maskable-${size}.png`, size })),
    ...[96, 512].map((size) => ({ kind: "monochrome" as const, file: `monochrome-${size}.png`, size })),
    { kind: "touch", file: "apple-touch-icon.png", size: 180 },
    { kind: "ico", file: "favicon.ico", sizes: [16, 32] },
    ...(vector ? [{ kind: "svg" as const, file: "favicon.svg" }] : []),
    ...(splash ? launchImages() : []),
  ];
}

const urlOf = (icon: IconSpec, iconsUrl: string): string => `${iconsUrl.replace(/\/$/, "")}/${icon.file}`;

function linkAttributes(icon: IconSpec, href: string): HeadTag["attributes"] | undefined {
  switch (icon.kind) {
    // Without a size on the ICO, Chromium prefers it to the SVG.
    case "ico":
      return { rel: "icon", href, sizes: "32x32" };
    case "svg":
      return { rel: "icon", href, type: "image/svg+xml" };
    case "touch":
      return { rel: "apple-touch-icon", href };
    case "launch":
      return { rel: "apple-touch-startup-image", href, media: icon.media };
    default:
      return undefined;
  }
}

export function iconTags(list: IconSpec[], iconsUrl: string): HeadTag[] {
  const tags = list.flatMap((icon): HeadTag[] => {
    const attributes = linkAttributes(icon, urlOf(icon, iconsUrl));
    return attributes ? [{ name: "link", attributes }] : [];
  });
  if (!list.some((icon) => icon.kind === "launch")) return tags;
  // iOS ignores launch images without this tag, whatever the manifest says.
  return [...tags, { name: "meta", attributes: { name: "apple-mobile-web-app-capable", content: "yes" } }];
}

export function manifestIcons(list: IconSpec[], iconsUrl: string): ManifestIcon[] {
  return list.flatMap((icon) => {
    if (icon.kind !== "any" && icon.kind !== "maskable" && icon.kind !== "monochrome") return [];
    const entry = { src: urlOf(icon, iconsUrl), sizes: `${icon.size}x${icon.size}`, type: "image/png" };
    return [icon.kind === "any" ? entry : { ...entry, purpose: icon.kind }];
  });
}

/** The name of the first element of an XML or HTML document, without its namespace prefix. */
export function rootElement(bytes: Buffer): string | undefined {
  const { text } = decodeText(bytes.subarray(0, 65_536));
  const prologue = /\s+|<\?.*?\?>|<!--.*?-->|<!doctype[^>[]*(?:\[.*?\]\s*)?>/isy;
  let end = 0;
  while (prologue.test(text)) end = prologue.lastIndex;
  return /^(?:ï»¿)?<(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(end))?.[1]?.toLowerCase();
}

/** Whether a logo is an SVG, by its content. The placeholder also counts as one. */
export const isVector = (bytes: Buffer): boolean => rootElement(bytes) === "svg";
