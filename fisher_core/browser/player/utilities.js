// Beside the buyers: the goods' names above, a row for each card, and supplies below.

import { Cell, Field } from "./cells.js";
import { classes, html, put, write } from "./dom.js";
import { alike } from "./numbers.js";
import { Pool } from "./pool.js";
import { columnOf, NAMES, rowOf } from "./sheet.js";

/** More names than a row could hold. */
const MOST_NAMES = 30;

class Head {
  constructor(editable) {
    this.field = new Field(editable, true);
    this.mark = html("span");
    this.field.node.prepend(this.mark);
    this.node = html("div", {}, this.field.node);
  }

  draw(moment, good, name) {
    const [state, picked] = [moment.state("goods", good), moment.isPicked("goods", good)];
    put(this.node, "class", classes("head", state, picked && "picked"));
    put(this.node, "data-good", good);
    write(this.mark, moment.sign(state, picked));
    this.field.moveTo(NAMES, columnOf(good));
    this.field.drawName(moment.sheet, name);
  }
}

/** One buyer's utilities, or the names of several. */
class Row {
  constructor(editable) {
    this.cells = new Pool(html("div", { class: "utilities" }), () => new Cell(editable));
    this.names = html("p", { class: "members" });
    this.node = html("div", { class: "row" });
  }

  draw(moment, card, goods) {
    const content = card.title ? this.names : this.cells.node;
    if (this.node.firstChild !== content) this.node.replaceChildren(content);
    if (card.title) return this.drawNames(moment, card);
    const [buyer] = card.members;
    const row = { bar: moment.bars(buyer), spell: spellRow(moment, rowOf(buyer), goods) };
    this.cells.fill(goods, (cell, good) => cell.draw(moment, buyer, good, row));
  }

  /** Those who have just arrived stand first. */
  drawNames(moment, { members, arrived }) {
    const unbroken = (i) => moment.sheet.name("buyers", i).replaceAll(" ", "\u00a0");
    const named = (buyers) => buyers.slice(0, MOST_NAMES).map(unbroken);
    const news = arrived.length < members.length ? arrived : [];
    const others = members.filter((i) => !news.includes(i));
    const [bold, plain] = [news, others].map((buyers) => named(buyers).join(", "));
    const rest = `${bold && ", "}${plain}${others.length > MOST_NAMES ? "…" : ""}`;
    put(this.names, "data-opens", `buyers,${members[0]}`);
    if (this.shown !== `${bold}\n${rest}`) this.names.replaceChildren(html("b", {}, bold), rest);
    this.shown = `${bold}\n${rest}`;
  }
}

export class Utilities {
  constructor(editable) {
    const line = (name, make) => new Pool(html("div", { class: name }), make);
    this.heads = line("utilities heads", () => new Head(editable));
    this.rows = line("cells", () => new Row(editable));
    this.supplies = line("utilities supplies", () => new Field(editable));
  }

  /** `nameOf` gives a good's name as it fits above its column. */
  draw(moment, goods, buyers, nameOf, supplied) {
    const { sheet } = moment;
    this.heads.fill(goods, (head, good) => head.draw(moment, good, nameOf(good)));
    this.rows.fill(buyers, (row, card) => row.draw(moment, card, goods));
    const spell = supplied && spellRow(moment, sheet.supplies, goods);
    this.supplies.fill(supplied ? goods : [], (field, good) => {
      field.moveTo(sheet.supplies, columnOf(good));
      field.drawNumber(sheet, spell);
    });
  }
}

function spellRow({ sheet, fractions }, row, goods) {
  const values = goods.map((j) => sheet.exact(row, columnOf(j)));
  return alike(values, fractions);
}
