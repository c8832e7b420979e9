// The picture: whichever view is chosen, or the members of a card that is opened, with its legend.

import { Board } from "./board.js";
import { withoutInputs } from "./cells.js";
import { button, classes, filled, html, put, range, style, write } from "./dom.js";
import { Finder } from "./finder.js";
import { typeToFit } from "./fit.js";
import { endsOf } from "./frames.js";
import { SIDES } from "./moment.js";
import { Overview } from "./overview.js";
import { rowOf } from "./sheet.js";
import { Table } from "./table.js";

/**
 * What draws each view. A drawing has a `node` and `draw(moment, room)`. One with fields has
 * `reach(sheet)` and `reveal(row, column)` too, and one that may leave marks out has `omitted()`.
 */
const DRAWINGS = {
  graph: (moment, editable) => new Board(moment, { editable, network: false }),
  network: (moment) => new Board(moment, { editable: false, network: true }),
  table: (moment, editable, part) => new Table(moment, editable, part),
};

export const VIEWS = Object.keys(DRAWINGS);

/** In pixels: a presenter's picture shrinks no further to keep its utilities. */
const SMALLEST_TYPE = 13;

export class Stage {
  /** `choose(side, which)` is told of a card or cell that is clicked, and says whether it took it. */
  constructor(choose, redraw) {
    Object.assign(this, { choose, redraw, opened: null });
    this.holder = html("div", {
      class: "picture",
      onpointermove: (event) => event.pointerType === "mouse" && this.point(event.target),
      onpointerleave: (event) => event.pointerType === "mouse" && this.point(null),
      onclick: (event) => this.press(event),
      onkeydown: (event) => ["Enter", " "].includes(event.key) && this.press(event),
    });
    this.title = html("b");
    this.back = button({ onclick: () => this.close() });
    this.bar = html("div", { class: "opened", hidden: "" }, this.back, this.title);
    this.legend = html("div", { class: "legend" });
    this.foot = html("div", { class: "stage-foot" }, this.legend);
    this.node = html("div", { class: "stage" }, this.bar, this.holder, this.foot);
  }

  /** Forget the measured room, after a change of size or font. */
  resize() {
    this.room = null;
  }

  /** Show some of a large market one by one: the `members` of a card, or one that was found. */
  open(opened) {
    this.opened = opened;
    this.redraw();
  }

  /** Go back to the picture. Returns whether it had been left. */
  close() {
    if (!this.opened) return false;
    const hadFocus = this.bar.matches(":focus-within");
    this.finder.clear();
    this.open(null);
    if (hadFocus) this.holder.querySelector(".several")?.focus({ preventScroll: true });
    return true;
  }

  /** `step` is the moment of the run's own step, which differs from `moment` inside it. */
  draw(moment, step, view, editable) {
    const { run, sheet } = moment;
    this.point(null);
    this.reconsider(moment, view);
    Object.assign(this, { moment, view });
    const outgrown = moment.resized && SIDES.some((side) => sheet.count[side] > run.largestWhole);
    const shown = this.opened || outgrown ? "table" : view;
    const part = this.opened && partOf(step, this.opened);
    const key = JSON.stringify([shown, editable, sheet.count, part]);
    if (key !== this.key) {
      this.key = key;
      this.drawing = DRAWINGS[shown](moment, editable, part);
      this.holder.replaceChildren(this.drawing.node);
    }
    if (shown !== this.shown) this.resize();
    this.shown = shown;
    const defer = run.manyGoods && shown !== "table" && !this.holder.matches(":focus-within");
    this.catchUp = null;
    this.deferFields(defer);
    this.drawSurroundings(moment, step);
    this.drawLegend(shown === "table" ? step : moment);
    this.room ??= this.measure();
    const paint = () => this.drawing.draw(shown === "table" ? step : moment, this.room);
    if (defer) this.catchUp = withoutInputs(paint);
    else paint();
    this.drawLegend(shown === "table" ? step : moment);
    if (this.opened?.cell) this.drawing.reveal(...this.opened.cell);
    if (this.opened) this.opened.cell = null;
  }

  /** A card closes at the next step. A buyer whose field is being typed in stays in sight. */
  reconsider(moment, view) {
    const { moment: before, opened } = this;
    if (!before) return;
    const { run, frame, sheet } = moment;
    const reshaped = SIDES.some((side) => sheet.count[side] !== before.sheet.count[side]);
    const stepped = run === before.run && frame.index !== before.frame.index && !opened?.found;
    if (opened && (reshaped || stepped || view !== this.view)) {
      this.opened = null;
      this.finder.clear();
    }
    const typing = this.holder.querySelector(".board input:focus:not(.resting)");
    if (!typing || reshaped || !run.large || run === before.run) return;
    const cell = typing.dataset.cell.split(",").map(Number);
    const buyer = cell[0] - rowOf(0);
    if (buyer < 0 || buyer >= sheet.count.buyers) return;
    const stays = moment
      .cards("buyers")
      .some(({ title, members }) => !title && members[0] === buyer);
    if (run.manyGoods || !stays) this.opened = { side: "buyers", members: [buyer], cell };
  }

