// A table with a menu of roles on each row and column. Python decides what the roles are.

import { html } from "../player/dom.js";

/** `choose(side, number, role)` is called when a menu is used. */
export function roleTable({ rows, columns, cells, marked }, roles, roleOf, choose) {
  const isMarked = (row, column) =>
    marked.some(([i, j]) => (i === row || !i) && (j === column || !j)) && "";

  const menu = (side, { number, name, role }) => {
    const select = html(
      "select",
      {
        name: `${side} ${number}`,
        "aria-label": `${roleOf} ${name}`,
        onchange: () => choose(side, number, select.value),
      },
      roles[side].map((value) => html("option", { value, selected: value === role }, value)),
    );
    const mark = side === "row" ? isMarked(number, 0) : isMarked(0, number);
    const label = html("label", {}, html("small", {}, `${number}`), select);
    return html("th", { scope: side === "row" ? "row" : "col", "data-marked": mark }, label);
  };

  const line = (row, i) => {
    const cell = (text, j) => {
      const { role, number } = columns[j];
      const mark = isMarked(row.number, number);
      return html("td", { title: text, "data-role": role, "data-marked": mark }, text);
    };
    return html("tr", { "data-role": row.role }, menu("row", row), cells[i].map(cell));
  };

  const menus = columns.map((column) => menu("column", column));
  const head = html("thead", {}, html("tr", {}, html("td"), menus));
  return html("table", {}, head, html("tbody", {}, rows.map(line)));
}
