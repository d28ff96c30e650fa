import { CONFIG_FILE } from "../../config/paths.ts";
import { type Check, finding } from "../finding.ts";
import { inspected } from "./inspected.ts";
import type { Subject } from "./subject.ts";

export const origins: Check<Subject> = {
  name: "Other origins",
  async run(subject) {
    const { cache } = subject.config;
    const used = (await inspected(subject))?.origins;
    // A rule or an exclusion for an origin shows that the user has decided about it.
    const decided = [...cache.origins, ...cache.exclude, ...cache.routes.flatMap(({ match }) => match ?? [])];
    const missing = used?.filter(({ origin }) => !decided.some((each) => `${each}/`.startsWith(`${origin}/`)));
    const all = [...cache.origins, ...(missing ?? []).map(({ origin }) => origin)];
    const line = `"origins": [${all.map((origin) => JSON.stringify(origin)).join(", ")}]`;
    return missing?.map(({ origin, where }) =>
      finding(
        "origins.missing",
        `${where}: Styles, scripts or fonts come from ${origin}, and will be missing offline.`,
        `Under "cache" in ${CONFIG_FILE}, set ${line}, then run \`npx pwa-scaffold generate\`.`,
      ),
    );
  },
};
