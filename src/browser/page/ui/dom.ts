/** Children go in as text, never as markup. `part` lets the app's CSS reach the element. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  part: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (part) made.setAttribute("part", part);
  made.append(...children);
  return made;
}

export const button = (label: string, onclick: () => unknown, part = "button"): HTMLButtonElement =>
  Object.assign(element("button", part, label), { type: "button", onclick });
