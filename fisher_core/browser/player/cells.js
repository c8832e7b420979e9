// The market's names and numbers where they stand in the picture.

import { button, classes, filled, html, put, style, write } from "./dom.js";
import { writeNumber } from "./numbers.js";
import { columnOf, rowOf } from "./sheet.js";

let unfollowed = null;

/** Run `draw` with the unseen inputs left as they are. Returns what brings them up to date. */
export function withoutInputs(draw) {
  const waiting = new Map();
  unfollowed = waiting;
  try {
    draw();
  } finally {
    unfollowed = null;
  }
  return () => {
    for (const [field, sheet] of waiting) field.follow(sheet);
  };
}

function blankInput() {
  return html("input", { type: "text", autocomplete: "off", spellcheck: "false", tabindex: -1 });
}

/** One cell of the sheet. If it can be edited, an unseen input lies over what is shown. */
export class Field {
  constructor(editable, isName = false) {
    this.shown = html(isName ? "bdi" : "span", { class: "shown" });
    this.input = editable ? blankInput() : null;
    const kind = classes("field", isName && "words", editable && "editable");
    this.node = html("span", { class: kind }, this.shown, this.input);
  }

  /** Stand for this cell. What is being typed stays with the input, which the editor then finds. */
  moveTo(row, column) {
    if (row === this.row && column === this.column) return this;
    Object.assign(this, { row, column, sheet: null });
    const { input } = this;
    if (input && (input === document.activeElement || input.value !== input.defaultValue)) {
      this.input = blankInput();
      input.replaceWith(this.input);
    }
    return this;
  }

  /** `spell` turns an exact value into text. */
  drawNumber(sheet, spell) {
    const text = sheet.shown(this.row, this.column, spell);
    writeNumber(this.shown, text, sheet.exact(this.row, this.column));
    this.follow(sheet);
    return text;
  }

  drawName(sheet, text) {
    write(this.shown, text);
    put(
      this.node,
      "title",
      text !== sheet.cells[this.row][this.column] && sheet.cells[this.row][this.column],
    );
    this.follow(sheet);
  }

  follow(sheet) {
    const { input, row, column } = this;
    if (!input || sheet === this.sheet) return;
    if (unfollowed) return void unfollowed.set(this, sheet);
    this.sheet = sheet;
    put(input, "data-cell", `${row},${column}`);
    const typing = input.value !== input.defaultValue;
    const typed = input.value;
    input.defaultValue = sheet.cells[row][column];
    if (!typing && typed !== input.defaultValue) {
      input.value = input.defaultValue;
      if (input === document.activeElement) input.select();
    }
    put(input, "aria-label", sheet.label(row, column));
    const isFaulty = this.node.classList.toggle("faulty", sheet.faulty.has(`${row},${column}`));
    put(input, "aria-invalid", isFaulty && "true");
  }
}

/** A buyer's utility for a good, over a bar of what it gives per coin. */
export class Cell {
  constructor(editable, inTable = false) {
    this.field = new Field(editable);
    this.star = html("span", { class: "star" });
    this.perCoin = inTable ? html("span", { class: "per-coin" }) : null;
    this.pays = inTable ? html("span", { class: "pays" }) : null;
    this.bar = html("i");
    this.field.node.prepend(this.star);
    const track = html("span", { class: "track" }, this.bar);
    this.node = html("div", {}, this.field.node, this.perCoin, this.pays, track);
  }

  /** `row` holds what the buyer's cells share: `bar`, `spell`, and in a table `spellPerCoin`. */
  draw(moment, buyer, good, row) {
    const [{ node }, edge] = [this, `${buyer},${good}`];
    const star = moment.star(buyer, good);
    const text = this.field
      .moveTo(rowOf(buyer), columnOf(good))
      .drawNumber(moment.sheet, row.spell);
    const flags = classes(
      star && "best",
      moment.frame.added.includes(edge) && "new",
      text === "0" && "nil",
      moment.isPicked("buyers", buyer) && moment.isPicked("goods", good) && "picked",
    );
    put(node, "class", `cell ${flags}`);
    put(node, "data-edge", edge);
    write(this.star, star);
    style(this.bar, "width", `${(row.bar(good) * 100).toFixed(1)}%`);
    let length = text.length + (star ? 1.6 : 0);
    if (row.spellPerCoin) {
      const perCoin = moment.perCoin(buyer, good);
      writeNumber(this.perCoin, row.spellPerCoin(perCoin), perCoin);
      length = Math.max(length, row.spellPerCoin(perCoin).length);
    }
    if (row.spellPaid) {
      const paid = moment.paid(buyer, good);
      const pays = paid ? filled(moment.labels.pays, { money: row.spellPaid(paid) }) : "";
      writeNumber(this.pays, pays, paid);
    }
    style(node, "--length", Math.max(length, 3)); // any shorter fits at full size
  }
}

/** The cross that takes a buyer or good out of the market. */
export class Remover {
  constructor(side) {
    this.side = side;
    this.node = button({ class: "remove", tabindex: -1 }, "×");
  }

  draw({ labels, sheet }, index) {
    const label = filled(labels.remove, { name: sheet.name(this.side, index) });
    put(this.node, "data-remove", `${this.side},${index}`);
    put(this.node, "aria-label", label);
    put(this.node, "title", `${label} (${labels.removeKey})`);
    this.node.hidden = sheet.count[this.side] === 1;
  }
}

/** Make a good's or buyer's node a checkbox, while a question says whether it is `picked`. */
export function offerPick(node, picked) {
  const asked = picked !== undefined;
  put(node, "role", asked ? "checkbox" : "group");
  put(node, "aria-checked", asked && String(picked));
  put(node, "tabindex", asked && 0);
}

export function adder(side, labels) {
  const label = side === "goods" ? labels.addGood : labels.addBuyer;
  return button({ class: "add", "data-add": side }, label);
}
