// The bipartite graph with the utilities beside it, or the network N(p).

import { amountsOf, Slot } from "./cards.js";
import { adder } from "./cells.js";
import { classes, filled, html, put, style, write } from "./dom.js";
import { Edges } from "./edges.js";
import { fitCards, fitColumns } from "./fit.js";
import { SIDES } from "./moment.js";
import { moveBuyers } from "./motion.js";
import { alike } from "./numbers.js";
import { Pool } from "./pool.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";
import { Utilities } from "./utilities.js";

const OF_UTILITIES = ["bar", "best", "tie"];

const alone = (cards) => cards.filter((card) => !card.title).map((card) => card.members[0]);
const heightOf = (cards, row) => (row + 0.5) / cards.length;

export class Board {
  constructor({ labels }, { editable, network }) {
    Object.assign(this, { editable, network, slots: {} });
    for (const side of SIDES) {
      const column = html("div", { role: "group", "aria-label": labels[`${side}Name`] });
      this.slots[side] = new Pool(column, () => new Slot(side, { editable, network }));
    }
    const { goods, buyers } = this.slots;
    this.edges = new Edges();
    this.air = html("div", { class: "air", "aria-hidden": "true" });
    const heading = (name, label) => html("p", { class: `heading ${name}` }, labels[label]);
    const about = { role: "group", "aria-label": network ? labels.network : labels.graph };
    this.node = html("div", about, goods.node, this.edges.node, buyers.node, this.air);
    if (network) {
      this.ends = { goods: new Edges("end"), buyers: new Edges("start") };
      this.ends.goods.node.append(html("span", { class: "terminal s" }, "s"));
      this.ends.buyers.node.append(html("span", { class: "terminal t" }, "t"));
      this.node.append(this.ends.goods.node, this.ends.buyers.node);
      this.captions = { source: heading("source"), sink: heading("sink") };
      this.node.prepend(this.captions.source, heading("between", "middle"), this.captions.sink);
      return;
    }
    this.utilities = new Utilities(editable);
    const { heads, rows, supplies } = this.utilities;
    const title = heading("worth", "utilities");
    const left = heading("buyers", "buyers");
    if (editable) {
      title.append(html("span", { class: "invitation" }, labels.toEdit));
      left.append(html("span", { class: "invitation" }, labels.toEditByTouch));
    }
    const under = html("div", { class: "under buyers" });
    this.captions = { prices: heading("goods") };
    const headings = [this.captions.prices, heading("between", "edges")];
    this.node.prepend(...headings, left, title, heads.node);
    this.node.append(rows.node, under, supplies.node);
    if (editable) {
      under.append(adder("buyers", labels));
      under.before(html("div", { class: "under goods" }, adder("goods", labels)));
    }
    under.append(html("span", { class: "supply" }, labels.supply));
  }

  /** The rows and columns of the sheet that have fields here. */
  reach(sheet) {
    const rows = alone(this.cards.buyers).map(rowOf);
    if (!this.fitted.cell || !rows.length) return { rows, columns: [NAMES, BUDGETS] };
    const columns = [NAMES, BUDGETS, ...alone(this.cards.goods).map(columnOf)];
    return { rows: [NAMES, ...rows, ...(this.supplied ? [sheet.supplies] : [])], columns };
  }

  reveal() {}

  /** The legend's marks for which there was no room. */
  omitted() {
    return this.fitted.cell ? [] : OF_UTILITIES;
  }

  /** Share out the room. This reads the page, so it is not done at every step. */
  fit(moment, room, columns) {
    const { node, network } = this;
    const { sheet, run } = moment;
    const fitted = fitColumns(moment, columns, room, network);
    const supplies = sheet.cells[sheet.supplies].slice(columnOf(0));
    this.supplied = supplies.some((supply) => supply !== "1");
    const flags = classes(
      network && "network",
      fitted.cell ? "beside" : "bare",
      fitted.narrow && "tight",
      fitted.slanted && "slanted",
      fitted.snug && "snug",
      this.supplied && "supplied",
      run.large && "folded",
      this.editable && "inviting",
    );
    put(node, "class", `board ${flags}`);
    for (const name of ["ends", "goods", "buyers", "cell"]) {
      style(node, `--${name}`, `${fitted[name]}px`);
    }
    style(node, "--columns", columns);
    Object.assign(this, { fitted, room, sheet, columns, sides: {}, between: null });
  }

  /** The headings take their room first, and leave the cards the rest. */
  measure(moment) {
    const { fitted, room } = this;
    const height = this.edges.node.clientHeight;
    const rows = (side, k) => (moment.resized ? moment.sheet.count[side] : moment.run.rows[k]);
    this.pitch = Object.fromEntries(SIDES.map((side, k) => [side, height / rows(side, k)]));
    this.node.classList.toggle("crowded", this.pitch.buyers < 2.7 * room.em);
    this.node.classList.toggle("narrow-rows", this.pitch.buyers < 2 * room.em);
    style(this.node, "--pitch", `${this.pitch.buyers}px`);
    const em = Math.max(room.em * (fitted.narrow || moment.run.large ? 0.85 : 1), room.least);
    this.between = { width: fitted.edges, height, em, folded: moment.run.large };
  }

