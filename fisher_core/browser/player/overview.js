// Above the picture of a market with many goods: every price as a bar.

import { classes, filled, html, put, range, style, write } from "./dom.js";
import { spelled } from "./numbers.js";
import { Pool } from "./pool.js";

export class Overview {
  /** `choose(good)` is told of a bar that is clicked. */
  constructor(choose) {
    this.summary = html("p");
    const prices = html("div", {
      class: "prices",
      role: "img",
      onclick: ({ target }) => target.dataset.good && choose(Number(target.dataset.good)),
      onpointerover: ({ target }) => target.dataset.good && this.describe(target),
    });
    this.bars = new Pool(prices, () => ({ node: html("span", {}, html("i")) }));
    this.node = html("div", { class: "overview" }, this.summary, prices);
  }

  describe(bar) {
    const { moment } = this;
    const good = Number(bar.dataset.good);
    const price = spelled(moment.price(good), moment.fractions);
    const name = `${moment.sign(moment.state("goods", good))}${moment.sheet.name("goods", good)}`;
    put(bar, "title", `${name}: ${price}`);
  }

  /** `moment` is the step's own, also inside it. The `drawn` goods have cards of their own. */
  draw(moment, drawn) {
    this.moment = moment;
    const goods = range(moment.sheet.count.goods);
    const sizes = moment.dearness();
    const top = Math.max(...sizes.filter(Number.isFinite));
    this.bars.fill(goods, ({ node }, j) => {
      const height = Number.isFinite(sizes[j]) ? 10 ** (sizes[j] - top) : 0;
      put(node, "data-good", j);
      put(node, "class", classes(moment.state("goods", j), drawn.includes(j) && "drawn"));
      style(node.firstChild, "height", `${Math.round(height * 95)}%`);
    });
    const highest = spelled(moment.price(sizes.indexOf(top)), moment.fractions);
    const summary = filled(moment.labels.overview, { goods: goods.length, highest });
    write(this.summary, summary);
    put(this.bars.node, "aria-label", summary);
  }
}
