/** The form in which one or two parameters are given their ranges. */

import { find } from "./dom.js";
import type { Parameter, Range } from "./protocol.js";
import { rangeAbout } from "./study.js";

class Row {
  readonly name: HTMLSelectElement;
  private readonly low: HTMLInputElement;
  private readonly high: HTMLInputElement;

  constructor(private readonly row: HTMLElement) {
    this.name = find("select", HTMLSelectElement, row);
    this.low = find(".low", HTMLInputElement, row);
    this.high = find(".high", HTMLInputElement, row);
  }

  get range(): Range | undefined {
    const name = this.name.value;
    return name ? { name, low: this.low.valueAsNumber, high: this.high.valueAsNumber } : undefined;
  }

  set range(range: Range | undefined) {
    this.name.value = range?.name ?? "";
    this.low.value = String(range?.low ?? "");
    this.high.value = String(range?.high ?? "");
    this.row.classList.toggle("unused", !range);
    this.low.disabled = this.high.disabled = !range;
  }

  /** Keeps the choice if it is still among the `names`. */
  offer(names: string[], none?: string): void {
    const chosen = this.name.value;
    const options = names.map((name) => new Option(name));
    this.name.replaceChildren(...(none ? [new Option(none, "")] : []), ...options);
    if (names.includes(chosen)) this.name.value = chosen;
    else this.range = undefined;
  }

  /** Tells the browser what is wrong, for it to say so when the form is sent. */
  check(): boolean {
    const empty = this.range && this.range.low === this.range.high;
    this.high.setCustomValidity(empty ? "The two ends must differ." : "");
    return this.low.checkValidity() && this.high.checkValidity();
  }
}

export class RangeForm {
  private readonly first = new Row(find("#first", HTMLElement));
  private readonly second = new Row(find("#second", HTMLElement));
  private parameters: Parameter[] = [];

  constructor(changed: () => void) {
    for (const row of [this.first, this.second]) {
      row.name.addEventListener("change", () => {
        row.range = this.suggestion(row.name.value);
        this.offer(this.parameters);
      });
    }
    find("#ranges", HTMLFormElement).addEventListener("change", changed);
  }

  /** None while one is incomplete. */
  get ranges(): Range[] {
    const rows = [this.first, this.second];
    if (rows.filter((row) => !row.check()).length > 0) return [];
    return rows
      .flatMap((row) => row.range ?? [])
      .map(({ name, low, high }) => ({
        name,
        low: Math.min(low, high),
        high: Math.max(low, high),
      }));
  }

  set ranges([first, second]: Range[]) {
    this.first.range = first;
    this.offer(this.parameters);
    this.second.range = second;
  }

  offer(parameters: Parameter[]): void {
    this.parameters = parameters;
    const names = parameters.map(({ name }) => name);
    this.first.offer(names, names.length === 0 ? "nothing" : undefined);
    if (!this.first.range) this.first.range = this.suggestion(names[0]);
    const others = names.filter((name) => name !== this.first.name.value);
    this.second.offer(others, "none");
    this.second.name.disabled = others.length === 0;
  }

  private suggestion(name: string | undefined): Range | undefined {
    const parameter = this.parameters.find((parameter) => parameter.name === name);
    return parameter && rangeAbout(parameter.name, parameter.value);
  }
}
