/** The time series and phase portrait of one orbit, redrawn as its parameters move. */

import { find, markup } from "./dom.js";
import { Engine, QUICK_MS } from "./engine.js";
import { fitted, Output } from "./output.js";
import { position, setWords, stem, type Study } from "./study.js";

/** Enough to fill in an attractor, and few enough to keep up with a slider. */
const STEPS = 5000;

export class Portrait {
  private readonly root = find("#portrait", HTMLElement);
  private readonly picture = find(".picture", HTMLElement, this.root);
  private readonly caption = find(".caption", HTMLElement, this.root);
  private readonly output: Output;
  private asked = "";

  constructor(module: WebAssembly.Module) {
    this.output = new Output(this.root, new Engine(module, QUICK_MS), ["svg", "png", "pdf", "csv"]);
  }

  show(study: Study): void {
    const values = position(study);
    const moved = [...values].filter(([name, value]) =>
      study.reading.parameters.some((own) => own.name === name && own.value !== value),
    );
    const order = {
      model: study.model,
      words: ["orbit", `--steps=${STEPS}`, ...setWords(moved)],
      picture: [],
      fitting: fitted(this.root, 0.7),
      stem: `${stem(study)}-orbit`,
    };
    if (this.asked === JSON.stringify(order)) return;
    this.asked = JSON.stringify(order);
    const at = study.ranges.map(({ name }) => `${name} = ${String(values.get(name))}`).join(", ");
    void this.output.run(order, "svg", "Iterating…", (text) => {
      this.picture.replaceChildren(markup(text));
      this.caption.textContent = at ? `Orbit at ${at}` : "Orbit";
    });
  }

  clear(): void {
    this.asked = "";
    this.caption.textContent = "Orbit";
    this.output.clear();
  }
}
