// The market as a table, with each bang per buck. Only what is in sight is built, so it stays quick.

import { adder, Cell, Field, offerPick, Remover } from "./cells.js";
import { clamp, classes, html, put, range, style, write } from "./dom.js";
import { fitName, namesOf } from "./fit.js";
import { alike, writeNumber } from "./numbers.js";
import { BUDGETS, columnOf, NAMES, rowOf } from "./sheet.js";

/**
 * Keep one part for each `wanted` one of `all`, in a map and in `parent`. The one with the focus
 * stays too.
 */
function keepOnly(parts, wanted, all, parent, make) {
  for (const [key, part] of parts) {
    if (wanted.includes(key) || part.node.contains(document.activeElement)) continue;
    part.node.remove();
    parts.delete(key);
  }
  for (const key of wanted) {
    if (parts.has(key)) continue;
    parts.set(key, make(key));
    style(parts.get(key).node, "--at", all.indexOf(key));
    parent.append(parts.get(key).node);
  }
}

/** The name of a good over its price, or of a buyer over their budget, and if `opened` what is left. */
class TableHead {
  constructor(side, index, labels, editable, opened) {
    Object.assign(this, { side, index, opened });
    const isGood = side === "goods";
    this.name = new Field(editable, true);
    this.name.moveTo(...(isGood ? [NAMES, columnOf(index)] : [rowOf(index), NAMES]));
    this.mark = html("span", { class: "mark", "aria-hidden": "true" });
    this.name.shown.before(this.mark);
    this.amount = html("span");
    this.budget = isGood ? null : new Field(editable).moveTo(rowOf(index), BUDGETS);
    this.remover = editable ? new Remover(side) : null;
    const under = html("small", {}, this.amount);
    if (!isGood && opened) under.append(` ${labels.of} `, this.budget.node, ` ${labels.left}`);
    else if (!isGood) under.append(`${labels.budget} `, this.budget.node);
    const about = { "data-side": side, "data-index": index };
    this.node = html("div", about, this.name.node, under, this.remover?.node);
  }

  draw(moment, spell, font, room) {
    const { side, index } = this;
    const { sheet } = moment;
    const [state, picked] = [moment.state(side, index), moment.isPicked(side, index)];
    put(this.node, "class", classes("table-head", side, state, picked && "picked"));
    offerPick(this.node, picked);
    write(this.mark, moment.sign(state, picked));
    if (this.fitted?.[0] !== sheet || this.fitted[1] !== room) {
      const forms = moment.forms(side, index);
      // A good's name may take two lines, if it has a space to break at.
      const lines = side === "goods" && forms[0].includes(" ") ? 1.6 : 1;
      this.name.drawName(sheet, fitName(forms, font, room * lines));
      this.fitted = [sheet, room];
    }
    this.remover?.draw(moment, index);
    this.budget?.drawNumber(sheet, spell);
    const exact = this.budget ? moment.left(index) : moment.price(index);
    if (this.opened || !this.budget) writeNumber(this.amount, spell(exact), exact);
  }
}

export class Table {
  /** With a `part`, it has only those goods and buyers, and shows their money too. */
  constructor({ labels, sheet }, editable, part) {
    const all = { goods: range(sheet.count.goods), buyers: range(sheet.count.buyers) };
    Object.assign(this, { editable, part: part ?? all, opened: Boolean(part) });
    [this.heads, this.supplies, this.rows] = [new Map(), new Map(), new Map()];
    this.top = html("div", { class: "line top" }, html("div", { class: "corner" }, labels.price));
    this.body = html("div", { class: "lines" });
    const supply = html("div", { class: "corner" }, labels.supply);
    this.foot = html("div", { class: "line foot" }, supply);
    const about = { class: "table", tabindex: 0, role: "group", "aria-label": labels.bang };
    const onscroll = () => this.draw(this.moment, this.room);
    this.scroller = html("div", { ...about, onscroll }, this.top, this.body, this.foot);
    const adders = editable && !part ? ["goods", "buyers"].map((side) => adder(side, labels)) : [];
    const kind = classes("sheet", part && "part");
    this.node = html("div", { class: kind }, this.scroller, html("div", {}, adders));
  }

