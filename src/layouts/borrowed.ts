import { defaultLayout } from "./default-layout.ts";
import type { Template } from "./syntax/index.ts";
import type { TemplateSet } from "./template-set.ts";

const namesIn = ({ tokens }: Template): string[] => tokens.flatMap((token) => ("names" in token ? token.names : []));

/** The layouts and partials that an app's templates take from elsewhere in the project, such as a sibling package. */
export function borrowedTemplates(own: TemplateSet, everywhere: TemplateSet, codes: string[]): string[] {
  const layout = defaultLayout(own, codes) ? undefined : defaultLayout(everywhere, codes);
  const borrowed = new Set(layout ? [layout] : []);
  for (const file of own.paths.flatMap((path) => own.get(path) ?? [])) {
    const missing = namesIn(file).filter((name) => own.resolve(file, [name]).length === 0);
    for (const found of everywhere.resolve(file, missing)) borrowed.add(found);
  }
  for (const file of borrowed) for (const found of everywhere.resolve(file, namesIn(file))) borrowed.add(found);
  return [...borrowed].map(({ path }) => path).filter((path) => !own.paths.includes(path));
}
