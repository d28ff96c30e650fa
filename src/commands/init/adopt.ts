import { mapManifestUrls } from "../../assets/manifest-urls.ts";
import { APP_ORIGIN, staticFile } from "../../assets/static-file.ts";
import { findFaults } from "../../config/explain.ts";
import { MAX_JSON_BYTES, parseJsonc } from "../../config/jsonc.ts";
import type { Config } from "../../config/types.ts";
import { underBase } from "../../config/urls.ts";
import { type Problem, UserError } from "../../errors.ts";
import { readProjectFile } from "../../files/disk.ts";
import { decodeText } from "../../files/encoding.ts";
import type { Project } from "../../inspect/types.ts";

type Members = Partial<Config["manifest"]>;
type Icon = NonNullable<Members["icons"]>[number];

export interface Adopted {
  members: Members;
  /** The project files of its best icons. */
  logo?: string;
  maskable?: string;
  warnings: Problem[];
}

function readMembers(root: string, file: string | undefined): Record<string, unknown> | undefined {
  try {
    const bytes = file && readProjectFile(root, file, MAX_JSON_BYTES);
    const text = bytes && decodeText(bytes).text;
    // A template's URLs are known only once the app has rendered it.
    if (!text || /"(id|start_url|scope|src|url)"\s*:\s*"[^"]*(\{[{%]|<%)/.test(text)) return undefined;
    const { value } = parseJsonc(text, file);
    return value && typeof value === "object" && !Array.isArray(value) ? { ...value } : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Browsers ignore a member or list item that is invalid, so leaving those out changes nothing. */
function dropInvalid(members: Record<string, unknown>, where: string): Problem[] {
  const warnings: Problem[] = [];
  const firstFault = () =>
    findFaults({ manifest: { name: "App", ...members } }).find(({ path }) => path[0] === "manifest");
  for (let fault = firstFault(); fault; fault = firstFault()) {
    const [, key = "", index] = fault.path;
    const member = members[key];
    if (Array.isArray(member) && typeof index === "number") member.splice(index, 1);
    else delete members[key];
    if (member !== "") warnings.push({ message: `${fault.message} It was left out.`, where });
  }
  return warnings;
}

const widthOf = ({ src, sizes = "" }: Icon): number =>
  /\.svg(\?|$)/i.test(src) ? 1e6 : Math.max(0, ...(sizes.match(/\d+/g) ?? []).map(Number));

/**
 * The values of the manifest that the app already links. It moves to another URL, so relative URLs are resolved,
 * and the identity that browsers derived from them is written down: installed copies then stay the same app.
 */
export function adoptManifest(root: string, project: Project, base: string): Adopted {
  const found = project.found.manifest;
  if (!found) return { members: {}, warnings: [] };
  const raw = readMembers(root, found.file);
  if (!raw) {
    const message = "The app links a manifest that cannot be read as JSON from a file, so its values were not adopted.";
    const remedy = 'Copy its members into pwa.config.json. Set "id" to its id or start_url, to keep installed copies.';
    return { members: {}, warnings: [{ message, where: found.file ?? found.url, remedy }] };
  }
  delete raw.$schema;
  const warnings = dropInvalid(raw, found.file ?? found.url);
  const link = found.url.startsWith("/") ? underBase(base, found.url) : found.url;
  const location = URL.canParse(link, APP_ORIGIN) ? new URL(link, APP_ORIGIN + base) : new URL(base, APP_ORIGIN);
  const members = mapManifestUrls(raw as Members, (url) =>
    URL.canParse(url, location.href) ? new URL(url, location).href.replace(APP_ORIGIN, "") : url,
  );
  members.id ??= members.start_url?.replace(/#.*/, "");

  const pathOf = (url: string): string => new URL(url, APP_ORIGIN).pathname;
  if (members.scope && !pathOf(members.start_url ?? base).startsWith(pathOf(members.scope))) delete members.scope;
  const inScope = (url: string): boolean => pathOf(url).startsWith(pathOf(members.scope ?? base));
  members.shortcuts &&= members.shortcuts.filter(({ url }) => inScope(url));
  if (members.share_target && !inScope(members.share_target.action)) delete members.share_target;

  const best = (purpose: string): string | undefined =>
    (members.icons ?? [])
      .filter((icon) => String(icon.purpose ?? "any").includes(purpose))
      .sort((a, b) => widthOf(b) - widthOf(a))
      .map(({ src }) => staticFile(root, { base, static: project.static }, src))
      .find(Boolean);
  const maskable = best("maskable");
  return { members, logo: best("any") ?? maskable, maskable, warnings };
}
