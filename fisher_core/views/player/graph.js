// The bipartite graph, or the network N(p) when the layout has a source and a sink.

import { Card } from "./cards.js";
import { classes, has, put, svg, textWidth, write } from "./dom.js";
import { buyerAt, goodAt } from "./frames.js";
import { short } from "./numbers.js";

const leftOf = ([x, y, , height]) => [x, y + height / 2];
const rightOf = ([x, y, width, height]) => [x + width, y + height / 2];

/** An edge with its label. `align` says which end of the label is at `at`: 0 left, 1 right. */
class Link {
  constructor(graph, [x0, y0], [x1, y1], at, align = 0.5) {
    const middle = (x0 + x1) / 2;
    Object.assign(this, { graph, align });
    this.path = svg("path", { d: `M${x0} ${y0}C${middle} ${y0} ${middle} ${y1} ${x1} ${y1}` });
    graph.paths.append(this.path);
    if (!at) return;
    const height = graph.labelSize + 4;
    this.pill = svg("rect", { y: -height / 2, height, rx: height / 2 });
    this.text = svg("text");
    this.exact = svg("title");
    const place = { transform: `translate(${at})` };
    this.label = svg("g", place, this.exact, this.pill, this.text);
    graph.labels.append(this.label);
  }

  draw(kind, size, text = "", exact = "") {
    const widest = this.graph.layout.compact ? 5 : this.graph.layout.tall ? 15 : 10;
    put(this.path, "class", `link ${kind}`);
    const layer = /added|spotted/.test(kind) ? this.graph.front : this.graph.paths;
    if (this.path.parentNode !== layer) layer.append(this.path);
    const thinnest = kind.includes("added") ? 4 : this.graph.layout.compact ? 1 : 2;
    this.path.style.strokeWidth = `${thinnest + size * widest}px`;
    if (!this.label) return;
    put(this.label, "class", classes("pill", kind, !text && "gone"));
    write(this.exact, exact);
    if (text === this.text.textContent) return;
    const width = textWidth(text, `600 ${this.graph.labelSize}px ${this.graph.family}`) + 10;
    write(this.text, text);
    put(this.pill, "width", width);
    put(this.pill, "x", -width * this.align);
    put(this.text, "x", width * (0.5 - this.align));
  }
}

export class Graph {
  constructor(run, layout, family) {
    Object.assign(this, { run, layout, family });
    this.labelSize = layout.label_font;
    this.front = svg("g", { "aria-hidden": "true", "pointer-events": "none" });
    this.paths = svg("g", { "aria-hidden": "true" });
    this.labels = svg("g", { "aria-hidden": "true", "font-size": this.labelSize });
    this.links = new Map();
    this.cards = {};
    const groups = ["goods", "buyers"].map((side) => {
      this.cards[side] = run[side].map((_, k) => new Card(run, layout, side, k, family));
      const inOrder = this.cards[side].toSorted(
        (a, b) => a.box[1] - b.box[1] || a.box[0] - b.box[0],
      );
      for (const [k, card] of inOrder.entries()) {
        put(card.node, "tabindex", layout.compact && k ? -1 : 0);
      }
      return svg(
        "g",
        { role: "group", "aria-label": run.labels[side] },
        inOrder.map((c) => c.node),
      );
    });
    this.node = svg(
      "svg",
      {
        class: classes("graph", layout.compact && "compact", layout.source && "network"),
        viewBox: `0 0 ${layout.width} ${layout.height}`,
        "font-size": layout.font,
        role: "group",
        "aria-label": layout.source ? run.labels.network : run.labels.graph,
      },
      this.headings(),
      this.paths,
      groups,
      this.front,
      this.labels,
    );
    if (layout.source) this.addEnds();
  }

  headings() {
    const { layout, run } = this;
    const goodsEnd = Math.max(...layout.goods.map((box) => rightOf(box)[0]));
    const buyersStart = Math.min(...layout.buyers.map((box) => box[0]));
    const words = layout.source ? ["source", "middle", "sink"] : ["goods", "edges", "buyers"];
    const places = [2, (goodsEnd + buyersStart) / 2, layout.width - 2];
    const anchors = ["start", "middle", "end"];
    const shown = layout.width < 600 || (layout.compact && layout.source) ? [0, 2] : [0, 1, 2];
    return shown.map((k) => {
      const at = { class: "heading", x: places[k], y: 11, "text-anchor": anchors[k] };
      return svg("text", at, run.labels[words[k]]);
    });
  }

