// The cards of the drawing: of one good or buyer, or of several.

import { Field, offerPick, Remover } from "./cells.js";
import { classes, html, put, style, write } from "./dom.js";
import { writeNumber } from "./numbers.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";

/** A place in a column. It draws whichever card stands there, so a step builds no new elements. */
export class Slot {
  constructor(side, options) {
    Object.assign(this, { side, options, node: html("div", { class: "slot" }) });
  }

  draw(moment, card, spell, name) {
    const kind = card.title ? "several" : "one";
    this[kind] ??= new (card.title ? Several : One)(this.side, this.options);
    if (this.node.firstChild !== this[kind].node) this.node.replaceChildren(this[kind].node);
    this[kind].draw(moment, card, spell, name);
  }
}

class Card {
  constructor(side, network, name, whole = html("span")) {
    Object.assign(this, { side, network, whole });
    this.mark = html("span", { class: "mark", "aria-hidden": "true" });
    this.number = html("b");
    this.joint = html("span");
    this.amount = html("span", { class: "amount" }, this.number);
    this.amount.append(html("small", {}, this.joint, whole));
    this.bar = html("i");
    this.track = html("span", { class: "track" }, this.bar);
    const title = html("span", { class: "name" }, this.mark, name);
    this.node = html("div", { "data-side": side }, title, this.amount, this.track);
  }

  /** `spell` is shared by all the money on the board. */
  draw(moment, card, spell, name) {
    const { side, node } = this;
    const { members, state, marks, title } = card;
    const picked = members.some((k) => moment.isPicked(side, k));
    const shown = marks.filter((mark) => mark === "focus" || (this.network && mark === "s-side"));
    put(node, "class", classes("card", state, title && "several", picked && "picked", ...shown));
    put(node, "data-first", members[0]);
    write(this.mark, moment.sign(!this.network && marks.includes("near") ? "near" : state, picked));
    const [filled, outlined] = card.bar;
    this.track.hidden = !outlined;
    style(this.track, "width", `${outlined * 100}%`);
    style(this.bar, "width", `${((filled / outlined || 0) * 100).toFixed(1)}%`);
    const [first, joint, second] = amountsOf(moment, side, card, this.network);
    writeNumber(this.number, spell(first), first);
    write(this.joint, joint);
    this.drawWhole(moment, spell, second);
    style(this.amount, "--length", this.amount.textContent.length);
    const meaning = moment.run.legend[state];
    put(node, "aria-label", `${name}: ${this.amount.textContent}, ${meaning}`);
  }

  drawWhole(_, spell, exact) {
    writeNumber(this.whole, exact ? spell(exact) : "", exact);
  }
}

class One extends Card {
  constructor(side, { editable, network }) {
    const name = new Field(editable && side === "buyers", true);
    const budget = side === "buyers" && !network ? new Field(editable) : null;
    super(side, network, name.node, budget?.node);
    Object.assign(this, { name, budget, editable, remover: editable ? new Remover(side) : null });
    if (editable) this.node.append(this.remover.node);
  }

  draw(moment, card, spell, fitted) {
    const [{ side }, [k]] = [this, card.members];
    if (side === "buyers") this.name.moveTo(rowOf(k), NAMES);
    else this.name.moveTo(NAMES, columnOf(k));
    // A good's name is edited at the head of its column, which a click on it leads to.
    const leads = side === "goods" && this.editable;
    put(this.name.node, "data-leads-to", leads && `${NAMES},${columnOf(k)}`);
    this.name.drawName(moment.sheet, fitted);
    this.budget?.moveTo(rowOf(k), BUDGETS);
    this.remover?.draw(moment, k);
    super.draw(moment, card, spell, moment.sheet.name(side, k));
    put(this.node, "data-index", k);
    offerPick(this.node, moment.isPicked(side, k));
  }

  drawWhole(moment, spell, exact) {
    if (this.budget) this.budget.drawNumber(moment.sheet, spell);
    else super.drawWhole(moment, spell, exact);
  }
}

class Several extends Card {
  constructor(side, { network }) {
    const title = html("span", { class: "shown" });
    super(side, network, title);
    this.title = title;
    put(this.node, "role", "button");
    put(this.node, "tabindex", 0);
  }

  draw(moment, card, spell) {
    write(this.title, card.title);
    put(this.node, "data-opens", `${this.side},${card.members[0]}`);
    put(this.node, "title", moment.labels.open);
    super.draw(moment, card, spell, card.title);
  }
}

/** A card's exact number, the word after it, and the number after that. */
export function amountsOf({ labels, sheet, outdated }, side, card, network) {
  const { amount, flow, capacity, title, members } = card;
  if (network && flow === capacity) return [flow, ` ${labels.full}`, ""];
  if (network) return [flow, ` ${labels.within}\u00a0`, capacity];
  if (side === "buyers") {
    const budget = outdated && !title ? sheet.exact(rowOf(members[0]), BUDGETS) : capacity;
    return [amount, outdated && title ? "" : ` ${labels.of} `, budget];
  }
  if (title) return [amount, ` ${labels.inAll}`, ""];
  const supply = sheet.exact(sheet.supplies, columnOf(members[0]));
  return supply === "1" ? [amount, "", ""] : [amount, " × ", supply];
}
