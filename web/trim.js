// Usage: node trim.js IN.wasm OUT.wasm
// plotters depends on wasm-bindgen, which exports thousands of functions for a tool that is not run
// here. This keeps the two exports that the page uses, and no custom section.
import { readFileSync, writeFileSync } from "node:fs";

const KEPT = ["memory", "serve"];
const [HEADER_BYTES, CUSTOM_SECTION, EXPORT_SECTION] = [8, 0, 7];

const wasm = readFileSync(process.argv[2]);
let at = HEADER_BYTES;

function leb128() {
  for (let value = 0, scale = 1; ; scale *= 128) {
    const byte = wasm[at++];
    value += (byte % 128) * scale;
    if (byte < 128) return value;
  }
}

function keptExports() {
  const entries = [];
  for (let count = leb128(); count > 0; count -= 1) {
    const [start, length] = [at, leb128()];
    const name = wasm.toString("utf8", at, at + length);
    at += length + 1; // and its kind
    leb128(); // its index
    if (KEPT.includes(name)) entries.push(...wasm.subarray(start, at));
  }
  // Both numbers are below 128, and so their own encoding.
  return Buffer.from([EXPORT_SECTION, entries.length + 1, KEPT.length, ...entries]);
}

const parts = [wasm.subarray(0, at)];
while (at < wasm.length) {
  const [start, section, length] = [at, wasm[at++], leb128()];
  const end = at + length;
  if (section === EXPORT_SECTION) parts.push(keptExports());
  else if (section !== CUSTOM_SECTION) parts.push(wasm.subarray(start, end));
  at = end;
}
writeFileSync(process.argv[3], Buffer.concat(parts));
