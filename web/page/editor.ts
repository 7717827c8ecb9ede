/** The model's text, with its mistakes underlined and its equations typeset. */

import { button, element, find, markup } from "./dom.js";
import type { Reading } from "./protocol.js";

interface Place {
  line: number;
  start: number;
  end: number;
}

/** The part of `source` that the carets of a `diagnostic` point at, in UTF-16 units. */
function locate(diagnostic: string, source: string): Place | undefined {
  const [, line, column] = /^ *--> .*:(\d+):(\d+)$/m.exec(diagnostic)?.map(Number) ?? [];
  if (!line || !column) return undefined;
  const carets = /^ *\| *(\^+)/m.exec(diagnostic)?.[1]?.length ?? 1;
  const lines = source.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  const characters = Array.from(lines[line - 1] ?? "");
  const offset = (count: number) => lineStart + characters.slice(0, count).join("").length;
  return { line, start: offset(column - 1), end: offset(column - 1 + carets) };
}

export class Editor {
  private readonly input = find("#model", HTMLTextAreaElement);
  /** A copy of the text behind the input, which cannot underline a part of itself. */
  private readonly backdrop = find("#backdrop", HTMLElement);
  private readonly diagnostics = find("#diagnostics", HTMLElement);
  private readonly typeset = find("#typeset", HTMLElement);

  constructor(edited: () => void) {
    this.input.addEventListener("input", () => {
      this.underline();
      edited();
    });
  }

  get text(): string {
    return this.input.value;
  }

  set text(text: string) {
    this.input.value = text;
    this.underline();
    this.diagnostics.replaceChildren();
    this.typeset.replaceChildren();
  }

  showReading({ equations, statements, warnings }: Reading): void {
    this.input.ariaInvalid = "false";
    this.underline();
    this.diagnostics.replaceChildren(...warnings.map((text) => this.diagnostic(text, "warning")));
    this.typeset.classList.remove("stale");
    this.typeset.replaceChildren(
      ...equations.map((mathml) => element("div", { className: "scroll" }, markup(mathml))),
    );
    if (equations.length === 0) {
      this.typeset.append(element("p", { className: "hint" }, "This model depends on time."));
    }
    if (statements.length > 0) {
      this.typeset.append(
        element("p", { className: "hint" }, "The LaTeX was read as:"),
        element("pre", {}, statements.join("\n")),
      );
    }
  }

  /** The last equations that could be read stay, dimmed, so that the page does not jump. */
  showError(message: string): void {
    this.input.ariaInvalid = "true";
    this.underline(locate(message, this.text));
    this.diagnostics.replaceChildren(this.diagnostic(message, "error"));
    this.typeset.classList.add("stale");
  }

  focus(): void {
    this.input.focus();
  }

  private diagnostic(message: string, className: string): HTMLElement {
    const place = locate(message, this.text);
    if (!place) return element("p", { className }, message);
    const go = button(`Line ${place.line}`, () => {
      this.focus();
      this.input.setSelectionRange(place.start, place.end);
    });
    const [cause = ""] = message.split("\n");
    const advice = [...message.matchAll(/^ *= (?:help|note): (.*)$/gm)].map((match) => match[1]);
    return element("p", { className }, go, " ", [cause, ...advice].join("\n"));
  }

  private underline({ start, end } = { start: 0, end: 0 }): void {
    const { text } = this;
    const mark = end > 0 ? [element("mark", {}, text.slice(start, end))] : [];
    this.backdrop.replaceChildren(text.slice(0, start), ...mark, `${text.slice(end)}\n`);
  }
}
