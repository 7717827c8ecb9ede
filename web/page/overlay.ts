/** What lies over a picture: drags and clicks in the units of its axes, and a marker. */

import { find } from "./dom.js";
import type { PanelPlace } from "./protocol.js";

/** A shorter move is a click, and a flatter box leaves that axis as it is. */
const DRAG_PIXELS = 8;

export type Interval = [number, number];

export interface Gestures {
  /** `y` is given only in the first panel, here and below. */
  clicked(x: number, y: number | undefined): void;
  dragged(x: Interval | undefined, y: Interval | undefined): void;
}

/** Fractions of the picture, from its top left corner. */
interface Point {
  x: number;
  y: number;
}

/** Its sides are such fractions too. */
interface Panel {
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: Interval;
  y: Interval;
}

interface Drag {
  panel: Panel;
  from: Point;
}

export const clamp = (value: number, low: number, high: number) =>
  Math.min(Math.max(value, low), high);
const sorted = (a: number, b: number): Interval => [Math.min(a, b), Math.max(a, b)];
const rescaled = (value: number, [a, b]: Interval, [c, d]: Interval) =>
  c + ((value - a) / (b - a)) * (d - c);
const dataX = (panel: Panel, x: number) => rescaled(x, [panel.left, panel.right], panel.x);
const dataY = (panel: Panel, y: number) => rescaled(y, [panel.bottom, panel.top], panel.y);

function place(box: HTMLElement, [left, right]: Interval, [top, bottom]: Interval): void {
  const insets = [top, 1 - right, 1 - bottom, left];
  box.style.inset = insets.map((inset) => `${100 * inset}%`).join(" ");
  box.hidden = false;
}

export class Overlay {
  private panels: Panel[] = [];
  private readonly selection: HTMLElement;
  private readonly marker: HTMLElement;
  private drag: Drag | undefined;

  constructor(
    private readonly surface: HTMLElement,
    private readonly gestures: Gestures,
  ) {
    this.selection = find(".selection", HTMLElement, surface);
    this.marker = find(".marker", HTMLElement, surface);
    surface.addEventListener("pointerdown", (event) => this.press(event));
    surface.addEventListener("pointermove", (event) => this.move(event));
    surface.addEventListener("pointerup", (event) => this.release(event));
    surface.addEventListener("pointercancel", () => this.endDrag());
    surface.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.endDrag();
    });
  }

  cover(picture: SVGSVGElement, places: PanelPlace[]): void {
    const { width, height } = picture.viewBox.baseVal;
    this.panels = places.map(({ frame: [left, top, right, bottom], x: [, ...x], y: [, ...y] }) => ({
      left: left / width,
      right: right / width,
      top: top / height,
      bottom: bottom / height,
      x,
      y,
    }));
  }

  disable(): void {
    this.panels = [];
    this.marker.hidden = true;
  }

  /** Marks a point of the first panel or, with no `y`, a line through all of them. */
  mark(x: number, y: number | undefined): void {
    const [first, last] = [this.panels[0], this.panels.at(-1)];
    const within = (value: number, [low, high]: Interval) => low <= value && value <= high;
    this.marker.hidden = true;
    if (!first || !last || !within(x, first.x) || !within(y ?? first.y[0], first.y)) return;
    const across = rescaled(x, first.x, [first.left, first.right]);
    const up = y === undefined ? undefined : rescaled(y, first.y, [first.bottom, first.top]);
    place(this.marker, [across, across], [up ?? first.top, up ?? last.bottom]);
    this.marker.classList.toggle("spot", y !== undefined);
  }

  private point({ clientX, clientY }: PointerEvent): Point {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (clientY - top) / height };
  }

  private press(event: PointerEvent): void {
    const from = this.point(event);
    const panel = this.panels.find(
      ({ left, right, top, bottom }) =>
        left <= from.x && from.x <= right && top <= from.y && from.y <= bottom,
    );
    if (!panel || event.button !== 0) return;
    this.drag = { panel, from };
    this.surface.setPointerCapture(event.pointerId);
  }

  /** The sides of the dragged box that are long enough to count. */
  private box({ panel, from }: Drag, event: PointerEvent) {
    const to = this.point(event);
    const x = sorted(from.x, clamp(to.x, panel.left, panel.right));
    const y = sorted(from.y, clamp(to.y, panel.top, panel.bottom));
    const wide = (x[1] - x[0]) * this.surface.clientWidth >= DRAG_PIXELS;
    const tall = (y[1] - y[0]) * this.surface.clientHeight >= 3 * DRAG_PIXELS;
    return { x: wide ? x : undefined, y: tall && panel === this.panels[0] ? y : undefined };
  }

  private move(event: PointerEvent): void {
    if (!this.drag) return;
    const [{ left, right, top, bottom }, { x, y }] = [this.drag.panel, this.box(this.drag, event)];
    if (x ?? y) place(this.selection, x ?? [left, right], y ?? [top, bottom]);
    else this.selection.hidden = true;
  }

  private release(event: PointerEvent): void {
    if (!this.drag) return;
    const [{ panel, from }, { x, y }] = [this.drag, this.box(this.drag, event)];
    this.endDrag();
    if (x ?? y) {
      this.gestures.dragged(
        x && [dataX(panel, x[0]), dataX(panel, x[1])],
        y && [dataY(panel, y[1]), dataY(panel, y[0])],
      );
    } else {
      const up = panel === this.panels[0] ? dataY(panel, from.y) : undefined;
      this.gestures.clicked(dataX(panel, from.x), up);
    }
  }

  private endDrag(): void {
    this.drag = undefined;
    this.selection.hidden = true;
  }
}
