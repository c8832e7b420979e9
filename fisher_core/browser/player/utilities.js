// The utilities beside the buyers: the goods' names above, a row for each buyer, supplies below.

import { Cell, Field } from "./cells.js";
import { html, put, write } from "./dom.js";
import { alike } from "./numbers.js";
import { columnOf, NAMES, rowOf } from "./sheet.js";

export class Utilities {
  constructor({ goods, buyers }, sheet, editable) {
    this.goods = goods;
    this.heads = goods.map((j) => {
      const [field, mark] = [new Field(NAMES, columnOf(j), editable), html("span")];
      field.node.prepend(mark);
      return { field, mark, node: html("div", {}, field.node) };
    });
    this.rows = buyers.map((i) => goods.map((j) => new Cell(i, j, editable)));
    this.supplies = goods.map((j) => new Field(sheet.supplies, columnOf(j), editable));
    const line = (name, parts) =>
      html(
        "div",
        { class: `utilities ${name}` },
        parts.map((part) => part.node),
      );
    this.head = line("heads", this.heads);
    this.body = line("cells", this.rows.flat());
    this.foot = line("supplies", this.supplies);
  }

  /** `names` are the goods' names as they fit above the columns. */
  draw(moment, names) {
    const { sheet, fractions } = moment;
    const spellRow = (row) =>
      alike(
        this.goods.map((j) => sheet.exact(row, columnOf(j))),
        fractions,
      );
    for (const [k, { field, mark, node }] of this.heads.entries()) {
      const state = moment.state("goods", this.goods[k]);
      put(node, "class", `head ${state}`);
      write(mark, state === "frozen" ? "❄" : "");
      field.drawName(sheet, names[k]);
    }
    for (const cells of this.rows) {
      const { buyer } = cells[0];
      const row = { bars: moment.bars(buyer), spell: spellRow(rowOf(buyer)) };
      for (const cell of cells) cell.draw(moment, row);
    }
    const spell = spellRow(sheet.supplies);
    for (const field of this.supplies) field.drawNumber(sheet, spell);
  }
}
