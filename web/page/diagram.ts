/** The orbit diagram or the chart, to zoom into and to choose an orbit from. */

import { element, find, markup } from "./dom.js";
import { Engine } from "./engine.js";
import { fitted, Output, type Order } from "./output.js";
import { clamp, Overlay, type Interval } from "./overlay.js";
import type { Range } from "./protocol.js";
import {
  position,
  rangeText,
  rounded,
  setWords,
  stem,
  SWEEP,
  varyWords,
  type Study,
} from "./study.js";

/** About one orbit to four pixels. */
const CHART = ["--points=280x210"];
/** Neighbouring orbits of a narrower range would have nearly the same floating-point parameter. */
const NARROWEST = 1e-11;

const CHARTS = new Map([
  ["Chart of periods", []],
  ["Chart of periods, with curves", ["--curves"]],
  ["Chart of exponents", ["--colour=exponent"]],
]);

/** For each arrow key, its axis and its direction. */
const ARROWS = new Map<string, [number, number]>([
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
  ["ArrowDown", [1, -1]],
  ["ArrowUp", [1, 1]],
]);

/** The ranges of both axes. An orbit diagram finds its own second one until it is given one. */
type View = [Range, Range | undefined];

export interface DiagramEvents {
  chosen(values: [string, number][]): void;
  zoomed(): void;
}

function narrowed(name: string, [low, high]: Interval): Range | undefined {
  if (high - low <= NARROWEST * Math.max(Math.abs(low), Math.abs(high))) return undefined;
  return { name, low: rounded(low, high - low), high: rounded(high, high - low) };
}

export class Diagram {
  private readonly root = find("#diagram", HTMLElement);
  private readonly kind = find("select", HTMLSelectElement, this.root);
  private readonly picture = find(".picture", HTMLElement, this.root);
  private readonly warnings = find(".warnings", HTMLElement, this.root);
  private readonly back = find("#zoom-out", HTMLButtonElement);
  private readonly whole = find("#zoom-reset", HTMLButtonElement);
  private readonly output: Output;
  private readonly overlay: Overlay;
  private study: Study | undefined;
  private zooms: View[] = [];
  private asked = "";

  constructor(
    module: WebAssembly.Module,
    private readonly events: DiagramEvents,
  ) {
    this.output = new Output(this.root, new Engine(module), ["svg", "png", "pdf", "csv"]);
    const surface = find(".surface", HTMLElement, this.root);
    this.overlay = new Overlay(surface, {
      clicked: (x, y) => this.choose([x, y]),
      dragged: (x, y) => this.zoom(x, y),
    });
    surface.addEventListener("keydown", (event) => this.press(event));
    find("#zoom-in", HTMLElement).addEventListener("click", () => this.zoomIn());
    this.back.addEventListener("click", () => this.setZooms(this.zooms.slice(0, -1)));
    this.whole.addEventListener("click", () => this.setZooms([]));
    this.kind.addEventListener("change", () => {
      // The second axis is another one now.
      const other = this.isChart ? this.study?.ranges[1] : undefined;
      this.setZooms(this.zooms.map(([x, y]) => [x, y?.name === other?.name ? y : other]));
    });
  }

  /** The ranges of the parameters on the axes, as far as they are zoomed. */
  get varied(): Range[] {
    return this.view?.slice(0, this.isChart ? 2 : 1).filter((range) => !!range) ?? [];
  }

  /** Takes over the `study` and moves the marker, which needs no computation. */
  follow(study: Study): void {
    const axes = (of?: Study) => JSON.stringify([of?.ranges, of?.reading.variables]);
    if (axes(study) !== axes(this.study)) {
      const charts = study.ranges.length > 1 ? [...CHARTS.keys()] : [];
      this.kind.replaceChildren(
        ...charts.map((label) => new Option(label)),
        ...study.reading.variables.map((name) => new Option(`Orbit diagram of ${name}`, name)),
      );
      this.zooms = [];
    }
    this.study = study;
    this.back.ariaDisabled = this.whole.ariaDisabled = String(this.zooms.length === 0);
    this.mark();
  }

