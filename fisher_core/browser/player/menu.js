// A button that opens a small panel, which Esc or a click closes, except on an entry that `data-stays`.

import { button, clamp, html, put } from "./dom.js";

export class Menu {
  constructor(attributes, ...content) {
    this.panel = html("div", { class: "menu", popover: "auto" });
    this.button = button({ ...attributes, "aria-expanded": "false" }, ...content);
    this.button.popoverTargetElement = this.panel;
    this.nodes = [this.button, this.panel];
    this.panel.addEventListener("click", ({ target }) => {
      if (target.closest("button:not([data-stays])")) this.close();
    });
    this.panel.addEventListener("beforetoggle", ({ newState }) => {
      put(this.button, "aria-expanded", String(newState === "open"));
      if (newState === "open") requestAnimationFrame(() => this.place());
    });
  }

  /** Under the button, or over it if there is more room there. */
  place() {
    const { panel } = this;
    const { left, top, bottom } = this.button.getBoundingClientRect();
    const [above, below] = [top - 12, window.innerHeight - bottom - 12];
    panel.style.maxHeight = `${Math.max(above, below)}px`;
    const farthest = document.documentElement.clientWidth - panel.offsetWidth - 6;
    panel.style.left = `${clamp(6, left, farthest)}px`;
    panel.style.top = `${below >= above ? bottom + 4 : top - panel.offsetHeight - 4}px`;
  }

  close() {
    if (this.panel.matches(":popover-open")) this.panel.hidePopover();
  }
}
