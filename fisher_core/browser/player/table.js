// The market as a table, with each bang per buck. Only what is in sight is built, so it stays quick.

import { adder, Cell, Field, Remover } from "./cells.js";
import { clamp, fitText, html, put, range, style, textWidth, write } from "./dom.js";
import { alike, writeNumber } from "./numbers.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";

/** Keep one part for each wanted key in a map, and in `parent`. The one with the focus stays too. */
function keepOnly(parts, wanted, parent, make) {
  for (const [key, part] of parts) {
    if (wanted.includes(key) || part.node.contains(document.activeElement)) continue;
    part.node.remove();
    parts.delete(key);
  }
  for (const key of wanted) {
    if (parts.has(key)) continue;
    parts.set(key, make(key));
    style(parts.get(key).node, "--at", key);
    parent.append(parts.get(key).node);
  }
}

/** The name of a buyer or good, over its budget or price. */
class TableHead {
  constructor(side, index, labels, editable) {
    Object.assign(this, { side, index });
    const isGood = side === "goods";
    this.name = new Field(
      isGood ? NAMES : rowOf(index),
      isGood ? columnOf(index) : NAMES,
      editable,
    );
    this.budget = isGood ? null : new Field(rowOf(index), BUDGETS, editable);
    this.amount = this.budget?.node ?? html("span");
    this.remover = editable ? new Remover(side, index) : null;
    const under = html("small", {}, isGood ? "" : `${labels.budget} `, this.amount);
    this.node = html("div", {}, this.name.node, under, this.remover?.node);
  }

  draw(moment, spell, font, room) {
    const { side, index } = this;
    const { sheet } = moment;
    const state = moment.state(side, index);
    put(this.node, "class", `table-head ${side} ${state}`);
    if (this.fitted?.[0] !== sheet || this.fitted[1] !== room) {
      const whole = sheet.name(side, index);
      const name = textWidth(whole, font) <= room ? whole : moment.brief(side, index);
      this.name.drawName(sheet, fitText(name, font, room));
      this.fitted = [sheet, room];
    }
    this.remover?.draw(moment);
    if (this.budget) this.budget.drawNumber(sheet, spell);
    else writeNumber(this.amount, spell(moment.price(index)), moment.price(index));
  }
}

export class Table {
  constructor({ labels }, editable) {
    this.editable = editable;
    [this.heads, this.supplies, this.rows] = [new Map(), new Map(), new Map()];
    this.corner = html("div", { class: "corner" });
    this.top = html("div", { class: "line top" }, this.corner);
    this.body = html("div", { class: "lines" });
    const supply = html("div", { class: "corner" }, labels.supply);
    this.foot = html("div", { class: "line foot" }, supply);
    const about = { class: "table", tabindex: 0, role: "group", "aria-label": labels.bang };
    const onscroll = () => this.draw(this.moment, this.room);
    this.scroller = html("div", { ...about, onscroll }, this.top, this.body, this.foot);
    const adders = editable ? ["goods", "buyers"].map((side) => adder(side, labels)) : [];
    this.node = html("div", { class: "sheet" }, this.scroller, html("div", {}, adders));
    write(this.corner, labels.price);
  }

  reach(sheet) {
    return { rows: range(sheet.cells.length), columns: range(sheet.cells[NAMES].length) };
  }

  /** Scroll a cell clear of the heads, and build it. */
  reveal(row, column) {
    const { scroller, size, moment } = this;
    const into = (now, first, last) => clamp(last, now, Math.max(first, last));
    const [i, j] = [row - rowOf(0), column - columnOf(0)];
    if (i >= 0 && i < moment.sheet.count.buyers) {
      const inSight = scroller.clientHeight - this.top.offsetHeight - this.foot.offsetHeight;
      scroller.scrollTop = into(scroller.scrollTop, i * size.row, (i + 1) * size.row - inSight);
    }
    if (j >= 0) {
      const inSight = scroller.clientWidth - size.head;
      scroller.scrollLeft = into(scroller.scrollLeft, j * size.cell, (j + 1) * size.cell - inSight);
    }
    this.draw(moment, this.room);
  }

  fit(moment, room) {
    const { sheet } = moment;
    const { width, em, family } = room;
    const { goods, buyers } = sheet.count;
    const names = (side) =>
      Math.max(...range(sheet.count[side]).map((k) => moment.brief(side, k).length)) * 0.55 * em;
    const head = clamp(5.6 * em, names("buyers") + em, Math.min(width * 0.3, 13 * em));
    const least = clamp(3.9 * em, names("goods") / 1.6, 6 * em);
    const cell = clamp(least, Math.floor((width - head - 2) / goods), 12 * em);
    const rowRoom = this.scroller.clientHeight - 5.6 * em;
    const row = Math.floor(clamp(2.75 * em, rowRoom / buyers, 4.4 * em));
    this.size = { head, cell, row, font: `600 ${0.9 * em}px ${family}` };
    for (const name of ["head", "cell", "row"])
      style(this.node, `--${name}`, `${this.size[name]}px`);
    style(this.node, "--across", `${head + goods * cell}px`);
    style(this.node, "--down", `${buyers * row}px`);
    Object.assign(this, { room, sheet });
  }

  draw(moment, room) {
    const { sheet, labels, fractions } = moment;
    if (room !== this.room || sheet !== this.sheet) this.fit(moment, room);
    this.moment = moment;
    const { scroller, size, editable } = this;
    const inSight = (scrolled, length, each, count) => {
      const first = clamp(0, Math.floor(scrolled / each), count);
      return range(Math.min(Math.ceil(length / each) + 1, count - first), first);
    };
    const goods = inSight(
      scroller.scrollLeft,
      room.width - size.head,
      size.cell,
      sheet.count.goods,
    );
    const buyers = inSight(scroller.scrollTop, room.height, size.row, sheet.count.buyers);
    const spell = (members, exact) => alike([...members.keys()].map(exact), fractions);
    keepOnly(this.heads, goods, this.top, (j) => new TableHead("goods", j, labels, editable));
    const prices = spell(this.heads, (j) => moment.price(j));
    for (const head of this.heads.values()) head.draw(moment, prices, size.font, size.cell * 1.6);
    keepOnly(
      this.supplies,
      goods,
      this.foot,
      (j) => new Field(sheet.supplies, columnOf(j), editable),
    );
    const supplies = spell(this.supplies, (j) => sheet.exact(sheet.supplies, columnOf(j)));
    for (const field of this.supplies.values()) field.drawNumber(sheet, supplies);
    keepOnly(this.rows, buyers, this.body, (i) => {
      const head = new TableHead("buyers", i, labels, editable);
      return { head, cells: new Map(), node: html("div", { class: "line" }, head.node) };
    });
    const budgets = spell(this.rows, (i) => sheet.exact(rowOf(i), BUDGETS));
    for (const [i, { head, cells, node }] of this.rows) {
      head.draw(moment, budgets, size.font, size.head - room.em);
      keepOnly(cells, goods, node, (j) => new Cell(i, j, editable));
      const row = {
        bars: moment.bars(i),
        spell: spell(cells, (j) => sheet.exact(rowOf(i), columnOf(j))),
        spellPerCoin: spell(cells, (j) => moment.perCoin(i, j)),
      };
      for (const cell of cells.values()) cell.draw(moment, row);
    }
  }
}
