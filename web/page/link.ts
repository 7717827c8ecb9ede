/** The part of an address after `#`, which holds a model and never reaches the server. */

export interface Link {
  /** A built-in name, or the text of a model. */
  model: string;
  vary: string[];
  set: string[];
  explore: boolean;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll("+", " "));
  } catch {
    throw new Error("its text is not URL-encoded, or was cut short");
  }
}

export function parseLink(hash: string): Link {
  const link: Link = { model: "", vary: [], set: [], explore: false };
  for (const pair of hash.replace(/^#/, "").split("&").filter(Boolean)) {
    const [key = "", ...rest] = pair.split("=").map(decoded);
    const value = rest.join("=");
    if (key === "model") link.model = value;
    else if (key === "vary" || key === "set") link[key].push(value);
    else if (key === "view") link.explore = value === "explore";
    else throw new Error(`\`${key.slice(0, 40)}\` is not one of model, vary, set and view`);
  }
  if (!link.model.trim()) throw new Error("it holds no model");
  return link;
}

export function formatLink({ model, vary, set, explore }: Link): string {
  const pairs = new URLSearchParams({ model });
  for (const range of vary) pairs.append("vary", range);
  for (const value of set) pairs.append("set", value);
  if (explore) pairs.append("view", "explore");
  return `#${pairs.toString()}`;
}
