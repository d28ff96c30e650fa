/** Enough of an element to tell which rules apply to it. */
export interface Element {
  name: string;
  id: string | undefined;
  classes: string[];
  /** Its `style` attribute. */
  style: string;
}

export interface Rule {
  selectors: string[];
  declarations: string;
}

const MAX_VARIABLE_DEPTH = 5;

/** The rules that always apply: none inside a media query or another rule. */
export function readRules(css: string): Rule[] {
  const rules: Rule[] = [];
  const open: string[] = [];
  let from = 0;
  for (const { 0: brace, index } of css.matchAll(/[{}]/g)) {
    const text = css.slice(from, index);
    from = index + 1;
    if (brace === "{") open.push(text.slice(text.lastIndexOf(";") + 1).trim());
    else {
      const selectors = (open.pop() ?? "").split(",").map((selector) => selector.trim());
      if (open.every((outer) => outer.startsWith("@layer"))) rules.push({ selectors, declarations: text });
    }
  }
  return rules;
}

/** The custom properties of the whole page. */
export function variablesIn(rules: Rule[]): Map<string, string> {
  const global = rules.filter(({ selectors }) => selectors.some((selector) => /^(?::root|html|body)$/.test(selector)));
  const pairs = global.flatMap(({ declarations }) => [...declarations.matchAll(/(--[\w-]+)\s*:([^;!]+)/g)]);
  return new Map(pairs.map(([, name = "", value = ""]) => [name, value.trim()]));
}

export function withVariables(value: string, variables: Map<string, string>): string {
  let result = value;
  for (let depth = 0; depth < MAX_VARIABLE_DEPTH && result.length < 1000; depth++) {
    result = result.replace(
      /var\(\s*(--[\w-]+)\s*(?:,([^()]*))?\)/g,
      (_, name, fallback) => variables.get(name) ?? fallback ?? "1",
    );
  }
  return result;
}

/** Undefined unless the selector surely matches, which one with a state or an ancestor may not. */
function specificity(selector: string, { name, id, classes }: Element): number | undefined {
  const own = selector.replace(/^(?:html|body)[\s>]+/, "");
  if (!/^[\w.#-]+$/.test(own)) return undefined;
  const weights = new Map([[name, 1], [`#${id}`, 100], ...classes.map((each) => [`.${each}`, 10] as const)]);
  const parts = own.split(/(?=[.#])/).map((part) => weights.get(part) ?? Number.NaN);
  return parts.reduce((sum, weight) => sum + weight) || undefined;
}

/** The background that wins the cascade, as written. */
export function backgroundOf(element: Element, rules: Rule[]): string | undefined {
  const matching = rules.flatMap(({ selectors, declarations }) =>
    selectors.flatMap((selector) => specificity(selector, element) ?? []).map((weight) => ({ weight, declarations })),
  );
  const values = [...matching, { weight: 1e3, declarations: element.style }].flatMap(({ weight, declarations }) =>
    [...declarations.matchAll(/(?<![\w-])background(?:-color)?\s*:([^;!]+)(!)?/gi)].map(
      ([, value = "", important]) => ({
        value: value.trim(),
        weight: weight + (important ? 1e4 : 0),
      }),
    ),
  );
  return values.sort((a, b) => a.weight - b.weight).at(-1)?.value;
}
