/** A model with the ranges and values chosen for it, and the words that say so to a command. */

import type { Range, Reading } from "./protocol.js";

export interface Study {
  model: string;
  reading: Reading;
  ranges: Range[];
  /** The parameters that have been moved from the model's own values. */
  values: ReadonlyMap<string, number>;
}

/** Less than the command's default, for one core: about one orbit to a pixel. */
export const SWEEP = ["--points=600", "--steps=2000"];

export const rangeText = ({ name, low, high }: Range) => `${name}=${low}..${high}`;
export const valueText = ([name, value]: [string, number]) => `${name}=${value}`;

export const varyWords = (ranges: Range[]) => ranges.map((range) => `--vary=${rangeText(range)}`);
export const setWords = (values: Iterable<[string, number]>) =>
  [...values].map((value) => `--set=${valueText(value)}`);

/** What the study's files are called, before their extension. */
export const stem = (study: Study) => study.reading.name.replace(/\.dmap$/, "");

/** Where the single orbit is. A varied parameter that has no value stands in mid-range. */
export function position({ reading, ranges, values }: Study): Map<string, number> {
  const middles = new Map(ranges.map(({ name, low, high }) => [name, (low + high) / 2]));
  return new Map(
    reading.parameters.flatMap(({ name, value }) => {
      const chosen = values.get(name) ?? value ?? middles.get(name);
      return chosen === undefined ? [] : [[name, chosen]];
    }),
  );
}

/** `value` without the digits that are below a thousandth of `span`. */
export function rounded(value: number, span: number): number {
  const decimals = 3 - Math.floor(Math.log10(Math.abs(span)));
  return decimals > 100 ? value : Number(value.toFixed(Math.max(decimals, 0)));
}

/** A range to offer for a parameter of which only the `value` is known. */
export function rangeAbout(name: string, value: number | null): Range {
  if (!value) return { name, low: 0, high: 1 };
  const [near, far] = [rounded(0.5 * value, value), rounded(1.5 * value, value)];
  return { name, low: Math.min(near, far), high: Math.max(near, far) };
}
