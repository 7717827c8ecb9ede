/** A slider and a number for each parameter. */

import { element, find } from "./dom.js";
import type { Range } from "./protocol.js";
import { position, rangeAbout, rounded, type Study } from "./study.js";

const STEPS = 500;

export interface Moves {
  /** At every step of a move. */
  moved(values: [string, number][]): void;
  released(): void;
}

class Slider {
  readonly row: HTMLElement;
  private readonly track: HTMLInputElement;
  private readonly number: HTMLInputElement;
  private range: Range;

  constructor(name: string, moves: Moves) {
    this.range = rangeAbout(name, null);
    // The track counts steps: a browser's own arithmetic is too coarse for a deep zoom.
    this.track = element("input", { type: "range", max: String(STEPS), ariaLabel: name });
    this.number = element("input", { type: "number", step: "any", ariaLabel: `Value of ${name}` });
    const label = element("span", { title: name }, name);
    this.row = element("div", { className: "slider" }, label, this.track, this.number);
    this.track.addEventListener("input", () => {
      const { low, high } = this.range;
      const value = low + ((high - low) * this.track.valueAsNumber) / STEPS;
      moves.moved([[name, rounded(value, high - low)]]);
    });
    this.number.addEventListener("input", () => {
      const value = this.number.valueAsNumber;
      if (Number.isFinite(value)) moves.moved([[name, value]]);
    });
    this.row.addEventListener("change", () => moves.released());
  }

  show(range: Range, value: number | undefined): void {
    this.range = range;
    // What is being typed, such as `1.0`, must stay as it is.
    if (this.number.valueAsNumber !== value) this.number.value = String(value ?? "");
    const fraction = ((value ?? range.low) - range.low) / (range.high - range.low);
    this.track.value = String(Math.round(STEPS * fraction));
    this.track.ariaValueText = String(value ?? "no value");
  }
}

export class Sliders {
  private readonly list = find("#sliders", HTMLElement);
  private sliders = new Map<string, Slider>();

  constructor(private readonly moves: Moves) {}

  /** The `varied` parameters come first, and slide over those ranges. */
  show(study: Study, varied: Range[]): void {
    const others = study.reading.parameters
      .filter(({ name }) => !varied.some((range) => range.name === name))
      .map(({ name, value }) => rangeAbout(name, value));
    const ranges = [...varied, ...others];
    const names = ranges.map(({ name }) => name);
    if (names.join() !== [...this.sliders.keys()].join()) {
      this.sliders = new Map(names.map((name) => [name, new Slider(name, this.moves)]));
      this.list.replaceChildren(...[...this.sliders.values()].map(({ row }) => row));
    }
    const values = position(study);
    for (const range of ranges) {
      const slider = this.sliders.get(range.name);
      slider?.show(range, values.get(range.name));
      slider?.row.classList.toggle("varied", varied.includes(range));
    }
  }
}
