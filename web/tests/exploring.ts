/** Sliders, zooming and choosing an orbit, by pointer and by keyboard. */

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { assertClose, dmap, link, reach, saved, see, visit } from "./harness.js";

const LOGISTIC = link("logistic", ["vary", "r=2.8..4"], ["view", "explore"]);

const valueOf = async (page: Page, name: string) =>
  Number(await page.getByLabel(`Value of ${name}`).inputValue());

/** The centre of an element. */
async function centre(page: Page, selector: string, text?: string) {
  const all = page.locator(selector);
  const box = await (text ? all.getByText(text, { exact: true }) : all).last().boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

async function drag(page: Page, from: { x: number; y: number }, to: { x: number; y: number }) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

const rows = (csv: string) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(parseFloat));

/** The first and the last value of the parameter in the diagram's data. */
async function extent(page: Page): Promise<number[]> {
  await reach(page, "diagram");
  const values = rows(await saved(page, "#diagram .files", "CSV")).map(([value = NaN]) => value);
  return [values[0] ?? NaN, values.at(-1) ?? NaN];
}

function assertNear(actual: number | undefined, expected: number): void {
  assert.ok(Math.abs((actual ?? NaN) - expected) < 0.01, `${String(actual)} is not ${expected}`);
}

visit("the orbit diagram is clicked and dragged where its axis says", LOGISTIC, async (page) => {
  await reach(page, "diagram");
  await see(page, "#portrait svg text", "period 2");
  const { y } = await centre(page, "#diagram .marker");
  const at = async (tick: string) => ({
    x: (await centre(page, "#diagram svg", tick)).x,
    y: y - 60,
  });
  const [low, high] = [await at("3.0"), await at("4.0")];
  const along = (r: number) => ({ x: low.x + (r - 3) * (high.x - low.x), y: low.y });

  await page.mouse.click(along(3.5).x, low.y);
  await see(page, "#portrait svg text", "period 4");
  const r = await valueOf(page, "r");
  assertNear(r, 3.5);
  assertClose(
    rows(await saved(page, "#portrait .files", "CSV")),
    rows(dmap(["orbit", "logistic", `--set=r=${r}`, "--steps=5000", "--format=csv"])),
  );

  await drag(page, along(3.9), along(3.8));
  const [first, last] = await extent(page);
  assertNear(first, 3.8);
  assertNear(last, 3.9);
  await page.getByRole("slider", { name: "r" }).fill("175");
  await see(page, "#portrait svg text", "period 3");
});

visit("all of that works by keyboard", LOGISTIC, async (page) => {
  await reach(page, "diagram");
  await page.getByRole("tab", { name: "Explore" }).focus();
  const focused = page.locator(".surface:focus");
  for (let tabs = 0; tabs < 8 && (await focused.count()) === 0; tabs += 1)
    await page.keyboard.press("Tab");
  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("ArrowLeft");
  await see(page, "#portrait .caption", "r = 3.308");
  await page.keyboard.press("+");
  assertClose(await extent(page), [3.008, 3.608]);
  await page.locator(".surface").press("0");
  assertClose(await extent(page), [2.8, 4]);
  await page.getByRole("slider", { name: "r" }).press("Home");
  await see(page, "#portrait svg text", "fixed point");
});

const CHART = link("henon", ["vary", "a=0..0.3"], ["vary", "b=0..0.2"], ["view", "explore"]);

visit("a chart is clicked and zoomed along both parameters", CHART, async (page) => {
  await reach(page, "diagram");
  await page.getByLabel("Value of a").fill("0.1");
  await page.getByLabel("Value of b").fill("0.05");
  const from = await centre(page, "#diagram .marker");
  await page.getByLabel("Value of a").fill("0.2");
  await page.getByLabel("Value of b").fill("0.15");
  const to = await centre(page, "#diagram .marker");
  assert.ok(to.x > from.x && to.y < from.y);
  await page.mouse.click(from.x, from.y);
  assertNear(await valueOf(page, "a"), 0.1);
  assertNear(await valueOf(page, "b"), 0.05);
  await drag(page, from, to);
  await page.getByRole("slider", { name: "b" }).press("End");
  assertNear(await valueOf(page, "b"), 0.15);
});

visit(
  "at phone width nothing sticks out, and a tap chooses an orbit",
  link("delayed-logistic", ["vary", "r=1.5..2.1"]),
  async (page) => {
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await reach(page, "report");
    assert.equal(await width(), 360);
    await page.getByRole("tab", { name: "Explore" }).tap();
    await reach(page, "diagram");
    await page.locator(".surface").tap({ position: { x: 180, y: 80 } });
    await see(page, "#portrait svg text", "fixed point");
    assert.equal(await width(), 360);
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
);
