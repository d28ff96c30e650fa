import { lineNumber } from "../edits/lines.ts";
import type { Problem } from "../errors.ts";
import type { FileReader } from "../files/types.ts";
import { groupBy } from "../lists.ts";
import { checkPolicies } from "./csp.ts";
import { ExistingTags, sourceOf, type TagItem } from "./existing.ts";
import type { Head } from "./head.ts";
import type { Template } from "./syntax/index.ts";
import { attribute } from "./tags.ts";

function problemsWith(files: FileReader, item: TagItem, hasNonce: boolean): Problem[] {
  const policy = attribute(item.token, "content")
    .replace(/&#(?:39|x27);|&apos;/g, "'")
    .replace(/\s+/g, " ");
  // Our script tag carries the page's nonce, so a policy that takes nonces lets it through.
  const allowed = hasNonce && policy.includes("'nonce-") ? "script-src-elem 'self'; " : "";
  const readable = policy.replace(/'nonce-[^']*'/g, "'nonce-page'");
  const { path } = item.file;
  // The tag was found in the template less our block, which may be there by now.
  const text = files.read(path) ?? "";
  const where = `${path}:${lineNumber(text, Math.max(0, text.indexOf(sourceOf(item))))}`;
  const found = checkPolicies([{ path, code: `Content-Security-Policy: "${allowed}${readable}"` }]);
  return [...found.blockers, ...found.warnings].map((problem) => ({ ...problem, where }));
}

/** What the policies in the pages' `<meta>` tags would block, whether they are in a layout or in a partial. */
export function metaPolicyProblems(files: FileReader, layouts: Template[], heads: Head[]): Problem[] {
  const byFile = groupBy(heads, ({ page }) => page.files);
  const problems = layouts.flatMap((layout) => {
    const existing = new ExistingTags(byFile.get(layout) ?? []);
    const policies = existing.having("content-security-policy");
    return policies.flatMap((item) => problemsWith(files, item, existing.nonceFor(layout) !== undefined));
  });
  return [...new Map(problems.map((problem) => [`${problem.where} ${problem.message}`, problem])).values()];
}
