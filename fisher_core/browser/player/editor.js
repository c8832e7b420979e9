// Makes the fields in the picture work like a spreadsheet.
//
// Enter ends an edit and moves down to a cell that is "resting": typing there starts the next
// edit, while ←, → and Space step the run again.

import { put } from "./dom.js";
import { columnOf, NAMES, rowOf } from "./sheet.js";

const WAYS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const A_BLOCK = /[\t\n\r,;[\]]/;

const cellOf = (input) => input.dataset.cell.split(",").map(Number);
const isField = (node) => Boolean(node?.dataset?.cell);

export class Editor {
  /** `owner` keeps the market: it has `edit(cells)` and `paste(row, column, text)`. */
  constructor(player, owner) {
    Object.assign(this, { player, owner, holder: player.stage.holder });
    const on = (type, handle) =>
      this.holder.addEventListener(type, (event) => isField(event.target) && handle(event));
    on("focusin", ({ target }) => this.enter(target));
    on("focusout", ({ target }) => this.drawing || this.leave(target));
    on("keydown", (event) => this.key(event));
    on("beforeinput", ({ target }) => target.classList.remove("resting"));
    on("paste", (event) => this.paste(event));
    on("mousedown", (event) => {
      if (event.target === document.activeElement && !event.target.matches(".resting")) return;
      event.preventDefault(); // a first click selects the whole cell
      this.focus(...cellOf(event.target));
    });
    this.holder.addEventListener("click", ({ target }) => this.click(target));
  }

  /** Run `draw`, which may rebuild the fields, and keep the focus and what is being typed. */
  through(draw) {
    const before = this.holder.contains(document.activeElement) ? document.activeElement : null;
    const typed = isField(before) && before.value !== before.defaultValue ? before.value : null;
    this.drawing = true;
    draw();
    this.drawing = false;
    if (isField(before) && !before.isConnected) {
      const again = this.input(...cellOf(before));
      again?.focus({ preventScroll: true });
      again?.classList.toggle("resting", before.matches(".resting"));
      if (again && typed !== null) again.value = typed;
    }
    // Tab reaches the fields at one place, and Esc leaves them.
    if (!this.holder.contains(this.door)) this.open(this.holder.querySelector("[data-cell]"));
  }

  open(input) {
    if (this.door) put(this.door, "tabindex", -1);
    this.door = input;
    if (input) put(input, "tabindex", 0);
  }

  input(row, column) {
    return this.holder.querySelector(`[data-cell="${row},${column}"]`);
  }

  enter(input) {
    this.open(input);
    input.select();
    if (!this.drawing) this.player.halt();
  }

  leave(input) {
    input.classList.remove("resting");
    this.commit(input);
  }

  /** Hand in what is being typed, if anything is. */
  commit(input = document.activeElement) {
    if (!isField(input) || input.value === input.defaultValue) return;
    input.defaultValue = input.value;
    this.owner.edit(this.player.sheet.withText(...cellOf(input), input.value));
  }

  /** Go to a cell. If this view has no field for it, the table takes the picture's place. */
  focus(row, column, resting = false) {
    const { player } = this;
    const { rows, columns } = player.stage.drawing.reach(player.sheet);
    if (!rows.includes(row) || !columns.includes(column)) player.perform("table");
    player.stage.deferFields(false);
    player.stage.drawing.reveal(row, column);
    const input = this.input(row, column);
    input?.focus();
    input?.select();
    input?.classList.toggle("resting", resting);
  }

  /** The next cell in a direction. With `wrap`, the end of a row leads to the next row. */
  beside([row, column], [down, across], wrap) {
    const { sheet, stage } = this.player;
    const { rows, columns } = stage.drawing.reach(sheet);
    let [r, c] = [rows.indexOf(row), columns.indexOf(column)];
    do {
      [r, c] = [r + down, c + across];
      if (wrap && columns[c] === undefined) [r, c] = [r + across, c - across * columns.length];
      if (rows[r] === undefined || columns[c] === undefined) return null;
    } while (!sheet.has(rows[r], columns[c]));
    return [rows[r], columns[c]];
  }

  key(event) {
    const { key, shiftKey, target: input } = event;
    const cell = cellOf(input);
    if (event.isComposing) return;
    if (key === "Delete" && event.altKey && cell.includes(NAMES)) {
      const [row, column] = cell;
      if (row === NAMES) this.remove("goods", column - columnOf(0));
      else this.remove("buyers", row - rowOf(0));
    } else if (key === "Escape") {
      input.value = input.defaultValue;
      this.player.root.querySelector(".timeline")?.focus({ preventScroll: true });
      input.blur();
    } else if (key === "Enter") {
      this.commit(input);
      const next = this.beside(cell, [shiftKey ? -1 : 1, 0]) ?? cell;
      // On a touch screen the keyboard has to go, or it would hide what the edit did.
      if (window.matchMedia("(pointer: coarse)").matches) input.blur();
      else this.focus(...next, true);
    } else if (key === "Tab" || (WAYS[key] && !shiftKey && this.caretLeaves(input, key))) {
      const next = this.beside(cell, WAYS[key] ?? [0, shiftKey ? -1 : 1], key === "Tab");
      if (!next && key === "Tab") return;
      this.commit(input);
      this.focus(...(next ?? cell));
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  caretLeaves({ selectionStart: start, selectionEnd: end, value }, key) {
    if (WAYS[key][0] || end - start === value.length) return true;
    return key === "ArrowLeft" ? end === 0 : start === value.length;
  }

  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const cell = cellOf(event.target);
    const oneName = cell.includes(NAMES) && !/[\t\n\r]/.test(text.trim());
    if (oneName || !A_BLOCK.test(text.trim())) return;
    event.preventDefault();
    event.target.value = event.target.defaultValue;
    event.target.classList.add("resting");
    this.owner.paste(...cell, text);
  }

  click(target) {
    const { add, remove, leadsTo } =
      target.closest("[data-add], [data-remove], [data-leads-to]")?.dataset ?? {};
    if (leadsTo) this.focus(...leadsTo.split(",").map(Number));
    if (remove) this.remove(remove.split(",")[0], Number(remove.split(",")[1]));
    if (!add) return;
    const count = this.player.sheet.count[add];
    this.owner.edit(this.player.sheet.withAnother(add));
    // A large market is drawn in part, so it is the table that is sure to show the new name.
    if (count >= this.player.run.largestWhole) this.player.perform("table");
    if (add === "goods") this.focus(NAMES, columnOf(count));
    else this.focus(rowOf(count), NAMES);
  }

  remove(side, index) {
    if (isField(document.activeElement)) document.activeElement.blur();
    const { sheet } = this.player;
    if (sheet.count[side] > 1) this.owner.edit(sheet.without(side, index));
  }
}
