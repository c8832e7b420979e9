// One frame as every view reads it: the state of each good and buyer, and each number.

import { has } from "./dom.js";
import { difference, magnitude, quotient, share } from "./numbers.js";
import { BUDGETS, columnOf, rowOf } from "./sheet.js";

const NO_ONE = { goods: "", buyers: "" };
const NOTHING_SHOWN = { focus: NO_ONE, added: [], dropped: [], takenBack: [], otherBest: [] };

/** A bar is full only for a best buy, so that a near tie does not look like a tie. */
const NEARLY_FULL = 0.95;

export class Moment {
  /** While a question is open, the frame is `concealed`: it shows no cut and no coming edge. */
  constructor(run, frame, sheet, { fractions, concealed, unanswered, picks }) {
    Object.assign(this, { run, sheet, fractions, picks, labels: run.labels });
    // The run is not that of the market on show, so nothing of it is drawn.
    const resized = ["goods", "buyers"].some((side) => run[side].length !== sheet.count[side]);
    this.outdated = resized || Boolean(unanswered);
    this.frame = concealed ? { ...frame, ...NOTHING_SHOWN, cut: null } : frame;
    if (this.outdated) {
      const [costs, sold, left, budgets, edges] = Array(5).fill(new Map());
      const blank = { costs, sold, left, budgets, edges, frozen: NO_ONE, cut: null, inPlay: null };
      this.frame = { ...frame, ...NOTHING_SHOWN, ...blank };
    }
    this.prices = [];
  }

  /** One of absent, done, unsold, unspent, frozen and active. */
  state(side, k) {
    const { kind, focus, frozen } = this.frame;
    if (this.outdated || this.run[side][k].absent) return "absent";
    if (kind === "finished") return "done";
    if (kind !== "trial") return has(frozen[side], k) ? "frozen" : "active";
    if (!has(focus[side], k)) return "done";
    return side === "goods" ? "unsold" : "unspent";
  }

  tag(side, k) {
    const state = this.state(side, k);
    if (state === "done") return side === "goods" ? this.labels.sold : this.labels.spent;
    return this.outdated ? "" : this.labels[state];
  }

  /** The name without the words that all of its side share. */
  brief(side, k) {
    const [name, sent] = [this.sheet.name(side, k), this.run[side][k]];
    return sent?.name === name ? sent.brief : name;
  }

  isOut(side, k) {
    return Boolean(this.frame.inPlay) && !has(this.frame.inPlay[side], k);
  }

  cost(good) {
    return this.frame.costs.get(good) ?? "";
  }

  sold(good) {
    return this.frame.sold.get(good) ?? this.cost(good);
  }

  price(good) {
    this.prices[good] ??= quotient(this.cost(good), this.run.goods[good]?.amount);
    return this.prices[good];
  }

  left(buyer) {
    return this.frame.left.get(buyer) ?? "";
  }

  budget(buyer) {
    if (this.outdated) return this.sheet.exact(rowOf(buyer), BUDGETS);
    return this.frame.budgets.get(buyer) ?? this.run.buyers[buyer].amount;
  }

  spent(buyer) {
    return difference(this.budget(buyer), this.left(buyer));
  }

  /** How much of a bar this money fills. */
  size(money) {
    return share(money, this.run.scale);
  }

  /** ★ for a best buy; ☆ if it has no edge at this frame. */
  star(buyer, good) {
    const edge = `${buyer},${good}`;
    if (this.frame.edges.has(edge)) return "★";
    this.otherBest ??= new Set(this.frame.otherBest);
    return this.otherBest.has(edge) ? "☆" : "";
  }

  perCoin(buyer, good) {
    return quotient(this.sheet.exact(rowOf(buyer), columnOf(good)), this.price(good));
  }

  /** For each good, how much of its bar this buyer's utility per coin fills. */
  bars(buyer) {
    if (this.state("buyers", buyer) === "absent") return [];
    this.dearness ??= this.run.goods.map(
      (good, j) => magnitude(this.cost(j)) - magnitude(good.amount),
    );
    const perCoin = this.sheet.worth(buyer).map((worth, j) => worth - this.dearness[j]);
    const best = Math.max(...perCoin.filter(Number.isFinite));
    return perCoin.map((value, j) => {
      if (!Number.isFinite(value)) return 0;
      return this.star(buyer, j) ? 1 : Math.min(10 ** (value - best), NEARLY_FULL);
    });
  }
}
