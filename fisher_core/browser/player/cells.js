// The market's names and numbers where they stand in the picture.

import { button, classes, filled, html, put, style, write } from "./dom.js";
import { writeNumber } from "./numbers.js";
import { columnOf, NAMES, rowOf } from "./sheet.js";

/** One cell of the sheet. If it can be edited, an unseen input lies over what is shown. */
export class Field {
  constructor(row, column, editable) {
    Object.assign(this, { row, column });
    const isName = row === NAMES || column === NAMES;
    this.shown = html(isName ? "bdi" : "span", { class: "shown" });
    if (editable) {
      const plain = { type: "text", autocomplete: "off", spellcheck: "false", tabindex: -1 };
      this.input = html("input", { ...plain, "data-cell": `${row},${column}` });
    }
    this.node = html(
      "span",
      { class: classes("field", isName && "words", editable && "editable") },
      this.shown,
      this.input,
    );
  }

  /** `spell` turns an exact value into text. Anything else is shown as it was typed. */
  drawNumber(sheet, spell) {
    const exact = sheet.exact(this.row, this.column);
    const typed = sheet.cells[this.row][this.column];
    // Written out, 1e17 can be compared with its neighbour 100000000000000001.
    const isShortened = /^[\d.]+e\d+$/.test(spell(exact)) && /^\d{8,20}$/.test(typed);
    const text = exact && !isShortened ? spell(exact) : typed;
    writeNumber(this.shown, text, exact);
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
    this.sheet = sheet;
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
  constructor(buyer, good, editable) {
    Object.assign(this, { buyer, good });
    this.field = new Field(rowOf(buyer), columnOf(good), editable);
    this.star = html("span", { class: "star" });
    this.perCoin = html("span", { class: "per-coin" });
    this.bar = html("i");
    this.field.node.prepend(this.star);
    const track = html("span", { class: "track" }, this.bar);
    const about = { "data-edge": `${buyer},${good}` };
    this.node = html("div", about, this.field.node, this.perCoin, track);
  }

  /** `row` holds what the buyer's cells share: `bars`, `spell`, and in the table `spellPerCoin`. */
  draw(moment, row) {
    const { buyer, good, node } = this;
    const star = moment.star(buyer, good);
    const text = this.field.drawNumber(moment.sheet, row.spell);
    const added = moment.frame.added.includes(`${buyer},${good}`);
    put(node, "class", classes("cell", star && "best", added && "new", text === "0" && "nil"));
    write(this.star, star);
    style(this.bar, "scale", `${(row.bars[good] ?? 0).toFixed(3)} 1`);
    let length = text.length + (star ? 1.6 : 0);
    if (row.spellPerCoin) {
      const perCoin = moment.perCoin(buyer, good);
      writeNumber(this.perCoin, row.spellPerCoin(perCoin), perCoin);
      length = Math.max(length, row.spellPerCoin(perCoin).length);
    }
    style(node, "--length", length);
  }
}

/** The cross that takes a buyer or good out of the market. */
export class Remover {
  constructor(side, index) {
    Object.assign(this, { side, index });
    this.node = button({ class: "remove", tabindex: -1, "data-remove": `${side},${index}` }, "×");
  }

  draw({ labels, sheet }) {
    const label = filled(labels.remove, { name: sheet.name(this.side, this.index) });
    put(this.node, "aria-label", label);
    put(this.node, "title", `${label} (${labels.removeKey})`);
    this.node.hidden = sheet.count[this.side] === 1;
  }
}

export function adder(side, labels) {
  const label = side === "goods" ? labels.addGood : labels.addBuyer;
  return button({ class: "add", "data-add": side }, label);
}