  reach(sheet) {
    const { goods, buyers } = this.part;
    const rows = [NAMES, ...buyers.map(rowOf), sheet.supplies];
    return { rows, columns: [NAMES, BUDGETS, ...goods.map(columnOf)] };
  }

  /** Scroll a cell clear of the heads, and build it. */
  reveal(row, column) {
    const { scroller, size, moment, part } = this;
    const into = (now, first, last) => clamp(last, now, Math.max(first, last));
    const [i, j] = [part.buyers.indexOf(row - rowOf(0)), part.goods.indexOf(column - columnOf(0))];
    if (i >= 0) {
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
    const [goods, buyers] = [this.part.goods.length, this.part.buyers.length];
    const ones = sheet.cells[sheet.supplies].slice(columnOf(0)).every((supply) => supply === "1");
    this.foot.classList.toggle("ones", ones);
    const names = (side) =>
      Math.max(...namesOf(moment, side, true).map((name) => name.length)) * 0.55 * em;
    const narrowest = (this.opened ? 9.4 : 6.2) * em;
    const head = clamp(narrowest, names("buyers") + 2 * em, Math.min(width * 0.3, 13 * em));
    const least = clamp((this.opened ? 5.2 : 3.9) * em, names("goods") / 1.2, 6 * em);
    const cell = clamp(least, Math.floor((width - head - 2) / goods), 12 * em);
    const rowRoom = this.scroller.clientHeight - 5.6 * em;
    const row = Math.floor(clamp((this.opened ? 3.8 : 2.75) * em, rowRoom / buyers, 4.4 * em));
    this.size = { head, cell, row, font: `600 ${Math.max(0.9 * em, room.least)}px ${family}` };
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
    const { scroller, size, editable, part, opened } = this;
    const inSight = (scrolled, length, each, all) => {
      const first = Math.max(Math.floor(scrolled / each), 0);
      return all.slice(first, first + Math.ceil(length / each) + 1);
    };
    const goods = inSight(scroller.scrollLeft, room.width - size.head, size.cell, part.goods);
    const buyers = inSight(scroller.scrollTop, room.height, size.row, part.buyers);
    const spell = (members, exact) => alike([...members.keys()].flatMap(exact), fractions);
    const columns = (parts, parent, make) => keepOnly(parts, goods, part.goods, parent, make);
    columns(this.heads, this.top, (j) => new TableHead("goods", j, labels, editable));
    const prices = spell(this.heads, (j) => moment.price(j));
    for (const head of this.heads.values())
      head.draw(moment, prices, size.font, size.cell - 1.2 * room.em);
    columns(this.supplies, this.foot, (j) =>
      new Field(editable).moveTo(sheet.supplies, columnOf(j)),
    );
    const supplies = spell(this.supplies, (j) => sheet.exact(sheet.supplies, columnOf(j)));
    for (const field of this.supplies.values()) field.drawNumber(sheet, supplies);
    keepOnly(this.rows, buyers, part.buyers, this.body, (i) => {
      const head = new TableHead("buyers", i, labels, editable, opened);
      return { head, cells: new Map(), node: html("div", { class: "line" }, head.node) };
    });
    const money = (i) => [sheet.exact(rowOf(i), BUDGETS), opened && moment.left(i)];
    const budgets = spell(this.rows, money);
    for (const [i, { head, cells, node }] of this.rows) {
      head.draw(moment, budgets, size.font, size.head - 2 * room.em);
      columns(cells, node, () => new Cell(editable, true));
      const row = {
        bar: moment.bars(i),
        spell: spell(cells, (j) => sheet.exact(rowOf(i), columnOf(j))),
        spellPerCoin: spell(cells, (j) => moment.perCoin(i, j)),
        spellPaid: opened && spell(cells, (j) => moment.paid(i, j)),
      };
      for (const [j, cell] of cells) cell.draw(moment, i, j, row);
    }
  }
}
