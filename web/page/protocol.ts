/** What the page asks of the WebAssembly module, and what comes back. `../src` is the other side. */

export interface Range {
  name: string;
  low: number;
  high: number;
}

export interface BuiltIn {
  name: string;
  title: string;
  authors: string | null;
  source: string;
}

export interface Parameter {
  name: string;
  value: number | null;
}

export interface Reading {
  /** The built-in model's name, or `model.dmap`. */
  name: string;
  /** MathML. */
  equations: string[];
  variables: string[];
  parameters: Parameter[];
  warnings: string[];
  /** The plain statements that any LaTeX was read as. */
  statements: string[];
}

export type Interval = [number, number];

/** A pair of axes. Its sides are fractions of the picture, from the top left corner. */
export interface Panel {
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: Interval;
  y: Interval;
}

export type Format = "html" | "svg" | "png" | "pdf" | "csv" | "json" | "tex";

/** A command's words as on the command line, with the model's text in place of its file. */
export interface Command {
  model: string;
  words: string[];
}

export interface Calls {
  models: { request: object; value: BuiltIn[] };
  read: { request: { model: string }; value: Reading };
  settings: {
    request: { model: string; vary: string[]; set: string[] };
    value: { ranges: Range[]; values: [string, number][] };
  };
  run: { request: Command & { format: Format }; value: { panels: Panel[] } };
}

export interface Reply<Value = unknown> {
  value: Value;
  /** The file that a command wrote. */
  body: Uint8Array<ArrayBuffer>;
}

export type ToWorker = { module: WebAssembly.Module } | { request: object };

export type FromWorker =
  | { kind: "progress"; done: number; total: number }
  | { kind: "reply"; reply: Reply }
  | { kind: "refusal"; message: string }
  | { kind: "trap"; message: string };
