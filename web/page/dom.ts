/** Finding and making elements. */

export function find<T extends Element>(
  selector: string,
  type: new () => T,
  within: ParentNode = document,
): T {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** Strings among the `children` are text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, action: (self: HTMLButtonElement) => unknown) {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", () => action(made));
  return made;
}

/** Only for what the module wrote, in which the user's text is escaped. */
export function markup(html: string): DocumentFragment {
  return element("template", { innerHTML: html }).content;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
