// A table with a menu of roles on each row and column. Python decides what the roles are.

const made = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
};

export default function draw({ data, parentElement, setStateValue }) {
  const holder = parentElement.querySelector(".roles");
  // Every change so far is sent each time, so that none is lost while the server is busy.
  holder.changes ??= [...data.changes];
  const shown = JSON.stringify(data);
  if (holder.changes.length > data.changes.length || holder.shown === shown) return;
  holder.shown = shown;

  const menu = (side, { number, name, role }) => {
    const select = made("select", { name: `${side} ${number}` });
    select.setAttribute("aria-label", `${data.roleOf} ${name}`);
    if (!role) select.append(made("option", { value: "", disabled: true }, data.choose));
    select.append(...data.offered[side].map((value) => made("option", { value }, value)));
    select.value = role;
    select.onchange = () => {
      holder.changes = [...holder.changes, { side, number, role: select.value }];
      setStateValue("changes", holder.changes);
    };
    const cell = made("th", { scope: side === "row" ? "row" : "col" });
    cell.append(made("label", {}, made("small", {}, `${number}`), select));
    cell.dataset.role = role;
    return cell;
  };

  const { rows, columns, cells } = data.table;
  const line = (row, i) => {
    const node = made("tr", {}, menu("row", row));
    node.dataset.role = row.role;
    for (const [j, text] of cells[i].entries()) {
      const cell = node.appendChild(made("td", { title: text }, text));
      cell.dataset.role = columns[j].role;
    }
    return node;
  };

  const focused = holder.querySelector("select:focus")?.name;
  const { scrollLeft, scrollTop } = holder;
  const menus = columns.map((column) => menu("column", column));
  const head = made("thead", {}, made("tr", {}, made("td"), ...menus));
  holder.replaceChildren(made("table", {}, head, made("tbody", {}, ...rows.map(line))));
  holder.scrollTo(scrollLeft, scrollTop);
  if (focused) holder.querySelector(`[name="${focused}"]`)?.focus({ preventScroll: true });
}
