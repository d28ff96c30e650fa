import { Parser } from "htmlparser2";
import { decodeText } from "../files/encoding.ts";
import type { Size } from "./pixels.ts";

/** What draws a still picture. Scripts, animation (which can set a link) and embedded HTML are not here. */
const DRAWING = new Set(
  `svg g defs symbol use switch path rect circle ellipse line polyline polygon image text tspan textPath style
   linearGradient radialGradient stop pattern clipPath mask marker filter`.split(/\s+/),
);
const isDrawing = (name: string): boolean => DRAWING.has(name) || /^fe[A-Z][A-Za-z]+$/.test(name);
const SELF_CONTAINED = /^\s*(?:#|data:(?:image\/(?:png|jpe?g|gif|webp)|font\/[\w-]+)[;,])/i;
const MAX_ENTITY_GROWTH = 5_000_000;
const PIXELS_PER: Record<string, number> = { "": 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };

export interface CleanSvg {
  /** Undefined if the file gives neither a viewBox nor a width and height. */
  size: Size | undefined;
  hasText: boolean;
  /** Whether a script or a reference to another file was left out. */
  stripped: boolean;
  /** UTF-8. With no size it fills whatever shows it. */
  source(size?: Size): Buffer;
}

const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const attributeText = (attributes: Record<string, string>): string =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escapeXml(value)}"`)
    .join("");

/** Illustrator declares namespaces and styles as entities. One pass only, and never an external one. */
function expandEntities(text: string): string {
  const declared = [...text.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g)];
  const values = new Map(declared.map(([, name, double, single]) => [name, double ?? single ?? ""]));
  let growth = 0;
  return text.replace(/&([\w.-]+);/g, (reference, name: string) => {
    growth += values.get(name)?.length ?? 0;
    if (growth > MAX_ENTITY_GROWTH) throw new Error(`its entities add over ${MAX_ENTITY_GROWTH / 1e6} MB, the limit`);
    return values.get(name) ?? reference;
  });
}

function withoutExternalCss(css: string): string {
  // An escape can spell "url", so letters are unescaped first; escapes of anything else are harmless.
  const plain = css.replace(/\\(?:([\da-f]{1,6})\s?|([^\da-f]))/gi, (whole, hex?: string, literal?: string) => {
    const char = literal ?? String.fromCharCode(Math.min(Number.parseInt(hex ?? "0", 16), 0xffff));
    return /[a-z-]/i.test(char) ? char : whole;
  });
  const safe = plain
    .replace(/@import(?:"[^"]*"|'[^']*'|\([^)]*\)|[^;])*;?/gi, " ")
    .replace(/(?:image-set|image|src)\(/gi, "none(")
    .replace(/url\(\s*["']?([^)]*)\)?/gi, (whole, target: string) =>
      SELF_CONTAINED.test(target) && !target.includes("(") ? whole : "none",
    );
  return safe === plain ? css : safe;
}

function lengthOf(value = ""): number {
  const [, number, unit = ""] = /^\s*([\d.]+(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i.exec(value) ?? [];
  return Number(number) * (PIXELS_PER[unit.toLowerCase()] ?? Number.NaN);
}

function frame({ width, height, viewBox, ...rest }: Record<string, string>): [Size | undefined, typeof rest] {
  const [, , boxWidth = 0, boxHeight = 0] = (viewBox ?? "")
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (viewBox && boxWidth > 0 && boxHeight > 0)
    return [
      { width: boxWidth, height: boxHeight },
      { ...rest, viewBox },
    ];
  const size = { width: lengthOf(width), height: lengthOf(height) };
  if (!(size.width > 0 && size.height > 0)) return [undefined, rest];
  return [size, { ...rest, viewBox: `0 0 ${size.width} ${size.height}` }];
}

/** Rebuilds an SVG from what it draws, so that nothing in it can run or load, here or in a visitor's browser. */
export function cleanSvg(bytes: Buffer, viewBox?: string): CleanSvg {
  const open: (string | undefined)[] = [];
  let root: Record<string, string> | undefined;
  let [body, css, prefix] = ["", "", ""];
  let [hasText, stripped, finished] = [false, false, false];

  const safeCss = (text: string): string => {
    const safe = withoutExternalCss(text);
    stripped ||= safe !== text;
    return safe;
  };
  const safeAttributes = (attributes: Record<string, string>): Record<string, string> => {
    const kept: Record<string, string> = {};
    for (const [name, value] of Object.entries(attributes)) {
      const isLink = /(?:^|:)href$/.test(name);
      if (/^on/i.test(name) || (isLink && !SELF_CONTAINED.test(value))) stripped = true;
      else if (isLink) kept.href = value;
      else if (/^(?!xmlns)(?:xml:space|[a-z][\w-]*)$/i.test(name)) kept[name] = safeCss(value);
    }
    return kept;
  };

  const handlers = {
    onopentag(tag: string, attributes: Record<string, string>): void {
      if (!root) {
        prefix = tag.slice(0, tag.indexOf(":") + 1);
        root = safeAttributes(attributes);
        open.push("svg");
        return;
      }
      const local = tag.startsWith(prefix) ? tag.slice(prefix.length) : tag;
      const name = local === "a" ? "g" : local;
      const kept = !finished && open.at(-1) !== undefined && open.at(-1) !== "style" && isDrawing(name);
      open.push(kept ? name : undefined);
      stripped ||= name === "script";
      hasText ||= kept && name === "text";
      if (kept) body += `<${name}${attributeText(safeAttributes(attributes))}>`;
    },
    ontext(text: string): void {
      const parent = open.at(-1) ?? "";
      if (parent === "style") css += text;
      else if (/^(?:text|tspan|textPath)$/.test(parent)) body += escapeXml(text);
    },
    onclosetag(): void {
      const name = open.pop();
      if (name === "style") [body, css] = [body + escapeXml(safeCss(css)), ""];
      if (name) body += `</${name}>`;
      finished ||= open.length === 0;
    },
  };
  // Never ended: that would close the open tags of a file that was cut short.
  new Parser(handlers, { xmlMode: true }).write(expandEntities(decodeText(bytes).text));
  if (!root || !finished) throw new Error("it ends before </svg>");

  const [size, attributes] = frame(viewBox ? { ...root, viewBox } : root);
  const source = (pixels?: Size): Buffer => {
    const sized = pixels ? { ...attributes, width: `${pixels.width}`, height: `${pixels.height}` } : attributes;
    return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg"${attributeText(sized)}>${body}\n`);
  };
  return { size, hasText, stripped, source };
}
