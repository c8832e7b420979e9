// The market as a grid of text, laid out as in formats/draft.py: the goods' names in the first
// row and their supplies in the last; the buyers' names in the first column, then their budgets.

import { filled } from "./dom.js";
import { exactOf, magnitude } from "./numbers.js";

export const NAMES = 0;
export const BUDGETS = 1;
export const rowOf = (buyer) => buyer + 1;
export const columnOf = (good) => good + 2;

const LONGEST_AS_TYPED = 12;

export class Sheet {
  /** `faults` are the cells, each as [row, column], that the server could not read. */
  constructor(cells, labels, faults) {
    Object.assign(this, { cells, labels, faults, faulty: new Set(faults?.map(String)) });
    this.count = { goods: cells[0].length - 2, buyers: cells.length - 2 };
    this.supplies = cells.length - 1;
    this.magnitudes = [];
  }

  name(side, k) {
    return side === "goods" ? this.cells[NAMES][columnOf(k)] : this.cells[rowOf(k)][NAMES];
  }

  exact(row, column) {
    return exactOf(this.cells[row][column]);
  }

  /** A cell's text: in the style of `spell`, or as typed if that would round it or it is no number. */
  shown(row, column, spell) {
    const [typed, exact] = [this.cells[row][column], this.exact(row, column)];
    if (!exact) return typed;
    const text = spell(exact);
    // Written out, 1e17 can be compared with its neighbour 100000000000000001.
    const isShortened = /^[\d.]+e\d+$/.test(text) && /^\d{8,20}$/.test(typed);
    const isRounded = text.includes("≈") && typed.length <= LONGEST_AS_TYPED;
    const isNew = text === "–"; // `spell` knows only the numbers of the run, which may be on its way
    return isShortened || isRounded || isNew ? typed : text;
  }

  /** The logarithms of a buyer's utilities. */
  worth(buyer) {
    this.magnitudes[buyer] ??= this.cells[rowOf(buyer)]
      .slice(columnOf(0))
      .map((cell) => magnitude(exactOf(cell)));
    return this.magnitudes[buyer];
  }

  /** What a cell is called, such as "Ada, Budget". */
  label(row, column) {
    const { cells, labels } = this;
    if (row === NAMES) return filled(labels.goodNumber, { number: column - 1 });
    if (column === NAMES) return filled(labels.buyerNumber, { number: row });
    const whose = row === this.supplies ? labels.supplyName : cells[row][NAMES];
    return `${whose}, ${column === BUDGETS ? labels.budgetName : cells[NAMES][column]}`;
  }

  /** The four corners hold nothing. */
  has(row, column) {
    return column > BUDGETS || (row !== NAMES && row !== this.supplies);
  }

  withText(row, column, text) {
    return this.cells.with(row, this.cells[row].with(column, text));
  }

  withAnother(side) {
    const label = side === "goods" ? this.labels.goodNumber : this.labels.buyerNumber;
    const taken = side === "goods" ? this.cells[NAMES] : this.cells.map((row) => row[NAMES]);
    let number = this.count[side] + 1;
    while (taken.includes(filled(label, { number }))) number += 1;
    const name = filled(label, { number });
    if (side === "goods") return this.cells.map((row, r) => [...row, r === NAMES ? name : "1"]);
    return this.cells.toSpliced(-1, 0, [name, ...this.cells[NAMES].slice(1).fill("1")]);
  }

  without(side, k) {
    if (side === "buyers") return this.cells.toSpliced(rowOf(k), 1);
    return this.cells.map((row) => row.toSpliced(columnOf(k), 1));
  }
}
