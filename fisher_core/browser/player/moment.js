// One frame as every view reads it: the scene's cards and links, and each good's and buyer's numbers.

import { range } from "./dom.js";
import { endsOf, TABLES } from "./frames.js";
import { magnitude, quotient } from "./numbers.js";
import { columnOf, rowOf } from "./sheet.js";

export const SIDES = ["goods", "buyers"];

/** The marks that tell what comes next. */
const TELLING = ["s-side", "crossing", "tie"];
const BLANK_CARD = {
  state: "absent",
  amount: "",
  flow: "",
  size: 0,
  capacity: "",
  bar: [0, 0],
  marks: [],
  arrived: [],
};

export class Moment {
  /**
   * While a question is open, the frame is `concealed`: it shows no cut and no coming edge. So is
   * any frame of a `veiled` run that a question may follow.
   */
  constructor(run, frame, sheet, { fractions, concealed, veiled, unanswered, picks }) {
    Object.assign(this, { run, sheet, fractions, picks, labels: run.labels, sent: frame });
    this.resized = SIDES.some((side) => run[side].length !== sheet.count[side]);
    // The run is not that of the market on show, so nothing of it is drawn.
    this.outdated = this.resized || Boolean(unanswered);
    const secret = concealed || (veiled && frame.prompt);
    this.hidden = secret ? TELLING : [];
    this.frame = secret ? { ...frame, otherBest: [] } : frame;
    if (this.outdated) {
      const blank = Object.fromEntries(TABLES.map((name) => [name, new Map()]));
      this.frame = { ...frame, ...blank, added: [], otherBest: [] };
    }
    this.prices = [];
  }

  /** One side's cards, from the top. */
  cards(side) {
    if (this.resized) {
      return range(this.sheet.count[side]).map((k) => ({ ...BLANK_CARD, members: [k], title: "" }));
    }
    return range(this.sent[side].size).map((row) => {
      const card = this.sent[side].get(row);
      if (this.outdated) return { ...card, ...BLANK_CARD };
      return { ...card, marks: this.unhidden(card.marks) };
    });
  }

  /** The edges between cards, each with the rows of its `buyer` and its `good`. */
  links() {
    return Array.from(this.frame.links, ([rows, link]) => ({ ...link, ...endsOf(rows) }));
  }

  /** The marks that a view's legend explains. */
  legend(view) {
    return this.unhidden(this.frame.captions.get(view)?.split(" ").filter(Boolean) ?? []);
  }

  unhidden(marks) {
    return marks.filter((mark) => !this.hidden.includes(mark));
  }

  state(side, k) {
    return this.run.states[this.frame.states.get(side)?.[k]] ?? "absent";
  }

  /** What stands before a name. */
  sign(state, picked) {
    return picked ? this.labels.picked : (this.run.signs[state] ?? "");
  }

  /** Whether a question has this one chosen; undefined if it asks for none of that side. */
  isPicked(side, k) {
    return this.picks?.[side]?.has(k);
  }

  /** A name, and ever shorter forms of it. One that was typed just now has none yet. */
  forms(side, k) {
    const [name, sent] = [this.sheet.name(side, k), this.run[side][k]?.forms];
    return sent?.[0] === name ? sent : [name];
  }

  cost(good) {
    return this.frame.costs.get(good) ?? "";
  }

  price(good) {
    this.prices[good] ??= quotient(this.cost(good), this.run.goods[good]?.amount);
    return this.prices[good];
  }

  left(buyer) {
    return this.frame.left.get(buyer) ?? "";
  }

  /** The money on an edge; undefined if there is no such edge. */
  paid(buyer, good) {
    return this.frame.edges.get(`${buyer},${good}`);
  }

  star(buyer, good) {
    if (this.paid(buyer, good)) return this.labels.best;
    this.otherBest ??= new Set(this.frame.otherBest);
    return this.otherBest.has(`${buyer},${good}`) ? this.labels.tie : "";
  }

  perCoin(buyer, good) {
    return quotient(this.sheet.exact(rowOf(buyer), columnOf(good)), this.price(good));
  }

  /** The logarithm of each price. */
  dearness() {
    this.logs ??= this.run.goods.map(
      ({ amount }, j) => magnitude(this.cost(j)) - magnitude(amount),
    );
    return this.logs;
  }

  /** How much of its bar each good fills for this buyer. Too many to send, they are scaled here. */
  bars(buyer) {
    if (this.state("buyers", buyer) === "absent") return () => 0;
    const dearness = this.dearness();
    const perCoin = this.sheet.worth(buyer).map((worth, j) => worth - dearness[j]);
    const best = Math.max(...perCoin.filter(Number.isFinite));
    return (good) => {
      if (!Number.isFinite(perCoin[good])) return 0;
      const share = 10 ** (perCoin[good] - best);
      return this.star(buyer, good) ? 1 : Math.min(share, this.run.nearlyFull);
    };
  }
}
