/** Typing a model, and links that hold one. */

import assert from "node:assert/strict";
import { address, clipboard, link, reach, see, visit } from "./harness.js";

const PLAIN = link("x' = x/2");

visit(
  "equations are typeset as they are typed, and mistakes marked in place",
  PLAIN,
  async (page) => {
    const model = page.locator("#model");
    await reach(page, "report");
    await model.fill("");
    await model.pressSequentially("N' = lambda*N/(1 + N)");
    await see(page, "#typeset mfrac", "λ");
    await see(page, "#outdated", "changed");
    assert.equal(await page.locator("#first-name").inputValue(), "lambda");

    await model.fill("# 𝑥 is the prey\nparams α = 2\nx' = α*sine(x)");
    await see(page, "#diagnostics .error", "sine");
    assert.equal(await page.locator("#backdrop mark").textContent(), "sine");
    await page.getByRole("button", { name: "Line 3" }).click();
    await page.keyboard.type("sin");
    await see(page, "#typeset math", "sin");
    assert.equal(await page.locator("#diagnostics .error").count(), 0);

    await model.fill(String.raw`$x_{n+1} = \frac{a x_n}{1 + x_n}$`);
    await see(page, "#typeset", "The LaTeX was read as");
  },
);

visit("Back returns from a built-in model to what was typed", PLAIN, async (page) => {
  await reach(page, "report");
  await page.locator("#model").fill("y' = y/3");
  await page.getByLabel("Built-in model").selectOption("ricker");
  await see(page, "#backdrop", "exp");
  await page.goBack();
  await see(page, "#report pre.source", "y' = y/3");
});

const SHARED = "params a = 1, b = 0.5 # 100% & more\nx' = a + b*x";

visit("a copied link holds the model, the range and the values", PLAIN, async (page) => {
  await reach(page, "report");
  await page.locator("#model").fill(SHARED);
  await page.locator("#first-name").selectOption("b");
  await page.locator("#first .high").fill("0.9");
  await page.getByRole("tab", { name: "Explore" }).click();
  await page.getByLabel("Value of a").fill("-2");
  await page.getByRole("button", { name: "Copy link" }).click();
  await see(page, "#share", "Copied");
  const copied = await clipboard(page);
  await page.goto("about:blank");
  await page.goto(copied);
  await see(page, "#portrait .caption", "b = 0.5");
  assert.equal(await page.locator("#model").inputValue(), SHARED);
  assert.equal(await page.locator("#first .high").inputValue(), "0.9");
  assert.equal(await page.getByLabel("Value of a").inputValue(), "-2");
});

visit("a bad link gives a message", "#model=%E0%A4%A", async (page) => {
  await see(page, "#notice", "not URL-encoded");
  const bad: [string, string][] = [
    ["#vary=r%3D2..4", "holds no model"],
    ["#model=logistic&colour=red", "`colour` is not one of"],
    [link("logistik"), "neither equations nor"],
    [link("x' = (x"), "has a mistake"],
    [link("logistic", ["vary", "q=1..2"]), "`q` is not a parameter"],
    [link("logistic", ["vary", "r=1.."]), "r=1.."],
    [link("logistic", ["set", "r=much"]), "much"],
    [link("henon", ["vary", "a=0..1"], ["vary", "a=0..2"]), "two different"],
  ];
  for (const [hash, message] of bad) {
    await page.goto(address(hash));
    await see(page, "#notice", message);
  }
  await page.goto(address(PLAIN));
  await reach(page, "report");
  assert.ok(await page.locator("#notice").isHidden());
});

const TAG = "</pre></script><b id=injected>";

visit(
  "text from a link or a model stays text",
  link(`# ${TAG}<script>\nx' = x/2`),
  async (page) => {
    const assertText = async (selector: string) => {
      await see(page, selector, TAG);
      assert.equal(await page.locator("#injected").count(), 0);
    };
    await assertText("#report pre.source");
    await page.locator("#model").fill(`x' = ${TAG}`);
    await page.locator("#backdrop mark").waitFor();
    await assertText("#backdrop");
    await page.goto(address(link("logistic", ["vary", TAG])));
    await assertText("#notice");
  },
);
