/** What the browser tests share: a watched page, its downloads, and the command to compare with. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { launch, serve } from "./site.js";

const [site, browser] = await Promise.all([serve(), launch()]);
after(() => browser.close());

export const address = (hash: string) => `${site}index.html${hash}`;

export function link(model: string, ...pairs: [string, string][]): string {
  return `#${new URLSearchParams([["model", model], ...pairs]).toString()}`;
}

/** A test of the page at `hash`. It also fails on any error, dialog or request to another site. */
export function visit(
  name: string,
  hash: string,
  body: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const page = await browser.newPage({
      viewport: { width: 1400, height: 900 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    // A busy machine is no failure.
    page.setDefaultTimeout(120_000);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => {
      faults.push(dialog.message());
      void dialog.dismiss();
    });
    page.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(site))
        faults.push(request.url());
    });
    try {
      await page.goto(address(hash));
      await body(page);
    } finally {
      await page.close();
    }
    assert.deepEqual(faults, []);
  });
}

/** Waits until the part of the page with this `id` is in `state`. */
export const reach = (page: Page, id: string, state = "done") =>
  page.locator(`#${id}[data-state="${state}"]`).waitFor({ state: "attached" });

export const see = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();

export const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

/** Presses the button called `name` within `selector`, and gives the file that it saves. */
export async function saved(page: Page, selector: string, name: string): Promise<string> {
  const button = page.locator(selector).getByRole("button", { name, exact: true }).first();
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFile(await download.path(), "utf8");
}

export function dmap(words: string[], input = ""): string {
  const binary = process.env.DMAP;
  assert.ok(binary, "DMAP must name the dmap command");
  return execFileSync(binary, words, {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
}

/** Equal but for the last digits of numbers, since WebAssembly has no fused multiply-add. */
export function assertClose(actual: unknown, expected: unknown, path = ""): void {
  if (typeof actual === "number" && typeof expected === "number") {
    const tolerance = 1e-7 * Math.max(1, Math.abs(expected));
    assert.ok(Math.abs(actual - expected) <= tolerance, `${path}: ${actual} is not ${expected}`);
  } else if (actual instanceof Object && expected instanceof Object) {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), path);
    const values: unknown[] = Object.values(actual);
    Object.entries(expected).forEach(([key, value], at) => {
      assertClose(values[at], value, `${path}.${key}`);
    });
  } else {
    assert.equal(actual, expected, path);
  }
}
