/** What the page asks of the WebAssembly module, and what comes back. `../src` is the other side. */

export interface Range {
  name: string;
  low: number;
  high: number;
}

export interface BuiltIn {
  name: string;
  title: string;
  source: string;
}

export interface Parameter {
  name: string;
  value: number | null;
}

export interface Reading {
  /** The built-in model's name, or `model.dmap`. */
  name: string;
  /** MathML. There is none for a model that depends on time. */
  equations: string[];
  variables: string[];
  parameters: Parameter[];
  warnings: string[];
  /** The plain statements that any LaTeX was read as. */
  statements: string[];
}

/** Where a pair of axes is in its picture, and what each is called and spans. */
export interface PanelPlace {
  /** Left, top, right and bottom, in the units of the SVG's `viewBox`. */
  frame: [number, number, number, number];
  x: [string, number, number];
  y: [string, number, number];
}

export interface Drawing {
  panels: PanelPlace[];
  warnings: string[];
}

export type Format = "html" | "svg" | "png" | "pdf" | "csv" | "json" | "tex";

/** A command's words as on the command line, with the model's text in place of its file. */
export interface Command {
  model: string;
  words: string[];
  /** The options of its picture. */
  picture: string[];
}

export interface Calls {
  models: { request: object; value: BuiltIn[] };
  read: { request: { model: string }; value: Reading };
  settings: {
    request: { model: string; vary: string[]; set: string[] };
    value: { ranges: Range[]; values: [string, number][] };
  };
  run: { request: Command & { format: Format }; value: Drawing };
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
