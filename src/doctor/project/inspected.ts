import { UserError } from "../../errors.ts";
import { inspect } from "../../inspect/index.ts";
import type { Project } from "../../inspect/types.ts";
import type { Subject } from "./subject.ts";

const results = new WeakMap<Subject, Promise<Project | undefined>>();

async function tryInspect({ root, config: { app } }: Subject): Promise<Project | undefined> {
  try {
    const layouts = app.layouts.length > 0 ? app.layouts : undefined;
    return await inspect(root, { framework: app.framework, entry: app.entry, layouts });
  } catch (error) {
    // An app that inspection cannot read may still have been wired by hand.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** What the app's own code shows, read once for all the checks. */
export function inspected(subject: Subject): Promise<Project | undefined> {
  const result = results.get(subject) ?? tryInspect(subject);
  results.set(subject, result);
  return result;
}
