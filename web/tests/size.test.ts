import assert from "node:assert/strict";
import { test } from "node:test";
import { gzippedBytes } from "./site.js";

test("the whole site is under 2 MB compressed", () => {
  const bytes = gzippedBytes();
  assert.ok(bytes < 2_000_000, `${bytes} bytes`);
});
