// What stands under the bar: the parts of the latest answer, in order, and the progress of the next.

import { button, html, put, write } from "../player/dom.js";
import { viewOf } from "./kinds.js";

const idOf = (kind, key) => `${kind} ${key}`;

export class Page {
  constructor(desk) {
    Object.assign(this, { desk, shown: new Map(), node: html("div", { class: "fisher-page" }) });
    this.doing = html("span");
    this.share = html("progress", { max: 1 });
    this.stop = button({ class: "fisher-button" }, desk.config.labels.stop);
    const about = html("label", {}, this.doing, this.share);
    this.progress = html("div", { class: "fisher-progress" }, about, this.stop);
  }

  get views() {
    return [...this.shown.values()].map(({ view }) => view);
  }

  show(part) {
    const id = idOf(part.kind, part.key);
    if (part.provisional && this.shown.get(id)?.serial === part.serial) return;
    if (!this.shown.has(id)) {
      const node = html("div", { "data-part": part.kind, "data-key": part.key });
      this.shown.set(id, { node, view: new (viewOf(part))(node, this.desk, part.key) });
    }
    const { node, view } = Object.assign(this.shown.get(id), { serial: part.serial, at: part.at });
    if (!node.isConnected) {
      const above = [...this.shown.values()]
        .filter((other) => other.serial === part.serial && other.at < part.at)
        .sort((a, b) => b.at - a.at)[0];
      if (above) above.node.after(node);
      else this.node.prepend(node);
    }
    node.hidden = false;
    view.data = part;
    view.settle();
  }

  /** What is left of an earlier answer would pass for the result of this work. */
  showProgress({ serial, name, share, doing }) {
    for (const one of this.shown.values()) {
      if (one.serial !== serial && one.node.dataset.part === "blocks") one.node.hidden = true;
    }
    write(this.doing, doing);
    this.share.value = share;
    put(this.stop, "data-stop", name);
    const parent = this.node.querySelector("dialog[open]") ?? this.node;
    if (this.progress.parentNode !== parent) parent.append(this.progress);
  }

  /** Remove all parts but these, each a kind and a key. */
  keepOnly(wanted) {
    const ids = wanted.map(([kind, key]) => idOf(kind, key));
    this.progress.remove();
    this.remove((id) => !ids.includes(id));
  }

  remove(isUnwanted) {
    for (const [id, { node, view }] of this.shown) {
      if (!isUnwanted(id)) continue;
      this.shown.delete(id);
      view.leave();
      node.remove();
    }
  }
}
