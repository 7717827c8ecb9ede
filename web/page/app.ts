/** Holds the study, and passes each change of it to the parts of the page. */

import { find, messageOf } from "./dom.js";
import { Editor } from "./editor.js";
import { Engine, QUICK_MS } from "./engine.js";
import { SUGGESTED_RANGES } from "./examples.js";
import { Explorer } from "./explorer.js";
import { formatLink, parseLink, type Link } from "./link.js";
import type { BuiltIn, Reading } from "./protocol.js";
import { RangeForm } from "./ranges.js";
import { Report } from "./report.js";
import { copy, save } from "./saving.js";
import { rangeText, stem, valueText, type Study } from "./study.js";
import { Tabs } from "./tabs.js";

/** Browsers limit how often the address may change. */
const ADDRESS_PAUSE_MS = 400;
const FIRST_EXAMPLE = "lestari";

function exampleLink(name: string, explore: boolean): Link {
  const range = SUGGESTED_RANGES.get(name);
  return { model: name, vary: range ? [range] : [], set: [], explore };
}

export class App {
  private readonly editor = new Editor(() => void this.read());
  private readonly form = new RangeForm(() => this.changed());
  private readonly tabs = new Tabs(() => this.switched());
  private readonly examples = find("#examples", HTMLSelectElement);
  private readonly notice = find("#notice", HTMLElement);
  private readonly reset = find("#reset-values", HTMLElement);
  private readonly reader: Engine;
  private readonly report: Report;
  private readonly explorer: Explorer;
  private builtIns: BuiltIn[] = [];
  /** The last text that could be read. */
  private last: { model: string; reading: Reading } | undefined;
  private values = new Map<string, number>();
  private addressPause: number | undefined;

  constructor(module: WebAssembly.Module) {
    this.reader = new Engine(module, QUICK_MS);
    this.report = new Report(module);
    this.explorer = new Explorer(module, (values) => {
      this.values = new Map([...this.values, ...values]);
      this.changed();
    });
  }

  async start(): Promise<void> {
    this.builtIns = (await this.reader.ask("models", {}))?.value ?? [];
    for (const { name, title } of this.builtIns) {
      this.examples.add(new Option(`${name}: ${title}`, name));
    }
    this.listen();
    await this.open();
  }

  private listen(): void {
    const on = (selector: string, type: string, action: (event: Event) => unknown) =>
      find(selector, HTMLElement).addEventListener(type, action);
    const form = find("#ranges", HTMLFormElement);
    window.addEventListener("hashchange", () => void this.open());
    on("#examples", "change", () =>
      this.visit(exampleLink(this.examples.value, this.tabs.exploring)),
    );
    on("#ranges", "submit", (event) => {
      event.preventDefault();
      void this.analyze();
    });
    on("#again", "click", () => form.requestSubmit());
    find("#model", HTMLElement).addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
    });
    on("#reset-values", "click", () => {
      this.values = new Map();
      this.changed();
    });
    on("#share", "click", () => copy(this.updateAddress(), find("#share", HTMLElement)));
    on("#save-model", "click", () => {
      save(`${this.study ? stem(this.study) : "model"}.dmap`, this.editor.text);
    });
  }

  private get study(): Study | undefined {
    if (this.last?.model !== this.editor.text) return undefined;
    return { ...this.last, ranges: this.form.ranges, values: this.values };
  }

  private get builtIn(): BuiltIn | undefined {
    return this.builtIns.find(({ source }) => source === this.editor.text);
  }

  /** Goes by way of the history, so that Back returns to what was typed. */
  private visit(link: Link): void {
    this.updateAddress();
    history.pushState(null, "", formatLink(link));
    void this.open();
  }

  /** Does what the address says. */
  private async open(): Promise<void> {
    clearTimeout(this.addressPause);
    this.notice.hidden = true;
    this.report.clear("Press Analyze for a report.");
    this.explorer.clear();
    try {
      await this.load(location.hash ? parseLink(location.hash) : exampleLink(FIRST_EXAMPLE, false));
    } catch (error) {
      this.notice.textContent = `This link cannot be opened: ${messageOf(error)}`;
      this.notice.hidden = false;
      // The link stays in the address bar, to be corrected there.
      clearTimeout(this.addressPause);
    }
  }

  private async load({ model: given, vary, set, explore }: Link): Promise<void> {
    this.editor.text = this.builtIns.find(({ name }) => name === given.trim())?.source ?? given;
    this.tabs.exploring = explore;
    this.values = new Map();
    const model = this.editor.text;
    const readable = await this.read();
    if (model !== this.editor.text) return;
    if (!readable) {
      const names = this.builtIns.map(({ name }) => name).join(", ");
      throw new Error(
        given.includes("=")
          ? "its model has a mistake, which is marked in the text."
          : `its model is neither equations nor one of ${names}.`,
      );
    }
    const suggested = exampleLink(this.builtIn?.name ?? "", explore).vary;
    const request = { model, vary: vary.length > 0 ? vary : suggested, set };
    const settings = (await this.reader.ask("settings", request))?.value;
    if (!settings || model !== this.editor.text) return;
    this.form.ranges = settings.ranges;
    this.values = new Map(settings.values);
    this.changed();
    this.explorer.draw();
    if (this.study && !explore) void this.report.run(this.study);
  }

  /** Typesets the text, and says whether it is a model. */
  private async read(): Promise<boolean> {
    const model = this.editor.text;
    this.examples.value = this.builtIn?.name ?? "";
    try {
      const reading = (await this.reader.ask("read", { model }))?.value;
      if (!reading || model !== this.editor.text) return false;
      this.editor.showReading(reading);
      this.form.offer(reading.parameters);
      this.keepValues(reading);
      this.last = { model, reading };
    } catch (error) {
      if (model !== this.editor.text) return false;
      this.editor.showError(messageOf(error));
    }
    this.changed();
    return this.study !== undefined;
  }

  /** A value typed into the model replaces one from a slider. */
  private keepValues(reading: Reading): void {
    const own = (name: string, of?: Reading) => of?.parameters.find((p) => p.name === name)?.value;
    const kept = ([name]: [string, number]) => own(name, reading) === own(name, this.last?.reading);
    this.values = new Map([...this.values].filter(kept));
  }

  private async analyze(): Promise<void> {
    if (!this.study) await this.read();
    const { study } = this;
    if (!study) {
      this.editor.focus();
      return;
    }
    this.notice.hidden = true;
    this.tabs.exploring = false;
    this.changed();
    find("#results", HTMLElement).scrollIntoView({ block: "start" });
    await this.report.run(study);
  }

  private switched(): void {
    this.changed();
    this.explorer.draw();
    if (this.study && !this.tabs.exploring && this.report.isEmpty) void this.report.run(this.study);
  }

  private changed(): void {
    const { study } = this;
    this.report.compare(study);
    this.explorer.show(study);
    this.reset.ariaDisabled = String(this.values.size === 0);
    clearTimeout(this.addressPause);
    this.addressPause = self.setTimeout(() => this.updateAddress(), ADDRESS_PAUSE_MS);
  }

  /** Makes the address a link to what is on the page, so that reloading loses nothing. */
  private updateAddress(): string {
    const link = formatLink({
      model: this.builtIn?.name ?? this.editor.text,
      vary: this.form.ranges.map(rangeText),
      set: [...this.values].map(valueText),
      explore: this.tabs.exploring,
    });
    if (this.editor.text.trim()) history.replaceState(null, "", link);
    return location.href;
  }
}
