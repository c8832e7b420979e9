// Above the drawn part of a large market: every price as a bar, and a way to find anyone by name.

import { classes, filled, html, put, range, style, write } from "./dom.js";
import { endsOf } from "./frames.js";
import { magnitude, spelled } from "./numbers.js";

const MOST = { goods: 6, buyers: 7 };
const OTHER = { goods: "buyers", buyers: "goods" };
let overviews = 0;

export class Overview {
  /** `redraw` is called when a buyer or good is chosen, or let go. */
  constructor(labels, redraw) {
    Object.assign(this, { labels, redraw, chosen: null });
    this.names = html("datalist", { id: `fisher-names-${++overviews}` });
    this.finder = html("input", {
      type: "search",
      list: this.names.id,
      placeholder: labels.find,
      "aria-label": labels.find,
      oninput: () => this.find(),
      onkeydown: (event) => event.key === "Enter" && this.finder.blur(),
    });
    this.summary = html("span");
    this.note = html("p", { class: "note", role: "status" });
    this.bars = html("div", {
      class: "prices",
      role: "img",
      onclick: ({ target }) => target.dataset.good && this.choose("goods", +target.dataset.good),
      onpointerover: ({ target }) => target.dataset.good && this.describe(target),
    });
    const top = html("div", {}, this.summary, this.finder, this.names);
    this.node = html("div", { class: "overview" }, top, this.bars, this.note);
  }

  choose(side, index) {
    this.chosen = { side, index };
    this.finder.value = this.moment.sheet.name(side, index);
    this.redraw();
  }

  find() {
    const typed = this.finder.value.trim().toLowerCase();
    const ways = [(name) => name === typed, (name) => name.includes(typed)];
    const found = ways.map((fits) => this.all.find(({ name }) => fits(name.toLowerCase())));
    this.chosen = (typed && found.find(Boolean)) || null;
    this.redraw();
  }

  describe(bar) {
    const { moment } = this;
    const good = Number(bar.dataset.good);
    const price = spelled(moment.price(good), moment.fractions);
    put(bar, "title", `${moment.sheet.name("goods", good)}: ${price} ${moment.tag("goods", good)}`);
  }

  /** The goods and buyers to draw: those round the chosen one, or else those the step is about. */
  part(moment) {
    const { count } = moment.sheet;
    if (this.chosen?.index >= count[this.chosen?.side]) this.chosen = null;
    if (!this.chosen && moment.frame.spot && !moment.outdated) return moment.frame.spot;
    if (moment.frame.inPlay) return moment.frame.spot;
    const { side, index } = this.chosen ?? { side: "goods", index: 0 };
    const taken = { [side]: new Set([index]), [OTHER[side]]: new Set() };
    const edges = [...moment.frame.edges]
      .sort(([, a], [, b]) => (a === "0") - (b === "0"))
      .map(([edge]) => ({ goods: endsOf(edge).good, buyers: endsOf(edge).buyer }));
    for (const from of [side, OTHER[side]]) {
      const to = OTHER[from];
      for (const edge of edges) {
        if (taken[from].has(edge[from]) && taken[to].size < MOST[to]) taken[to].add(edge[to]);
      }
    }
    if (!taken[OTHER[side]].size) taken[OTHER[side]].add(0);
    const [goods, buyers] = [taken.goods, taken.buyers].map((set) =>
      [...set].sort((a, b) => a - b),
    );
    const name = moment.sheet.name(side, index);
    const neighbours = edges.filter((edge) => edge[side] === index).length;
    const label = neighbours > MOST[OTHER[side]] ? this.labels.foundSome : this.labels.found;
    return { goods, buyers, note: filled(label, { name, edges: neighbours }) };
  }

  /** `moment` is the step's own, since a max-flow inside it has numbers for its part alone. */
  draw(moment, part) {
    const { sheet } = moment;
    if (sheet !== this.moment?.sheet) this.list(sheet);
    this.moment = moment;
    const goods = range(sheet.count.goods);
    const sizes = goods.map(
      (j) => magnitude(moment.cost(j)) - magnitude(moment.run.goods[j]?.amount),
    );
    const top = Math.max(...sizes.filter(Number.isFinite));
    for (const j of goods) {
      const bar = this.bars.children[j];
      put(bar, "class", classes(moment.state("goods", j), part.goods.includes(j) && "drawn"));
      style(
        bar.firstChild,
        "scale",
        `1 ${(Number.isFinite(sizes[j]) ? 10 ** (sizes[j] - top) : 0).toFixed(3)}`,
      );
    }
    const frozen = goods.filter((j) => moment.state("goods", j) === "frozen").length;
    const highest = spelled(moment.price(sizes.indexOf(top)), moment.fractions);
    const summary = filled(this.labels.overview, { goods: goods.length, highest, frozen });
    write(this.summary, summary);
    put(this.bars, "aria-label", summary);
    const lost = this.finder.value.trim() && !this.chosen;
    write(this.note, lost ? this.labels.notFound : part.note);
  }

  list(sheet) {
    this.all = ["goods", "buyers"].flatMap((side) =>
      range(sheet.count[side]).map((index) => ({ side, index, name: sheet.name(side, index) })),
    );
    this.names.replaceChildren(...this.all.map(({ name }) => html("option", { value: name })));
    const bars = range(sheet.count.goods).map((j) => html("span", { "data-good": j }, html("i")));
    this.bars.replaceChildren(...bars);
  }
}
