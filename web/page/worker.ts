/** Runs the WebAssembly module off the page's thread, one request at a time. */

import type { FromWorker, ToWorker } from "./protocol.js";

interface Exports {
  memory: WebAssembly.Memory;
  serve(requestLength: number): void;
}

const PROGRESS_INTERVAL_MS = 50;

let instance: Promise<WebAssembly.Instance>;
let memory: WebAssembly.Memory;
let request: Uint8Array;
let panic: string | undefined;
let lastProgress = 0;

function post(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

// Addresses above 2 GB arrive as negative numbers.
const bytes = (at: number, length: number) => new Uint8Array(memory.buffer, at >>> 0, length >>> 0);
const text = (at: number, length: number) => new TextDecoder().decode(bytes(at, length));

const host = {
  read_request(at: number) {
    bytes(at, request.length).set(request);
  },
  reply(json: number, jsonLength: number, file: number, fileLength: number) {
    const body = bytes(file, fileLength).slice();
    const value: unknown = JSON.parse(text(json, jsonLength));
    post({ kind: "reply", reply: { value, body } }, [body.buffer]);
  },
  refuse(at: number, length: number) {
    post({ kind: "refusal", message: text(at, length) });
  },
  panicked(at: number, length: number) {
    panic = text(at, length);
  },
  progress(done: number, total: number) {
    if (done < total && performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
    lastProgress = performance.now();
    post({ kind: "progress", done, total });
  },
};

/** plotters also imports a way to measure text in a page, which dmap's figures never use. */
function imports(module: WebAssembly.Module): WebAssembly.Imports {
  const all: WebAssembly.Imports = { host: { ...host } };
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (all[from] ??= {})[name] ??= () => {
      throw new Error(`${name} is not provided`);
    };
  }
  return all;
}

async function serve(asked: object): Promise<void> {
  try {
    const exports = (await instance).exports as unknown as Exports;
    memory = exports.memory;
    request = new TextEncoder().encode(JSON.stringify(asked));
    exports.serve(request.length);
  } catch (trap) {
    post({ kind: "trap", message: panic ?? String(trap) });
  }
}

self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) instance = WebAssembly.instantiate(data.module, imports(data.module));
  else void serve(data.request);
});
