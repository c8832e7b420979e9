// Says what an answer is waiting for, or why none will come.

import { button, html, put, write } from "../player/dom.js";

export class Notice {
  constructor(labels, again) {
    this.labels = labels;
    this.words = html("p");
    this.bar = html("progress", { "aria-label": labels.working });
    this.again = button({ class: "fisher-button", onclick: again }, labels.again);
    this.error = html("pre");
    this.details = html("details", {}, html("summary", {}, labels.details), this.error);
    const parts = [this.words, this.bar, this.again, this.details];
    this.node = html("div", { class: "site-notice", role: "status", hidden: "" }, parts);
  }

  /** `kind` names a label. With none, there is nothing to say. */
  show(kind, share, error) {
    const isFault = ["failed", "broken"].includes(kind);
    // Nothing outside an open dialog, or outside what fills the screen, can be seen or pressed.
    const front =
      [...document.querySelectorAll("dialog[open]")].pop() ?? document.fullscreenElement;
    const parent = front && front !== document.documentElement ? front : document.body;
    if (this.node.parentNode !== parent) parent.append(this.node);
    this.node.hidden = !kind;
    put(this.node, "data-kind", kind);
    write(this.words, this.labels[kind] ?? "");
    this.bar.hidden = isFault || kind === "disk";
    put(this.bar, "value", kind === "loading" && share);
    this.again.hidden = this.details.hidden = !isFault;
    write(this.error, isFault ? error : "");
  }
}
