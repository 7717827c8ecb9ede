/** Keeps the diagram, the orbit and the sliders in step. */

import { Diagram } from "./diagram.js";
import { find } from "./dom.js";
import { Portrait } from "./portrait.js";
import { Sliders } from "./sliders.js";
import type { Study } from "./study.js";

/** The diagram is too slow to follow every keystroke, or every pixel of a resized window. */
const PAUSE_MS = 250;

export class Explorer {
  private readonly root = find("#explore", HTMLElement);
  private readonly diagram: Diagram;
  private readonly portrait: Portrait;
  private readonly sliders: Sliders;
  private study: Study | undefined;
  private pause: number | undefined;

  constructor(module: WebAssembly.Module, moved: (values: [string, number][]) => void) {
    this.diagram = new Diagram(module, { chosen: moved, zoomed: () => this.draw() });
    this.portrait = new Portrait(module);
    this.sliders = new Sliders({ moved, released: () => this.draw() });
    window.addEventListener("resize", () => this.drawAfterPause());
  }

  /** Without a `study` the last pictures stay, dimmed. */
  show(study: Study | undefined): void {
    this.study = study;
    this.root.inert = !study;
    this.follow();
    this.drawAfterPause();
  }

  draw(): void {
    clearTimeout(this.pause);
    if (this.follow()) this.diagram.draw();
  }

  clear(): void {
    this.study = undefined;
    this.diagram.clear();
    this.portrait.clear();
  }

  private drawAfterPause(): void {
    clearTimeout(this.pause);
    this.pause = self.setTimeout(() => this.draw(), PAUSE_MS);
  }

  /** Does all that is quick, if there is anything to see. */
  private follow(): boolean {
    if (!this.study || this.root.hidden) return false;
    this.diagram.follow(this.study);
    this.sliders.show(this.study, this.diagram.varied);
    this.portrait.show(this.study);
    return true;
  }
}
