/** The built site on a local server, and a browser to open it in. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium, type Browser } from "playwright-core";

const DIST = new URL("../../dist/", import.meta.url);
const TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
  [".svg", "image/svg+xml"],
  [".wasm", "application/wasm"],
]);

const files = new Map(readdirSync(DIST).map((name) => [name, readFileSync(new URL(name, DIST))]));

export const gzippedBytes = () =>
  [...files.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);

/** Gives the site's address. It is in a folder, as it would be on a shared server. */
export async function serve(): Promise<string> {
  const server = createServer((request, response) => {
    const name = request.url?.replace(/^\/dmap\//, "") ?? "";
    const file = files.get(name);
    response.writeHead(file ? 200 : 404, {
      "Content-Type": TYPES.get(extname(name)) ?? "text/plain",
    });
    response.end(file);
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  server.unref();
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/dmap/`;
}

export function launch(): Promise<Browser> {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    )
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
