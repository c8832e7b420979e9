// The bipartite graph with the utilities beside it, or the network N(p), in the market's order.

import { amountsOf, Card, moneyOf } from "./cards.js";
import { adder } from "./cells.js";
import { classes, filled, has, html, put, style } from "./dom.js";
import { Edges } from "./edges.js";
import { fitCards, fitColumns } from "./fit.js";
import { endsOf } from "./frames.js";
import { alike } from "./numbers.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";
import { Utilities } from "./utilities.js";

const SIDES = ["goods", "buyers"];

export class Board {
  /** `part` lists the goods and buyers to draw. */
  constructor(moment, part, { editable, network }) {
    Object.assign(this, { part, editable, network });
    const { labels, sheet } = moment;
    const options = { editable, network };
    this.cards = {};
    this.columns = {};
    for (const side of SIDES) {
      this.cards[side] = part[side].map((k) => new Card(side, k, options));
      const slots = this.cards[side].map((card) => html("div", { class: "slot" }, card.node));
      this.columns[side] = html("div", { role: "group", "aria-label": labels[side] }, slots);
    }
    this.edges = new Edges();
    const heading = (name, label = name) => html("p", { class: `heading ${name}` }, labels[label]);
    const about = { role: "group", "aria-label": network ? labels.network : labels.graph };
    this.node = html("div", about, this.columns.goods, this.edges.node, this.columns.buyers);
    if (network) {
      this.ends = { goods: new Edges("end"), buyers: new Edges("start") };
      this.ends.goods.node.append(html("span", { class: "terminal s" }, "s"));
      this.ends.buyers.node.append(html("span", { class: "terminal t" }, "t"));
      this.node.append(this.ends.goods.node, this.ends.buyers.node);
      this.node.prepend(heading("source"), heading("between", "middle"), heading("sink"));
      return;
    }
    this.utilities = new Utilities(part, sheet, editable);
    const { head, body, foot } = this.utilities;
    const title = heading("worth", editable ? "utilitiesToEdit" : "utilities");
    const under = html("div", { class: "under buyers" });
    this.node.prepend(
      heading("goods"),
      heading("between", "edges"),
      heading("buyers"),
      title,
      head,
    );
    this.node.append(body, under, foot);
    if (editable) {
      under.append(adder("buyers", labels));
      under.before(html("div", { class: "under goods" }, adder("goods", labels)));
    }
    under.append(html("span", { class: "supply" }, labels.supply));
  }

  /** The rows and columns of the sheet that have fields here. */
  reach(sheet) {
    const rows = this.part.buyers.map(rowOf);
    if (!this.fitted?.cell) return { rows, columns: [NAMES, BUDGETS] };
    const columns = [NAMES, BUDGETS, ...this.part.goods.map(columnOf)];
    return { rows: [NAMES, ...rows, sheet.supplies], columns };
  }

  reveal() {}

  /** Share out the room. This reads the page, so it is done only when the room or the sheet changes. */
  fit(moment, room) {
    const { node, part, network } = this;
    const { sheet } = moment;
    const fitted = fitColumns(moment, part, room, network);
    const supplied = part.goods.some((j) => sheet.cells[sheet.supplies][columnOf(j)] !== "1");
    const flags = classes(
      network && "network",
      fitted.cell ? "beside" : "bare",
      fitted.narrow && "tight",
      fitted.slanted && "slanted",
      (this.editable || supplied) && "supplied",
    );
    put(node, "class", `board ${flags}`);
    for (const name of ["ends", "goods", "buyers", "cell"]) {
      style(node, `--${name}`, `${fitted[name]}px`);
    }
    for (const side of SIDES) style(node, `--count-${side}`, part[side].length);
    // A large market gets a new board at most steps, and each reading costs a layout.
    room.heights[flags] ??= this.edges.node.clientHeight;
    const height = room.heights[flags];
    this.names = {};
    this.amountRoom = {};
    node.classList.toggle("crowded", height / part.buyers.length < 2.7 * room.em);
    this.between = { width: fitted.edges, height, em: room.em * (fitted.narrow ? 0.85 : 1) };
    Object.assign(this, { fitted, room, sheet });
  }

