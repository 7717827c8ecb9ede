/** The report and its files, against the command's. */

import assert from "node:assert/strict";
import { assertClose, clipboard, dmap, link, reach, saved, see, visit } from "./harness.js";

interface Analysis {
  model: object;
  fixed: { points: object[] };
  bifurcations: { bifurcations: object[] };
}

/** The parts that do not depend on rounding, as chaotic orbits and the steps along a branch do. */
function findings(json: string) {
  const { model, fixed, bifurcations } = JSON.parse(json) as Analysis;
  assert.ok(bifurcations.bifurcations.length > 0);
  return [{ ...model, name: "" }, fixed.points, bifurcations.bifurcations];
}

visit("a first visit shows the report of lestari, with the command's numbers", "", async (page) => {
  await see(page, "#report h2", "Theorems");
  await see(page, "#report .summary", "flip");
  assertClose(
    findings(await saved(page, "#report .files", "JSON")),
    findings(dmap(["analyze", "lestari", "--vary=h=1..1.35", "--format=json"])),
  );
});

const RICKER = "x' = x*exp(r*(1 - x/K))\nparams r, K = 2\ninit x = 0.5\nbox x = 0..10";

visit(
  "a link runs its analysis, and every file is saved",
  link(RICKER, ["vary", "r=1.5..2.3"]),
  async (page) => {
    await reach(page, "report");
    const file = (name: string) => saved(page, "#report .files", name);
    const command = (format: string) =>
      dmap(["analyze", "-", "--vary=r=1.5..2.3", `--format=${format}`], RICKER);
    assertClose(findings(await file("JSON")), findings(command("json")));
    assert.equal((await file("CSV")).split("\n")[0], command("csv").split("\n")[0]);
    assert.match(await file("LaTeX"), /\\begin\{/);
    assert.match(await file("HTML"), /^<!DOCTYPE html>/);
    assert.match(await file("PDF"), /^%PDF-/);
    assert.match(await file("PNG"), /^.PNG/);
    assert.match(await file("SVG"), /<\/svg>\s*$/);
    assert.match(await saved(page, "#report figure", "Save as SVG"), /^<svg xmlns=/);
    assert.equal(await saved(page, "#banner", "Save model"), RICKER);

    const latex = page.locator("#report details.latex").first();
    await latex.locator("summary").click();
    await latex.getByRole("button", { name: "Copy" }).click();
    await see(page, "#report button", "Copied");
    assert.equal(await clipboard(page), await latex.locator("code").textContent());

    await page.getByRole("link", { name: "Theorems" }).click();
    assert.match(page.url(), /#model=/);
  },
);

const SLOW = link("henon", ["vary", "a=0..1.4"], ["vary", "b=-0.3..0.3"]);

visit(
  "long work shows progress, leaves the page alive and can be cancelled",
  SLOW,
  async (page) => {
    await page.locator("#report progress[value]").waitFor({ state: "attached" });
    await page.getByRole("button", { name: "Cancel" }).click();
    await see(page, "#report .status", "Cancelled");
    await page.getByRole("button", { name: "Run again" }).click();
    await page.locator("#model").fill("x' = 2.5*x*(1 - x)");
    await see(page, "#first-name", "nothing");
    await page.getByRole("button", { name: "Analyze" }).click();
    await see(page, "#report td", "sink");
  },
);

visit("a trap gives a message, and the next request works", link("x' = x/2"), async (page) => {
  await reach(page, "report");
  await page.context().route("**/worker.js", async (route) => {
    const body = await (await route.fetch()).text();
    const trap =
      'if (asked.model?.includes("trap")) throw new WebAssembly.RuntimeError("unreachable");';
    await route.fulfill({
      contentType: "text/javascript",
      body: body.replace("exports.serve(", `if (asked.call === "run") ${trap} $&`),
    });
  });
  await page.reload();
  await reach(page, "report");
  await page.locator("#model").fill("trap' = trap/2");
  await page.keyboard.press("Control+Enter");
  await see(page, "#report .error", "broke off");
  await page.locator("#model").fill("x' = x/3");
  await page.keyboard.press("Control+Enter");
  await see(page, "#report td", "sink");
});
