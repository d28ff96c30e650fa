export const tidy = (text: string): string | undefined => text.replace(/\s+/g, " ").trim() || undefined;

/** The value that most pages agree on; the earliest wins a tie. */
export function commonest(values: (string | undefined)[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The view that `url_for("name")` or `{% url "name" %}` stands for. */
export const viewNamed = (code: string): string | undefined =>
  /(?:\burl(?:_for)?\(\s*|\{%\s*url\s+)["']([\w.:-]+)/.exec(code)?.[1];