  /** A card's shape depends on its longest amount, but does not change at every step for that. */
  fitSide(moment, side, longest) {
    const { network, fitted, part, room } = this;
    const usual = network ? (fitted.narrow ? 5.6 : 1) : side === "goods" ? 3.3 : 5;
    const amount = network ? usual : Math.max(usual, longest * (side === "goods" ? 0.56 : 0.46));
    if (amount <= this.amountRoom[side]) return;
    const height = this.between.height / part[side].length;
    const size = { ...room, width: fitted[side], height, amount };
    const { shape, scale, names } = fitCards(moment, side, part[side], size);
    put(this.columns[side], "class", `cards ${side} ${shape}`);
    style(this.columns[side], "--name", `${scale}em`);
    [this.names[side], this.amountRoom[side]] = [names, amount];
  }

  draw(moment, room) {
    if (room !== this.room || moment.sheet !== this.sheet) this.fit(moment, room);
    for (const side of SIDES) {
      const amounts = this.part[side].map((k) => amountsOf(moment, side, k, this.network));
      // A good's price is compared with the other prices, and a buyer's money with their budget.
      const together = alike(amounts.flat(), moment.fractions);
      const lengths = amounts.map((pair) => pair.filter(Boolean).map(together).join("  ").length);
      this.fitSide(moment, side, Math.max(...lengths));
      for (const [k, card] of this.cards[side].entries()) {
        card.draw(moment, together, this.names[side][k]);
      }
      this.ends?.[side].draw(this.endEdges(moment, side, together), this.between);
    }
    this.edges.draw(this.middleEdges(moment), this.between);
    if (this.fitted.cell) this.utilities.draw(moment, this.fitted.heads);
  }

  height(side, k) {
    const place = this.part[side].indexOf(k);
    return place < 0 ? null : (place + 0.5) / this.part[side].length;
  }

  middleEdges(moment) {
    const { edges, dropped, added, takenBack, focus, kind: level } = moment.frame;
    const drawn = [...new Set([...edges.keys(), ...dropped])]
      .map((key) => ({ key, ...endsOf(key), exact: edges.get(key) }))
      .map((edge) => ({
        ...edge,
        from: this.height("goods", edge.good),
        to: this.height("buyers", edge.buyer),
      }))
      .filter(({ from, to }) => from !== null && to !== null);
    const spell = alike(
      drawn.map((edge) => edge.exact),
      moment.fractions,
    );
    return drawn.map((edge) => {
      const { key, buyer, good, exact } = edge;
      if (exact === undefined) return { ...edge, kind: "dropped", size: 0, text: "✕", about: true };
      const out = moment.isOut("goods", good) || moment.isOut("buyers", buyer);
      let kind = exact === "0" ? "idle" : moment.state("goods", good);
      let text = exact === "0" || out ? "" : spell(exact);
      if (added.includes(key)) [kind, text] = ["added", text || (level === "path" ? "0" : "+")];
      if (takenBack.includes(key)) {
        const now = filled(moment.labels.takenBack, { money: text || "0" });
        [kind, text] = ["taken-back", moment.frame.ends ? now : text];
      }
      const about = has(focus.goods, good) || has(focus.buyers, buyer);
      return { ...edge, kind: classes(kind, out && "out"), size: moment.size(exact), text, about };
    });
  }

  /** The min-cut crosses the edges from s to goods on its t-side, and from s-side buyers to t. */
  endEdges(moment, side, spell) {
    const { cut, ends } = moment.frame;
    return this.part[side].map((k) => {
      const money = moneyOf(moment, side, k);
      const out = moment.state(side, k) === "absent" || moment.isOut(side, k);
      const crossing = cut && has(cut[side], k) === (side === "buyers");
      const onPath = ends?.[SIDES.indexOf(side)] === k;
      const height = this.height(side, k);
      return {
        key: `${side} ${k}`,
        from: side === "goods" ? 0.5 : height,
        to: side === "goods" ? height : 0.5,
        kind: classes("end", out ? "out" : crossing ? "crossing" : onPath && "added"),
        size: moment.size(money[0]) / 2,
        text: out ? "" : money.map(spell).join(` ${moment.labels.of} `),
        exact: money.join(` ${moment.labels.of} `),
      };
    });
  }
}
