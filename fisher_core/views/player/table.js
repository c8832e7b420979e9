// The bang-per-buck table. Only the rows in sight are built, so a large market stays quick.

import { classes, has, html } from "./dom.js";
import { bestBuys, goodAt } from "./frames.js";
import { numeral, quotient } from "./numbers.js";

const ROW_HEIGHT = 34;
const ROWS_BUILT = 22;
const COLUMN_WIDTH = 88;
const COLUMNS_BUILT = 16;

function inPictureOrder(boxes) {
  return [...boxes.keys()].sort((a, b) => boxes[a][1] - boxes[b][1] || boxes[a][0] - boxes[b][0]);
}

/** The part of `order` that is in sight, with the sizes of what lies before and after it. */
function inSight(order, scrolled, size, most) {
  const first = Math.max(0, Math.min(Math.floor(scrolled / size) - 1, order.length - most));
  const shown = order.slice(first, first + most);
  return { shown, before: first * size, after: (order.length - first - shown.length) * size };
}

export class BangTable {
  constructor(run, layout) {
    this.run = run;
    this.goods = inPictureOrder(layout.goods);
    this.buyers = inPictureOrder(layout.buyers);
    this.table = html("table", { class: layout.tall ? "roomy" : null });
    const width = this.goods.length > 4 ? COLUMN_WIDTH : 60; // a few goods fit on a phone
    this.table.style.minWidth = `${120 + this.goods.length * width}px`;
    const about = { class: "bang", tabindex: 0, role: "group", "aria-label": run.labels.bang };
    this.node = html("div", { ...about, onscroll: () => this.draw(this.frame) }, this.table);
  }

  draw(frame) {
    this.frame = frame;
    const { run, node } = this;
    const rows = inSight(this.buyers, node.scrollTop, ROW_HEIGHT, ROWS_BUILT);
    const columns = inSight(this.goods, node.scrollLeft, COLUMN_WIDTH, COLUMNS_BUILT);
    const best = bestBuys(run, frame);
    const gap = (side, size) =>
      size ? html("td", { class: "gap", style: `${side}:${size}px` }) : null;
    const line = (head, cells) =>
      html("tr", {}, head, gap("width", columns.before), cells, gap("width", columns.after));
    const heads = columns.shown.map((j) => {
      const price = html("small", {}, `${run.labels.price} `, numeral(goodAt(frame, j).price));
      return this.head(frame, "goods", j, price);
    });
    const body = rows.shown.map((i) => {
      const cells = columns.shown.map((j) => {
        const [utility, price] = [run.utilities[i][j], goodAt(frame, j).price];
        const star = best.get(`${i},${j}`) ?? "";
        const sum =
          this.table.className && html("small", {}, numeral(utility), " ÷ ", numeral(price));
        const value = numeral(quotient(utility, price));
        return html("td", { class: star ? "best" : null }, star, value, sum || null);
      });
      return line(this.head(frame, "buyers", i), cells);
    });
    const space = (size) => (size ? html("tr", {}, gap("height", size)) : null);
    this.table.replaceChildren(
      html("thead", {}, line(html("th", { scope: "col" }, run.labels.buyer), heads)),
      html("tbody", {}, space(rows.before), body, space(rows.after)),
    );
  }

  head(frame, side, k, extra = null) {
    const { name, absent } = this.run[side][k];
    const frozen = has(frame.frozen[side], k) && frame.kind !== "finished";
    const state = classes(absent ? "absent" : frozen ? "frozen" : "active");
    const about = { class: state, title: name, scope: side === "goods" ? "col" : "row" };
    return html("th", about, frozen ? "❄ " : "", html("bdi", {}, name), extra);
  }
}
