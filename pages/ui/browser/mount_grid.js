// The editor's grid. It owns the text being typed and sends all of it whenever a cell is left.

import { html, put } from "../../../fisher_core/views/player/dom.js";
import { isDark } from "./host.js";

const grids = new WeakMap();

class Grid {
  constructor(parent) {
    this.root = html("div", {
      class: "fisher-grid themed",
      onchange: (event) => this.commit(event.target),
      onkeydown: (event) => this.key(event),
      onpaste: (event) => this.paste(event),
      onfocusin: (event) => event.target.select?.(),
    });
    parent.append(this.root);
  }

  input(row, column) {
    return this.root.querySelector(`[data-row="${row}"][data-column="${column}"]`);
  }

  /** What a screen reader calls the cell. */
  describe(row, column) {
    const { cells, words } = this;
    if (row === 0) return `${words.good} ${column - 1}`;
    if (column === 0) return `${words.buyer} ${row}`;
    const who = row === cells.length - 1 ? words.supply : cells[row][0];
    return `${who}, ${column === 1 ? words.budget : cells[0][column]}`;
  }

  build() {
    const { cells, words } = this;
    const last = cells.length - 1;
    const field = (row, column) =>
      html("input", {
        value: cells[row][column],
        placeholder: row && row < last && column > 1 ? "0" : null,
        "aria-label": this.describe(row, column),
        "data-row": row,
        "data-column": column,
        autocomplete: "off",
        spellcheck: "false",
      });
    const button = (text, label, change, allowed = true) => {
      const onclick = () => this.reshape(change, label);
      return html(
        "button",
        { title: label, "aria-label": label, disabled: !allowed && "", onclick },
        text,
      );
    };
    const goods = [...cells[0].keys()].slice(2);
    const named = (input, name, drop, allowed) =>
      html("div", {}, input, button("✕", `${words.remove} ${name}`, drop, allowed));
    const heads = goods.map((column) => {
      const drop = () => cells.map((line) => line.splice(column, 1));
      return html("th", {}, named(field(0, column), cells[0][column], drop, goods.length > 1));
    });
    const rows = [...cells.keys()].slice(1, -1).map((row) => {
      const name = named(field(row, 0), cells[row][0], () => cells.splice(row, 1), last > 2);
      const numbers = [1, ...goods].map((column) => html("td", {}, field(row, column)));
      return html("tr", {}, html("th", {}, name), numbers);
    });
    const addGood = button(`+ ${words.good}`, words.addGood, () => this.addGood());
    const addBuyer = button(`+ ${words.buyer}`, words.addBuyer, () => this.addBuyer());
    const label = (text) => html("th", { class: "label" }, text);
    const supplies = goods.map((column) => html("td", {}, field(last, column)));
    const head = html(
      "tr",
      {},
      label(words.corner),
      label(words.budget),
      heads,
      html("td", { class: "add" }, addGood),
    );
    const foot = html(
      "tr",
      {},
      html("td", { class: "add" }, addBuyer),
      label(words.supply),
      supplies,
    );
    this.root.replaceChildren(
      html("table", {}, html("thead", {}, head), html("tbody", {}, rows, foot)),
    );
  }

  unused(word, names) {
    let number = names.length + 1;
    while (names.includes(`${word} ${number}`)) number++;
    return `${word} ${number}`;
  }

  addGood() {
    const name = this.unused(this.words.good, this.cells[0].slice(2));
    for (const [row, line] of this.cells.entries()) line.push(row ? "1" : name);
    return [0, this.cells[0].length - 1];
  }

  addBuyer() {
    const name = this.unused(
      this.words.buyer,
      this.cells.slice(1, -1).map((line) => line[0]),
    );
    this.cells.splice(
      -1,
      0,
      this.cells[0].map((_, column) => (column ? "1" : name)),
    );
    return [this.cells.length - 2, 0];
  }

  reshape(change, label) {
    const place = change();
    this.build();
    const adding = label === this.words.addGood || label === this.words.addBuyer;
    (adding ? this.input(...place) : this.root.querySelector(".add button")).focus();
    this.send();
  }

  commit(input) {
    if (!input.isConnected) return;
    this.cells[input.dataset.row][input.dataset.column] = input.value;
    this.send();
  }

  send() {
    this.tell("message", { cells: structuredClone(this.cells), grid: this.version });
  }

  key(event) {
    const { row, column } = event.target.dataset;
    const down = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (row === undefined || !down) return;
    if (event.key !== "Enter") event.preventDefault();
    this.input(Number(row) + down, column)?.focus();
  }

  /** A block copied from a spreadsheet fills the cells from here on, and the grid grows to fit. */
  paste(event) {
    const lines = event.clipboardData
      .getData("text")
      .replace(/\r?\n$/, "")
      .split(/\r?\n/);
    const block = lines.map((line) => line.split("\t"));
    const [row, column] = ["row", "column"].map((name) => Number(event.target.dataset[name]));
    if (Number.isNaN(row) || block.flat().length < 2) return;
    event.preventDefault();
    const onSupplies = row === this.cells.length - 1 && block.length === 1;
    while (!onSupplies && this.cells.length - 1 < row + block.length) this.addBuyer();
    for (const [r, line] of block.entries()) {
      while (this.cells[0].length < column + line.length) this.addGood();
      for (const [c, text] of line.entries()) this.cells[row + r][column + c] = text;
    }
    this.build();
    this.input(row, column).focus();
    this.send();
  }

  mark(cell) {
    for (const old of this.root.querySelectorAll("[aria-invalid]")) put(old, "aria-invalid", null);
    if (cell) this.input(...cell)?.setAttribute("aria-invalid", "true");
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!grids.has(parentElement)) grids.set(parentElement, new Grid(parentElement));
  const grid = grids.get(parentElement);
  Object.assign(grid, { tell: setStateValue, words: data.words });
  grid.root.classList.toggle("dark", isDark(grid.root));
  // Cells come from Python only on undo or a change of market, so fast typing is never undone.
  if (grid.version !== data.grid) {
    Object.assign(grid, { version: data.grid, cells: structuredClone(data.cells) });
    grid.build();
  }
  grid.mark(data.bad);
}
