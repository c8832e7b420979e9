// One good or buyer in the drawing.

import { Field, Remover } from "./cells.js";
import { classes, has, html, put, style, write } from "./dom.js";
import { writeNumber } from "./numbers.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";

export class Card {
  constructor(side, index, { editable, network }) {
    Object.assign(this, { side, index, network });
    const isGood = side === "goods";
    // A good's name is edited at the head of its column, which a click on it leads to.
    this.name = isGood
      ? new Field(NAMES, columnOf(index), false)
      : new Field(rowOf(index), NAMES, editable);
    put(this.name.node, "data-leads-to", isGood && editable && `${NAMES},${columnOf(index)}`);
    this.budget = isGood || network ? null : new Field(rowOf(index), BUDGETS, editable);
    this.remover = editable ? new Remover(side, index) : null;
    this.mark = html("span", { class: "mark", "aria-hidden": "true" });
    this.number = html("b");
    this.joint = html("span");
    this.whole = this.budget?.node ?? html("span");
    this.bar = html("i");
    this.track = html("span", { class: "track" }, this.bar);
    this.tag = html("span", { class: "tag" });
    this.node = html(
      "div",
      { "data-side": side, "data-index": index },
      html("span", { class: "name" }, this.mark, this.name.node),
      html("span", { class: "amount" }, this.number, html("small", {}, this.joint, this.whole)),
      this.track,
      this.tag,
      this.remover?.node,
    );
  }

  /** `spell` is shared by the cards of one side; `name` is as much of the name as fits. */
  draw(moment, spell, name) {
    const { side, index, node } = this;
    const { frame } = moment;
    const state = moment.state(side, index);
    const picked = moment.picks?.[side]?.has(index);
    const flags = classes(
      moment.isOut(side, index) && "out",
      this.network && has(frame.cut?.[side], index) && "s-side",
      has(frame.focus[side], index) && "focus",
      picked && "picked",
    );
    put(node, "class", `card ${state} ${flags}`);
    write(this.mark, picked ? "✓" : state === "frozen" ? "❄" : "");
    write(this.tag, moment.tag(side, index));
    this.name.drawName(moment.sheet, name);
    this.remover?.draw(moment);
    const [part, whole] = moneyOf(moment, side, index);
    style(this.track, "--size", moment.size(whole).toFixed(3));
    style(this.bar, "scale", `${(moment.size(part) / moment.size(whole) || 0).toFixed(3)} 1`);
    this.drawAmount(moment, spell);
    style(node, "--length", this.number.parentNode.textContent.length);
    const label = `${moment.sheet.name(side, index)}: ${this.number.parentNode.textContent}`;
    put(node, "aria-label", `${label} ${this.tag.textContent}`);
    put(node, "role", picked === undefined ? "group" : "checkbox");
    put(node, "aria-checked", picked === undefined ? null : String(picked));
    put(node, "tabindex", picked === undefined ? null : 0);
  }

  drawAmount(moment, spell) {
    const { side, index } = this;
    const [first, second] = amountsOf(moment, side, index, this.network);
    writeNumber(this.number, spell(first), first);
    if (this.budget) this.budget.drawNumber(moment.sheet, spell);
    else writeNumber(this.whole, second ? spell(second) : "", second);
    const times = side === "goods" && !this.network;
    write(this.joint, times ? (second ? " × " : "") : ` ${moment.labels.of} `);
  }
}

/** What has changed hands, and how much could. */
export function moneyOf(moment, side, k) {
  return side === "goods" ? [moment.sold(k), moment.cost(k)] : [moment.spent(k), moment.budget(k)];
}

/** The two exact numbers on a card. A supply of 1 is left out. */
export function amountsOf(moment, side, k, network) {
  if (network) return moneyOf(moment, side, k);
  if (side === "buyers") return [moment.left(k), moment.sheet.exact(rowOf(k), BUDGETS)];
  const supply = moment.sheet.exact(moment.sheet.supplies, columnOf(k));
  return [moment.price(k), supply === "1" ? "" : supply];
}
