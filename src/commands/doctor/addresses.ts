import { isLoopback, isWebUrl, parseUrl, withoutPassword } from "../../doctor/web/urls.ts";
import { UserError } from "../../errors.ts";
import { PROGRAM } from "../terminal/shell.ts";

export const EXAMPLE = `${PROGRAM} doctor http://localhost:3000`;

/** The worker keeps 50 pages, so a longer tour would push out its own first ones. */
const MAX_PAGES = 40;

/** A bare host is taken as a browser's address bar would take it. */
export function siteUrl(typed: string): URL {
  const bare = typed.includes("://") || /^[./]/.test(typed) ? undefined : parseUrl(`http://${typed}`);
  const url = bare && !isLoopback(bare) && !bare.port ? parseUrl(`https://${typed}`) : (bare ?? parseUrl(typed));
  if (url && isWebUrl(url)) return url;
  const remedy = `Give a site's address, as in \`${EXAMPLE}\`. For a project's folder, use --cwd.`;
  throw new UserError(`"${typed}" is not an http or https URL.`, { remedy, exitCode: 2 });
}

/** Each is read as a link on the site's page would be. */
export function pageUrls(site: URL, typed: string[]): URL[] {
  if (typed.length > MAX_PAGES) {
    throw new UserError(`${typed.length} pages are named, and the limit is ${MAX_PAGES}.`, {
      remedy: "Name one page of each kind, or run the command more than once.",
      exitCode: 2,
    });
  }
  return typed.map((page) => {
    const url = parseUrl(page, site);
    if (url && isWebUrl(url) && url.origin === site.origin) return withoutPassword(url);
    throw new UserError(`"${page.replace(/\/\/[^/]*@/, "//")}" is not a page of ${site.origin}.`, {
      remedy: `Name pages by their paths, as in \`${EXAMPLE} /notes /about\`.`,
      exitCode: 2,
    });
  });
}
