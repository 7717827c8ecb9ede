/** Taking things away from the page: files and the clipboard. */

import { element } from "./dom.js";

const CONFIRMATION_MS = 1500;
/** Some browsers read the file only once the user has chosen where it goes. */
const DOWNLOAD_MS = 60_000;

export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** The `button` says how it went. */
export async function copy(text: string, button: HTMLElement): Promise<void> {
  const label = (button.dataset.label ??= button.textContent);
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = label), CONFIRMATION_MS);
  } catch {
    // There is no clipboard over plain HTTP.
    prompt("Copy this:", text);
  }
}
