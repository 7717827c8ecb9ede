/** The choice between the report and the explorer. */

import { find } from "./dom.js";

export class Tabs {
  private readonly report = find("#report-tab", HTMLElement);
  private readonly explore = find("#explore-tab", HTMLElement);

  constructor(changed: () => void) {
    const choose = (tab: HTMLElement) => {
      this.exploring = tab === this.explore;
      tab.focus();
      changed();
    };
    for (const tab of [this.report, this.explore]) {
      tab.addEventListener("click", () => choose(tab));
      tab.addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        choose(tab === this.report ? this.explore : this.report);
      });
    }
  }

  get exploring(): boolean {
    return this.explore.ariaSelected === "true";
  }

  set exploring(exploring: boolean) {
    for (const tab of [this.report, this.explore]) {
      const selected = (tab === this.explore) === exploring;
      tab.ariaSelected = String(selected);
      tab.tabIndex = selected ? 0 : -1;
      find(`#${tab.getAttribute("aria-controls") ?? ""}`, HTMLElement).hidden = !selected;
    }
  }
}
