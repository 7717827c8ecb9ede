/** A part of the page that shows one command's answer: its progress, its failure and its files. */

import { button, element, find, messageOf } from "./dom.js";
import type { Engine } from "./engine.js";
import type { Command, Drawing, Format, Reply } from "./protocol.js";
import { save } from "./saving.js";

export interface Order extends Command {
  /** What its files are called, before their extension. */
  stem: string;
  /** Options that fit a picture to the screen. A saved one does without them. */
  fitting?: string[];
}

type Show = (text: string, drawing: Drawing) => void;

export class Output {
  private readonly label = element("span", { role: "status" });
  private readonly bar = element("progress", { ariaLabel: "Progress" });
  private readonly failure = element("pre", { className: "error", role: "alert", hidden: true });
  private readonly files: HTMLFieldSetElement;
  private shown: Order | undefined;
  private asked = 0;
  private retry: (() => void) | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly engine: Engine,
    formats: Format[],
  ) {
    const cancel = button("Cancel", () => this.cancel());
    const again = button("Run again", () => this.retry?.());
    [cancel.className, again.className] = ["cancel", "again"];
    const status = find(".status", HTMLElement, root);
    status.append(this.label, this.bar, cancel, again);
    status.after(this.failure);

    this.files = find(".files", HTMLFieldSetElement, root);
    for (const format of formats) {
      const label = format === "tex" ? "LaTeX" : format.toUpperCase();
      this.files.append(button(label, () => this.save(format)));
    }
    this.enter("empty");
  }

  /** Runs the `order` and hands its answer to `show`, unless a later one comes first. */
  async run(order: Order, format: Format, doing: string, show: Show) {
    this.retry = () => void this.run(order, format, doing, show);
    const picture = [...order.picture, ...(order.fitting ?? [])];
    await this.work({ ...order, picture }, format, doing, ({ body, value }) => {
      this.shown = order;
      show(new TextDecoder().decode(body), value);
    });
  }

  /** Stops any work and hides the last answer. */
  clear(note = ""): void {
    this.asked += 1;
    this.engine.cancel();
    this.shown = undefined;
    this.failure.hidden = true;
    this.enter("empty", note);
  }

  private cancel(): void {
    this.asked += 1;
    this.engine.cancel();
    this.enter("cancelled", "Cancelled.");
    find(".again", HTMLElement, this.root).focus();
  }

  private async save(format: Format): Promise<void> {
    if (!this.shown || this.root.dataset.state === "busy") return;
    const { stem } = this.shown;
    this.retry = () => void this.save(format);
    await this.work(this.shown, format, "Writing the file…", ({ body }) => {
      save(`${stem}.${format}`, body);
    });
  }

  private async work(
    { model, words, picture }: Command,
    format: Format,
    doing: string,
    use: (reply: Reply<Drawing>) => void,
  ): Promise<void> {
    const ticket = (this.asked += 1);
    this.bar.removeAttribute("value");
    this.enter("busy", doing);
    try {
      const reply = await this.engine.ask(
        "run",
        { model, words, picture, format },
        (done, total) => {
          // Work that cannot be counted may follow.
          if (done >= total) this.bar.removeAttribute("value");
          else this.bar.value = done / total;
        },
      );
      if (!reply) return;
      this.failure.hidden = true;
      use(reply);
      if (ticket === this.asked) this.enter("done");
    } catch (error) {
      if (ticket !== this.asked) return;
      this.failure.textContent = messageOf(error);
      this.failure.hidden = false;
      this.enter("failed");
    }
  }

  private enter(state: "empty" | "busy" | "done" | "failed" | "cancelled", label = ""): void {
    this.root.dataset.state = state;
    this.root.classList.toggle("blank", !this.shown);
    this.label.textContent = label;
    this.files.disabled = !this.shown;
  }
}

/** The options with which a picture fills the width of `frame` with text of a readable size. */
export function fitted(frame: HTMLElement, heightOverWidth: number): string[] {
  const PIXELS_PER_INCH = 100;
  const width = Math.min(Math.max(frame.clientWidth / PIXELS_PER_INCH, 3.4), 9);
  const height = Math.max(width * heightOverWidth, 2.8);
  const dpi = Math.round(PIXELS_PER_INCH * Math.min(Math.max(devicePixelRatio, 1.5), 3));
  return [`--size=${width.toFixed(1)}x${height.toFixed(1)}in`, `--dpi=${dpi}`];
}