  drawSurroundings(moment, step) {
    const { run, labels, sheet } = moment;
    const { node, opened, shown } = this;
    const find = (side, index) => this.open({ side, members: [index], found: true });
    if (run.large) {
      this.finder ??= new Finder(labels, (one) =>
        one ? find(one.side, one.index) : this.open(null),
      );
      this.overview ??= new Overview((good) => this.choose("goods", good) || find("goods", good));
      this.finder.sheet = sheet;
    }
    this.include(this.finder, run.large, (part) => this.foot.append(part));
    const surveyed = run.manyGoods && shown !== "table";
    this.include(this.overview, surveyed, (part) => node.prepend(part));
    if (surveyed) {
      const drawn = moment.cards("goods").flatMap(({ title, members }) => (title ? [] : members));
      this.overview.draw(step, drawn);
    }
    put(node, "class", classes("stage", run.large && "large", run.manyGoods && "many-goods"));
    put(this.legend, "data-shows-view", shown);
    this.bar.hidden = !opened;
    write(this.back, opened ? labels.close : "");
    write(this.title, opened ? titleOf(moment, opened) : "");
    const rows = moment.resized ? Object.values(sheet.count) : run.rows;
    this.rows = Math.min(Math.max(...rows), run.largestWhole);
    style(node, "--rows", shown === "table" && !run.large ? sheet.count.buyers : this.rows);
    style(node, "--least-height", run.large ? `${this.rows * 2.4 + 7}em` : "0px");
  }

  include(part, wanted, place) {
    if (Boolean(wanted) === Boolean(part?.node.parentNode)) return;
    if (wanted) place(part.node);
    else part.node.remove();
    this.resize();
  }

  /** With many goods, most fields change at each step. Being unseen, they wait for a pause. */
  deferFields(defer) {
    clearTimeout(this.timer);
    this.holder.classList.toggle("fresh", defer);
    if (defer) this.timer = setTimeout(() => this.deferFields(false), 300);
    else this.catchUp?.();
  }

  /** Present sets a `least` size of type, which gives way on a market that it has no room for. */
  measure() {
    const { holder, moment } = this;
    holder.removeAttribute("style");
    const computed = getComputedStyle(holder);
    const room = {
      width: holder.clientWidth,
      height: holder.clientHeight,
      em: Number.parseFloat(computed.fontSize),
      least: Number.parseFloat(computed.getPropertyValue("--least")) || 0,
      family: computed.fontFamily,
    };
    const columns = Math.min(moment.run.rows[0], moment.sheet.count.goods);
    const fitting = Math.max(
      Math.floor(typeToFit(room, columns, this.rows, moment.run.large)),
      SMALLEST_TYPE,
    );
    if (!room.least || fitting >= room.em) return room;
    put(holder, "style", `font-size:${fitting}px;--least:0px`);
    return { ...room, em: fitting, least: 0 };
  }

  drawLegend(moment) {
    const omitted = (this.drawing.fitted && this.drawing.omitted?.()) || [];
    const marks = moment.legend(this.shown).filter((mark) => !omitted.includes(mark));
    if (this.legend.dataset.shows === marks.join(" ")) return;
    this.legend.dataset.shows = marks.join(" ");
    const key = (mark) =>
      html("span", { class: `key-${mark}` }, html("i"), moment.run.legend[mark]);
    this.legend.replaceChildren(...marks.map(key));
  }

  /** Pick out the edges of the card or the utility under the pointer. */
  point(target) {
    if (!target && !this.pointing) return;
    this.pointing = Boolean(target);
    const card = target?.closest(".card")?.dataset;
    const pair = target?.closest(".cell")?.dataset.edge;
    const end = card?.side === "goods" ? "good" : "buyer";
    for (const node of this.holder.querySelectorAll(".edges:not(.start, .end) [data-edge]")) {
      const { edge } = node.dataset;
      const own = card && endsOf(edge)[end] === Number(card.first);
      put(node, "data-faint", card && !own && "");
      put(node, "data-lit", Boolean(own || edge === pair) && "");
    }
  }

  press(event) {
    const { target } = event;
    const opens = target.closest("[data-opens]")?.dataset.opens.split(",");
    if (opens) {
      const [side, first] = opens;
      const card = this.moment.cards(side).find(({ members }) => members[0] === Number(first));
      this.open({ side, members: card.members, title: card.title });
      if (event.type === "keydown") this.back.focus();
      return event.preventDefault();
    }
    const choice = choiceAt(target);
    if (choice && this.choose(...choice)) event.preventDefault();
    else if (event.pointerType === "touch") this.point(target);
  }
}

function choiceAt(target) {
  const { side, index, good, edge } =
    target.closest("[data-index], .head, .cell[data-edge]")?.dataset ?? {};
  if (edge) return ["cells", endsOf(edge)];
  if (good) return ["goods", Number(good)];
  return side ? [side, Number(index)] : null;
}

function titleOf({ sheet, labels }, { side, members: [first], title }) {
  const name = sheet.name(side, first);
  return title ?? (side === "goods" ? filled(labels.buyersOf, { name }) : name);
}

/** The rows and columns for what is opened. Of many goods, those with an edge here stand first. */
function partOf(moment, { side, members, title }) {
  const [goods, buyers] = SIDES.map((one) => range(moment.sheet.count[one]));
  if (side === "goods" && title) return { goods: members, buyers };
  const wanting = () => buyers.filter((i) => moment.paid(i, members[0]));
  const rows = side === "buyers" ? members : wanting();
  if (!moment.run.manyGoods) return { goods, buyers: rows };
  const wanted = goods.filter((j) => rows.some((i) => moment.paid(i, j)));
  const first = side === "goods" ? members : [];
  return { goods: [...new Set([...first, ...wanted, ...goods])], buyers: rows };
}