  /** A card's shape depends on its longest amount, but does not change at every step for that. */
  fitSide(moment, side, longest) {
    const { network, fitted, room } = this;
    const usual = network ? (fitted.narrow ? 5.6 : 1) : side === "goods" ? 3.3 : 5;
    const amount = network ? usual : Math.max(usual, longest * (side === "goods" ? 0.56 : 0.46));
    if (amount <= this.sides[side]?.amount) return;
    const size = { ...room, width: fitted[side], height: this.pitch[side], amount };
    const { shape, scale, nameOf } = fitCards(moment, side, size);
    put(this.slots[side].node, "class", `cards ${side} ${shape}`);
    style(this.slots[side].node, "--name", `${scale}em`);
    style(this.slots[side].node, "--amount", `${amount * Math.min(scale, 1) * 1.2}em`);
    this.sides[side] = { nameOf, amount };
  }

  draw(moment, room) {
    const before = this.cards?.buyers;
    const cards = { goods: moment.cards("goods"), buyers: moment.cards("buyers") };
    const goods = alone(cards.goods);
    const same = room === this.room && moment.sheet === this.sheet && goods.length === this.columns;
    if (!same) this.fit(moment, room, goods.length);
    this.cards = cards;
    this.node.classList.toggle("grouped", !alone(cards.buyers).length);
    for (const [name, node] of Object.entries(this.captions)) {
      write(node, moment.frame.captions.get(name) ?? "");
    }
    if (this.fitted.cell) {
      this.utilities.draw(moment, goods, cards.buyers, this.fitted.headOf, this.supplied);
    }
    if (!this.between) this.measure(moment);
    const links = moment.links();
    const amounts = (side) => cards[side].map((one) => amountsOf(moment, side, one, this.network));
    const sides = SIDES.map(amounts);
    const all = sides.flat().flatMap(([first, , second]) => [first, second]);
    const spell = alike([...all, ...links.map((link) => link.money)], moment.fractions);
    for (const [k, side] of SIDES.entries()) {
      const text = ([first, joint, second]) => `${spell(first)}${joint}${second && spell(second)}`;
      this.fitSide(moment, side, Math.max(...sides[k].map((three) => text(three).length)));
      this.slots[side].fill(cards[side], (slot, card) =>
        slot.draw(moment, card, spell, this.sides[side].nameOf(card.members[0])),
      );
      const ends = this.network && sides[k].map((three) => [text(three), three.join("")]);
      this.ends?.[side].draw(this.endEdges(side, ends), this.between);
    }
    const middle = links.map((link) => this.middleEdge(moment, link, spell));
    this.edges.draw(middle, this.between);
    if (same && moment.run.large) this.animate(moment, before);
  }

  animate(moment, before) {
    const pools = [this.slots.buyers, ...(this.fitted.cell ? [this.utilities.rows] : [])];
    const nodesOf = (row) => pools.map((pool) => pool.parts[row].node);
    moveBuyers(moment, before, this.cards.buyers, this.air, this.between.height, nodesOf);
  }

  middleEdge({ labels }, { buyer, good, money, size, mark }, spell) {
    const { goods, buyers } = this.cards;
    const amount = money === "0" ? "" : spell(money);
    const texts = {
      out: "",
      dropped: "✕",
      added: amount || "+",
      sent: spell(money),
      "taken-back": filled(labels.takenBack, { money: spell(money) }),
    };
    return {
      key: `${buyers[buyer].members[0]},${goods[good].members[0]}`,
      from: heightOf(goods, good),
      to: heightOf(buyers, buyer),
      kind: mark === "money" ? goods[good].state : mark,
      size,
      text: texts[mark] ?? amount,
      exact: money,
      about:
        mark !== "money" || [goods[good], buyers[buyer]].some((c) => c.marks.includes("focus")),
    };
  }

  /** `amounts` has each card's flow and capacity, as they are shown and exactly. */
  endEdges(side, amounts) {
    const cards = this.cards[side];
    return cards.map(({ members, state, marks, size }, row) => {
      const out = state === "absent" || state === "out";
      const mark = ["crossing", "sent"].find((one) => marks.includes(one));
      return {
        key: `${side} ${members[0]}`,
        from: side === "goods" ? 0.5 : heightOf(cards, row),
        to: side === "goods" ? heightOf(cards, row) : 0.5,
        kind: classes("end", out ? "out" : mark),
        size: size / 2,
        text: out ? "" : amounts[row][0],
        exact: amounts[row][1],
      };
    });
  }
}
