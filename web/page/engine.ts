/** A worker in which the latest request wins. */

import type { Calls, FromWorker, Reply, ToWorker } from "./protocol.js";

export type Progress = (done: number, total: number) => void;

interface Job {
  request: object;
  progress: Progress | undefined;
  resolve(reply: Reply | undefined): void;
  reject(error: Error): void;
}

/** Quick work may finish before its successor starts, so that a moving slider shows every frame. */
export const QUICK_MS = 700;

export async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("dmap.wasm", import.meta.url));
  if (!response.ok) throw new Error(`dmap.wasm: ${response.status} ${response.statusText}`);
  // Streaming insists on a media type that not every file server knows.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private deadline: number | undefined;

  /** Work that has been superseded is stopped after `patienceMs`. */
  constructor(
    private readonly module: WebAssembly.Module,
    private readonly patienceMs = 0,
  ) {}

  /** Gives `undefined` if the request is cancelled, or dropped for a later one. */
  ask<Call extends keyof Calls>(call: Call, request: Calls[Call]["request"], progress?: Progress) {
    const reply = new Promise<Reply | undefined>((resolve, reject) => {
      this.waiting?.resolve(undefined);
      this.waiting = { request: { call, ...request }, progress, resolve, reject };
      if (!this.running) this.advance();
      else this.deadline ??= self.setTimeout(() => this.interrupt(), this.patienceMs);
    });
    return reply as Promise<Reply<Calls[Call]["value"]> | undefined>;
  }

  cancel(): void {
    this.waiting?.resolve(undefined);
    this.waiting = undefined;
    if (this.running) this.interrupt();
  }

  /** Starts the worker ahead of its first request. */
  prepare(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const receive = (message: FromWorker) => {
      if (worker === this.worker) this.receive(message);
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
    worker.onerror = () => receive({ kind: "trap", message: "the worker could not be started" });
    worker.postMessage({ module: this.module } satisfies ToWorker);
    return (this.worker = worker);
  }

  private receive(message: FromWorker): void {
    switch (message.kind) {
      case "progress":
        this.running?.progress?.(message.done, message.total);
        return;
      case "reply":
        this.running?.resolve(message.reply);
        break;
      case "refusal":
        this.running?.reject(new Error(message.message));
        break;
      case "trap":
        // The module's memory is in no known state.
        this.discardWorker();
        this.running?.reject(
          new Error(
            `The computation broke off (${message.message}). It may have run out of memory: ` +
              "try a smaller problem, or the dmap command.",
          ),
        );
    }
    this.advance();
  }

  /** A busy worker reads no messages, so it can only be replaced. */
  private interrupt(): void {
    this.discardWorker();
    this.running?.resolve(undefined);
    this.advance();
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private advance(): void {
    clearTimeout(this.deadline);
    [this.running, this.waiting, this.deadline] = [this.waiting, undefined, undefined];
    if (this.running) {
      this.prepare().postMessage({ request: this.running.request } satisfies ToWorker);
    }
  }
}