  addEnds() {
    const { source, sink, compact } = this.layout;
    const beside = ([x, y], shift) => (compact ? null : [x + shift, y]);
    this.ends = {
      goods: this.layout.goods.map(
        (box) => new Link(this, source, leftOf(box), beside(leftOf(box), -6), 1),
      ),
      buyers: this.layout.buyers.map(
        (box) => new Link(this, rightOf(box), sink, beside(rightOf(box), 6), 0),
      ),
    };
    for (const [name, at] of Object.entries({ s: source, t: sink })) {
      const place = { class: `terminal ${name}`, transform: `translate(${at})` };
      this.node.append(svg("g", place, svg("circle", { r: 16 }), svg("text", {}, name)));
    }
  }

  link(edge) {
    if (!this.links.has(edge)) {
      const [i, j] = this.run.edges[edge];
      const { goods, buyers, labels } = this.layout;
      this.links.set(edge, new Link(this, rightOf(goods[j]), leftOf(buyers[i]), labels[edge]));
    }
    return this.links.get(edge);
  }

  /** `picks` are the cards that a student has chosen; `spot` is the card under the pointer. */
  draw(frame, picks, spot) {
    put(this.node, "data-tone", frame.tone);
    for (const [side, cards] of Object.entries(this.cards)) {
      for (const card of cards) {
        const picked = picks?.[side]?.has(card.index);
        card.draw(frame, picked);
        put(card.node, "role", picked === undefined ? "img" : "checkbox");
        put(card.node, "aria-checked", picked === undefined ? null : String(picked));
      }
    }
    for (const [edge, link] of this.links) if (!frame.edges.has(edge)) link.draw("gone", 0);
    for (const edge of frame.dropped) this.link(edge).draw("dropped", 0, "✕");
    for (const [edge, cell] of frame.edges) this.drawEdge(frame, edge, cell, spot);
    if (this.ends) this.drawEnds(frame);
  }

  drawEdge(frame, edge, [size, paid], spot) {
    const [i, j] = this.run.edges[edge];
    const added = frame.added.includes(edge);
    const out = frame.inPlay && !(has(frame.inPlay.goods, j) && has(frame.inPlay.buyers, i));
    const idle = paid === "0" && !frame.bare;
    const spotted = spot && spot.index === (spot.side === "goods" ? j : i);
    const kind = classes(
      added ? "added" : idle ? "idle" : this.cards.goods[j].state(frame),
      out && "out",
      spot && (spotted ? "spotted" : "faint"),
    );
    let text = idle ? "" : short(paid);
    if (this.layout.source && this.layout.roomy) text = `${short(paid)} ${this.run.labels.of} ∞`;
    this.link(edge).draw(kind, size, out ? "" : added && idle ? "+" : text, paid);
  }

  /** The min-cut crosses the edges from s to goods on its t-side, and from s-side buyers to t. */
  drawEnds(frame) {
    const of = this.layout.width > 600 ? ` ${this.run.labels.of} ` : "|";
    for (const [side, links] of Object.entries(this.ends)) {
      for (const [k, link] of links.entries()) {
        const good = side === "goods" && goodAt(frame, k);
        const buyer = !good && buyerAt(this.run, frame, k);
        const amounts = good ? [good.sold, good.cost] : [buyer.spent, buyer.budget];
        const out = this.run[side][k].absent || (frame.inPlay && !has(frame.inPlay[side], k));
        const crossing = has(frame.cut[side], k) === (side === "buyers");
        const kind = out ? "end out" : crossing ? "end crossing" : "end";
        const text = out ? "" : amounts.map(short).join(of);
        link.draw(kind, (good ? good.soldSize : buyer.size) / 2, text, amounts.join(of));
      }
    }
  }
}
