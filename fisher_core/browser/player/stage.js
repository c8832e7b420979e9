// The picture: whichever view is chosen, with its legend.

import { Board } from "./board.js";
import { html, put, range } from "./dom.js";
import { endsOf } from "./frames.js";
import { Overview } from "./overview.js";
import { Table } from "./table.js";

const LEGENDS = {
  graph: ["Active", "Frozen", "Money", "Edge", "Bar"],
  bare: ["Active", "Frozen", "Money", "Edge"],
  trial: ["Money", "Edge", "Bar"],
  network: ["Cut", "CutEdge", "Flow"],
  path: ["Path", "TakenBack", "Flow"],
  search: ["CouldTake", "CouldGive", "Flow"],
  table: ["Best"],
};

export class Stage {
  /** `choose(side, index)` is told of a card that is clicked, and says whether it took it. */
  constructor(choose, redraw) {
    Object.assign(this, { choose, redraw });
    this.holder = html("div", {
      class: "picture",
      onpointermove: (event) => event.pointerType === "mouse" && this.point(event.target),
      onpointerleave: (event) => event.pointerType === "mouse" && this.point(null),
      onclick: (event) => this.press(event),
      onkeydown: (event) => ["Enter", " "].includes(event.key) && this.press(event),
    });
    this.legend = html("div", { class: "legend" });
    this.node = html("div", { class: "stage" }, this.holder, this.legend);
  }

  /** Forget the measured room, after a change of size or font. */
  resize() {
    this.room = null;
  }

  /** `step` is the moment of the run's own step, which differs from `moment` inside it. */
  draw(moment, step, view, editable) {
    const { run, sheet } = moment;
    this.point(null);
    const large = run.large && view !== "table";
    if (large) this.overview ??= new Overview(run.labels, this.redraw);
    if (large !== Boolean(this.overview?.node.isConnected)) {
      if (large) this.node.prepend(this.overview.node);
      else this.overview.node.remove();
      this.resize();
    }
    let part = { goods: range(sheet.count.goods), buyers: range(sheet.count.buyers) };
    if (large) {
      // The part stays as it is under someone who is typing in it.
      const typing = this.holder.querySelector("input:focus:not(.resting)") && this.drawing.part;
      const stays = typing && this.drawing.sheet.cells.length === sheet.cells.length;
      part = stays && !moment.outdated ? this.drawing.part : this.overview.part(moment);
      this.overview.draw(step, part);
    }
    const shape = view === "table" ? sheet.count : [part.goods, part.buyers, sheet.supplies];
    const key = JSON.stringify([view, editable, shape]);
    if (key !== this.key) {
      const network = view === "network";
      this.key = key;
      this.deferFields(large && !this.holder.matches(":focus-within"));
      this.drawing =
        view === "table"
          ? new Table(moment, editable)
          : new Board(moment, part, { editable: editable && !network, network });
      this.holder.replaceChildren(this.drawing.node);
    }
    if (view !== this.view) this.resize();
    this.view = view;
    put(
      this.node,
      "style",
      `--rows:${view === "table" ? sheet.count.buyers : Math.max(large ? 7 : 0, part.goods.length, part.buyers.length)}`,
    );
    this.drawLegend(moment, view);
    this.room ??= this.measure();
    this.drawing.draw(moment, this.room);
    this.drawLegend(moment, view);
  }

  /** A large market has a new board at most steps. Its unseen fields wait until the steps pause. */
  deferFields(defer) {
    clearTimeout(this.timer);
    this.holder.classList.toggle("fresh", defer);
    if (defer) this.timer = setTimeout(() => this.deferFields(false), 300);
  }

  measure() {
    const { fontSize, fontFamily: family } = getComputedStyle(this.holder);
    const { clientWidth: width, clientHeight: height } = this.holder;
    return { width, height, em: Number.parseFloat(fontSize), family, heights: {} };
  }

  drawLegend({ frame, labels, outdated }, view) {
    let kind = view;
    if (view === "graph" && frame.kind === "trial") kind = "trial";
    else if (view === "graph" && this.drawing.fitted?.cell === 0) kind = "bare";
    else if (frame.kind === "path" && !frame.cut) kind = frame.ends ? "path" : "search";
    const unchecked = outdated || frame.inPlay || ["trial", "halted"].includes(frame.kind);
    const checked = unchecked ? "" : frame.invariant ? "invariant" : "broken";
    if (this.legend.dataset.shows === kind + checked) return;
    this.legend.dataset.shows = kind + checked;
    const key = (name) =>
      html("span", { class: `key-${name.toLowerCase()}` }, html("i"), labels[`legend${name}`]);
    const check = html("span", { class: `check ${checked}` }, labels[checked] ?? "");
    this.legend.replaceChildren(...LEGENDS[kind].map(key), check);
  }

  /** Pick out the edges of the card or the utility under the pointer. */
  point(target) {
    if (!target && !this.pointing) return;
    this.pointing = Boolean(target);
    const card = cardAt(target);
    const pair = target?.closest(".cell")?.dataset.edge;
    const end = card?.side === "goods" ? "good" : "buyer";
    for (const node of this.holder.querySelectorAll(".edges:not(.start, .end) [data-edge]")) {
      const { edge } = node.dataset;
      const own = card && endsOf(edge)[end] === card.index;
      put(node, "data-faint", card && !own && "");
      put(node, "data-lit", Boolean(own || edge === pair) && "");
    }
  }

  press(event) {
    const card = cardAt(event.target);
    if (card && this.choose(card.side, card.index)) event.preventDefault();
    else if (event.pointerType === "touch") this.point(event.target);
  }
}

function cardAt(target) {
  const card = target?.closest("[data-side]");
  return card ? { side: card.dataset.side, index: Number(card.dataset.index) } : null;
}
