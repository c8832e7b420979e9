// One good or buyer in the drawing.

import { classes, fitText, has, put, svg, textWidth, write } from "./dom.js";
import { buyerAt, goodAt } from "./frames.js";
import { short } from "./numbers.js";

export class Card {
  constructor(run, layout, side, index, family) {
    Object.assign(this, { run, layout, side, index, family });
    this.about = run[side][index];
    this.box = layout[side][index];
    const [x, y, width, height] = this.box;
    const { tall, compact } = layout;
    this.pad = tall ? Math.min(13, width / 14) : compact || width < 100 ? 4 : 9;
    // The bar has a line of its own, or runs under the name, or in a compact card lies behind it.
    const thickness = tall ? height * 0.2 : compact ? height - 2 : height * 0.12;
    const barY = tall ? height * 0.63 : height - thickness - (compact ? 1 : 2.5);
    const textY = tall ? height * 0.33 : (height - (layout.source || compact ? 0 : thickness)) / 2;
    this.barRoom = (width - 2 * this.pad) * (tall && width > 200 ? 0.58 : 1);
    const bar = { x: this.pad, y: barY, height: thickness, rx: tall ? 3 : 1 };
    const right = width - this.pad;
    this.shape = svg("rect", { class: "shape", width, height });
    this.track = svg("rect", { class: "track", ...bar });
    this.bar = svg("rect", { class: "bar", ...bar });
    this.name = svg("text", { class: "name", x: this.pad, y: textY });
    this.amount = svg("tspan", { class: "amount" });
    this.rest = svg("tspan", { class: "rest" });
    this.tag = svg("text", { class: "tag", x: right, y: barY + thickness / 2 });
    this.hasTag = tall && width > 200;
    this.node = svg(
      "g",
      { transform: `translate(${x} ${y})`, "data-side": side, "data-index": index },
      this.shape,
      layout.source ? null : [this.track, this.bar],
      this.name,
      svg("text", { class: "value", x: right, y: textY }, this.amount, this.rest),
      this.hasTag ? this.tag : null,
    );
  }

  draw(frame, picked) {
    const { side, index, run, layout } = this;
    const state = this.state(frame);
    const out = frame.inPlay && !has(frame.inPlay[side], index);
    const cut = layout.source && has(frame.cut[side], index);
    const focus = has(frame.focus[side], index);
    const flags = [out && "out", cut && "s-side", focus && "focus", picked && "picked"];
    put(this.node, "class", classes("card", state, ...flags));
    put(this.shape, "rx", state === "frozen" ? 1 : Math.min(this.box[3] / 2.8, 17));
    const { amount, rest, size, whole } = this.numbers(frame);
    this.track.style.width = `${whole * this.barRoom}px`;
    this.bar.style.width = `${size * this.barRoom}px`;
    const done = side === "goods" ? run.labels.sold : run.labels.spent;
    const tag = state === "done" ? done : run.labels[state];
    write(this.tag, tag);
    const mark = picked ? "✓ " : state === "frozen" && !this.hasTag ? "❄ " : "";
    this.label(mark, layout.source ? "" : amount, layout.source ? "" : rest);
    put(this.node, "aria-label", `${this.about.name}: ${amount}${rest} ${tag}`);
  }

  state(frame) {
    if (this.about.absent) return "absent";
    if (frame.kind === "finished") return "done";
    if (frame.kind === "trial") {
      if (!has(frame.focus[this.side], this.index)) return "done";
      return this.side === "goods" ? "unsold" : "unspent";
    }
    return has(frame.frozen[this.side], this.index) ? "frozen" : "active";
  }

  numbers(frame) {
    if (this.side === "goods") {
      const { price, size, soldSize } = goodAt(frame, this.index);
      const rest = this.about.supply === "1" ? "" : ` × ${short(this.about.supply)}`;
      return { amount: short(price), rest: price ? rest : "", size: soldSize, whole: size };
    }
    const { left, budget, size } = buyerAt(this.run, frame, this.index);
    const rest = ` ${this.run.labels.leftOf} ${short(budget)}`;
    return { amount: short(left), rest, size, whole: this.about.size };
  }

  /** Fit name and number on one line. What follows the number goes first, then the name shrinks. */
  label(mark, amount, rest) {
    const key = [mark, amount, rest].join();
    if (key === this.labelled) return;
    this.labelled = key;
    const size = this.layout.font;
    const bold = `600 ${size}px ${this.family}`;
    const width = this.box[2] - 2 * this.pad - textWidth(mark, bold);
    const value = this.box[2] < 96 ? "" : amount;
    let room = width - (value ? textWidth(value, bold) + size * 0.4 : 0);
    const restWidth = textWidth(rest, `${size * 0.85}px ${this.family}`);
    const fits = value && textWidth(this.about.name, bold) + restWidth <= room;
    if (fits) room -= restWidth;
    let name = this.about.name;
    if (this.box[2] < 96 || textWidth(name, bold) > room) name = this.about.brief;
    write(this.name, mark + fitText(name, bold, room));
    write(this.amount, value);
    write(this.rest, fits ? rest : "");
  }
}
