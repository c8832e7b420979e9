// A dialog whose content is blocks.

import { button, html, write } from "../player/dom.js";
import { Blocks } from "../tabs/blocks.js";

export class Dialog {
  constructor(node, desk, key) {
    const close = () => desk.dialog === key && desk.closeDialog();
    const content = html("div");
    this.blocks = new Blocks(content, desk);
    this.title = html("h2", { id: "fisher-dialog-title" });
    const cross = button({ "aria-label": desk.config.labels.close, onclick: close }, "×");
    this.node = html(
      "dialog",
      { class: "fisher-dialog", role: "dialog", "aria-labelledby": this.title.id, onclose: close },
      html("div", {}, html("header", {}, this.title, cross), content),
    );
    // Only the backdrop is the element itself.
    this.node.addEventListener("pointerdown", ({ target }) => target === this.node && close());
    node.append(this.node);
  }

  settle() {
    write(this.title, this.data.title);
    this.blocks.data = this.data;
    this.blocks.settle();
    if (this.node.open) return;
    this.node.showModal();
    this.node.querySelector("input, .fisher-button")?.focus();
  }

  leave() {
    this.node.close();
  }
}