  /** Computes the picture, unless it is the one on show. */
  draw(): void {
    const order = this.order();
    if (!order) {
      this.clear("Choose a parameter and a range to see an orbit diagram.");
    } else if (this.asked !== JSON.stringify(order)) {
      this.asked = JSON.stringify(order);
      // A click on the old picture would be taken for one on the new axes.
      this.overlay.disable();
      void this.output.run(order, "svg", "Running orbits…", (text, { panels, warnings }) => {
        this.picture.replaceChildren(markup(text));
        this.overlay.cover(find("svg", SVGSVGElement, this.picture), panels);
        this.warnings.replaceChildren(
          ...warnings.map((warning) => element("p", { className: "hint" }, `Note: ${warning}.`)),
        );
        this.mark();
      });
    }
  }

  clear(note?: string): void {
    this.asked = "";
    this.output.clear(note);
  }

  private get isChart(): boolean {
    return CHARTS.has(this.kind.value);
  }

  private get view(): View | undefined {
    const [first, second] = this.study?.ranges ?? [];
    return this.zooms.at(-1) ?? (first && [first, this.isChart ? second : undefined]);
  }

  private order(): Order | undefined {
    const { study, view, varied } = this;
    if (!study || !view) return undefined;
    const chart = CHARTS.get(this.kind.value);
    const command = chart ? ["chart", ...CHART, ...chart] : ["sweep", ...SWEEP];
    const range = view[1] ? [`--range=${rangeText(view[1])}`] : [];
    const held = [...study.values].filter(([name]) => !varied.some((axis) => axis.name === name));
    return {
      model: study.model,
      words: [...command, ...varyWords(varied), ...setWords(held)],
      picture: chart ? [] : [`--show=${this.kind.value}`, ...range],
      fitting: fitted(this.root, this.root.clientWidth < 700 ? 1 : 0.7),
      stem: `${stem(study)}-${chart ? "chart" : "sweep"}`,
    };
  }

  /** The marker's place along each varied parameter. */
  private marked(): number[] {
    const values = this.study && position(this.study);
    return this.varied.map(({ name, low }) => values?.get(name) ?? low);
  }

  private mark(): void {
    const [x, y] = this.marked();
    if (x !== undefined) this.overlay.mark(x, y);
  }

  private choose(point: (number | undefined)[]): void {
    const values = this.varied.flatMap(({ name, low, high }, axis): [string, number][] => {
      const value = point[axis];
      return value === undefined ? [] : [[name, rounded(clamp(value, low, high), high - low)]];
    });
    this.events.chosen(values);
  }

  private zoom(x: Interval | undefined, y: Interval | undefined): void {
    if (!this.view) return;
    const [across, up] = this.view;
    const zoomed: View = [
      (x && narrowed(across.name, x)) ?? across,
      (y && narrowed(up?.name ?? this.kind.value, y)) ?? up,
    ];
    if (zoomed[0] !== across || zoomed[1] !== up) this.setZooms([...this.zooms, zoomed]);
  }

  /** Halves each range about the marker. */
  private zoomIn(): void {
    const marked = this.marked();
    const [x, y] = this.varied.map(({ low, high }, axis): Interval => {
      const quarter = (high - low) / 4;
      const centre = clamp(marked[axis] ?? low, low + quarter, high - quarter);
      return [centre - quarter, centre + quarter];
    });
    this.zoom(x, y);
  }

  private setZooms(zooms: View[]): void {
    this.zooms = zooms;
    this.events.zoomed();
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [axis = -1, direction = 0] = ARROWS.get(event.key) ?? [];
    const [range, point] = [this.varied[axis], this.marked()];
    if (range) {
      const step = (range.high - range.low) * (event.shiftKey ? 0.1 : 0.01) * direction;
      this.choose(point.map((value, along) => (along === axis ? value + step : value)));
    } else if (event.key === "+" || event.key === "=") this.zoomIn();
    else if (event.key === "-") this.setZooms(this.zooms.slice(0, -1));
    else if (event.key === "0") this.setZooms([]);
    else return;
    event.preventDefault();
  }
}
