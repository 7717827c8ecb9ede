/** The report of `dmap analyze`, within the page. */

import { button, find, markup } from "./dom.js";
import { Engine } from "./engine.js";
import { Output } from "./output.js";
import { copy, save } from "./saving.js";
import { setWords, stem, SWEEP, varyWords, type Study } from "./study.js";

function words({ ranges, values }: Study): string[] {
  // With no parameter to vary, the fixed points are all that there is to report.
  const command = ranges.length > 0 ? ["analyze", ...varyWords(ranges), ...SWEEP] : ["fixed"];
  return [...command, ...setWords(values)];
}

const identity = (study: Study) => JSON.stringify([study.model, words(study)]);

/** What a report says, without the style and script that it needs as a file of its own. */
function contents(html: string): DocumentFragment {
  const body = markup(html.slice(html.indexOf("<body>"), html.lastIndexOf("<script>")));
  const main = find("main", HTMLElement, body);
  main.replaceWith(...main.childNodes);
  return body;
}

function addButtons(report: ParentNode, name: string): void {
  for (const listing of report.querySelectorAll(".listing")) {
    const { textContent } = find("code", HTMLElement, listing);
    listing.append(button("Copy", (self) => copy(textContent, self)));
  }
  report.querySelectorAll("figure").forEach((figure, index) => {
    const svg = () => new XMLSerializer().serializeToString(find("svg", SVGElement, figure));
    const caption = find("figcaption", HTMLElement, figure);
    caption.append(button("Save as SVG", () => save(`${name}-figure-${index + 1}.svg`, svg())));
  });
}

export class Report {
  private readonly root = find("#report", HTMLElement);
  private readonly article = find("article", HTMLElement, this.root);
  private readonly outdated = find("#outdated", HTMLElement);
  private readonly output: Output;
  private reported: string | undefined;
  private current: string | undefined;

  constructor(module: WebAssembly.Module) {
    const engine = new Engine(module);
    engine.prepare();
    this.output = new Output(this.root, engine, [
      "html",
      "pdf",
      "png",
      "svg",
      "tex",
      "csv",
      "json",
    ]);
    this.article.addEventListener("click", (event) => this.followContents(event));
  }

  get isEmpty(): boolean {
    return this.root.dataset.state === "empty";
  }

  async run(study: Study): Promise<void> {
    const order = { model: study.model, words: words(study), picture: [], stem: stem(study) };
    this.clear();
    await this.output.run(order, "html", "Analysing…", (text) => {
      const report = contents(text);
      addButtons(report, order.stem);
      this.article.replaceChildren(report);
      this.reported = identity(study);
      this.warnIfOutdated();
    });
  }

  clear(note?: string): void {
    this.output.clear(note);
    this.article.replaceChildren();
    this.reported = undefined;
    this.warnIfOutdated();
  }

  /** Takes note of what the form now says. */
  compare(study: Study | undefined): void {
    this.current = study && identity(study);
    this.warnIfOutdated();
  }

  private warnIfOutdated(): void {
    this.outdated.hidden = this.reported === undefined || this.reported === this.current;
  }

  /** The address holds the model, so a link to a section must not replace it. */
  private followContents(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!(link instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    const heading = find(link.hash, HTMLElement, this.article);
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    heading.scrollIntoView();
  }
}
