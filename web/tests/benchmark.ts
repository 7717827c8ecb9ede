/** From the start of loading to the first report on the screen, each time with nothing cached. */

import { cpus, loadavg } from "node:os";
import { gzippedBytes, launch, serve } from "./site.js";

const RUNS = 5;

const [site, browser] = await Promise.all([serve(), launch()]);
const seconds: number[] = [];
for (let run = 0; run < RUNS; run += 1) {
  const page = await browser.newPage();
  await page.goto(`${site}index.html#model=lestari&vary=h%3D1..1.35`, { waitUntil: "commit" });
  const shown = await page.waitForFunction(
    () => document.querySelector("#report article h1") && performance.now(),
  );
  seconds.push(Number(await shown.jsonValue()) / 1000);
  await page.close();
}
await browser.close();

seconds.sort((a, b) => a - b);
const [best, median] = [seconds[0], seconds[RUNS >> 1]].map((time) => time?.toFixed(2));
console.log(`First lestari report: median ${median ?? ""} s, best ${best ?? ""} s of ${RUNS}`);
console.log(`Site, gzipped: ${(gzippedBytes() / 1e6).toFixed(2)} MB`);
console.log(
  `${cpus().length} × ${cpus()[0]?.model ?? "?"}, load ${loadavg()[0]?.toFixed(1) ?? "?"}`,
);
