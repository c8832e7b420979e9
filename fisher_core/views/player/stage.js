// The picture: whichever view is chosen, with its legend and the tip on the card in question.

import { drawLegend } from "./controls.js";
import { html } from "./dom.js";
import { Graph } from "./graph.js";
import { BangTable } from "./table.js";
import { drawTip } from "./tip.js";

export class Stage {
  /** `choose(side, index)` is told of a card that is clicked, and says whether it took it. */
  constructor(run, choose) {
    Object.assign(this, { run, choose });
    this.views = new Map();
    this.holder = html("div", {
      class: "picture",
      onpointerover: (event) => this.point(event.target),
      onpointerleave: () => this.point(null),
      onfocusin: (event) => this.point(event.target),
      onfocusout: () => this.point(null),
      onclick: (event) => this.press(event),
      onkeydown: (event) => this.key(event),
    });
    this.tip = html("div", { class: "tip", role: "status", hidden: "" });
    this.legend = html("div", { class: "legend" });
    this.node = html("div", { class: "stage" }, this.holder, this.legend, this.tip);
  }

  /** `shape` names one of the run's layouts. */
  draw(frame, view, shape, picks) {
    this.shown = [frame, view, shape, picks];
    const layouts = this.run.layouts[shape];
    const key = view + shape;
    if (!this.views.has(key)) {
      const family = getComputedStyle(this.node).fontFamily;
      const drawing =
        view === "table"
          ? new BangTable(this.run, layouts.graph)
          : new Graph(this.run, layouts[view], family);
      this.views.set(key, drawing);
    }
    const drawing = this.views.get(key);
    if (this.holder.firstChild !== drawing.node) {
      this.spot = null;
      this.holder.replaceChildren(drawing.node);
    }
    drawing.draw(frame, picks, this.spot);
    const bare = view === "network" && layouts.network.compact;
    drawLegend(this.legend, this.run.labels, bare ? "bare" : view, frame);
    drawTip(this.tip, this.run, frame, frame.inPlay ? null : this.spot);
  }

  point(target) {
    const spot = cardAt(target);
    if (spot?.side === this.spot?.side && spot?.index === this.spot?.index) return;
    this.spot = spot;
    this.draw(...this.shown);
  }

  press(event) {
    const card = cardAt(event.target);
    if (card && this.choose(card.side, card.index)) event.preventDefault();
  }

  key(event) {
    if (event.key === "Enter" || event.key === " ") this.press(event);
    const way = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (way && cardAt(event.target)) {
      event.preventDefault();
      event.target[way]?.focus();
    }
  }
}

function cardAt(target) {
  const card = target?.closest("[data-side]");
  return card ? { side: card.dataset.side, index: Number(card.dataset.index) } : null;
}
