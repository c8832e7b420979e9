// The surplus over the run, with epochs and event marks. Dragging on it scrubs.

import { html, put, style, svg, textWidth } from "./dom.js";
import { share, spelled, writeNumber } from "./numbers.js";

const MARK_TONES = { "❄": "freeze", "+": "edge" };

export class Timeline {
  constructor(goTo) {
    this.chart = svg("svg", { "aria-hidden": "true" });
    // What is still to come lies under a veil, which moves without the chart being painted again.
    this.veil = html("div", { class: "veil" });
    this.now = html("span", { class: "now" });
    const scrub = (event) => {
      const x = event.clientX - this.node.getBoundingClientRect().left - this.left;
      goTo(Math.round((x / this.width) * this.last));
    };
    const about = { class: "timeline", role: "slider", tabindex: 0, "aria-valuemin": 0 };
    this.node = html("div", about, this.chart, this.veil, this.now);
    this.node.addEventListener("pointerdown", (event) => {
      this.node.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse") scrub(event); // a finger may be about to scroll the page
    });
    for (const type of ["pointermove", "pointerup"]) {
      this.node.addEventListener(type, (event) => {
        const sideways =
          type === "pointerup" || Math.abs(event.movementX) > Math.abs(event.movementY);
        if (this.node.hasPointerCapture(event.pointerId) && sideways) scrub(event);
      });
    }
  }

  load(run) {
    this.run = run;
    this.last = run.frames.length - 1;
    put(this.node, "aria-label", run.labels.timeline);
    put(this.node, "aria-valuemax", this.last);
    this.resize();
  }

  resize() {
    this.plotted = null;
  }

  x(step) {
    return this.left + (step / (this.last || 1)) * this.width;
  }

  y(frame, key) {
    return this.top + (1 - share(frame[key], this.run.frames[0][key])) * (this.bottom - this.top);
  }

  /** A long run has more steps than the chart has pixels. */
  line(key) {
    const every = Math.ceil(this.last / this.width) || 1;
    const points = this.run.frames.flatMap((frame, k) =>
      k % every && k < this.last ? [] : `${this.x(k).toFixed(1)} ${this.y(frame, key).toFixed(1)}`,
    );
    return `M${points.join("L")}`;
  }

  /** Draw what does not depend on the step, at the element's present size. */
  plot(fractions) {
    const { fontSize, fontFamily } = getComputedStyle(this.node);
    const [first] = this.run.frames;
    const start = spelled(first.surplus, fractions);
    this.size = Number.parseFloat(fontSize);
    this.font = `${this.size}px ${fontFamily}`;
    this.left = textWidth(start, this.font) + 12;
    this.width = Math.max(this.node.clientWidth - this.left - 8, 1);
    this.top = this.size * 0.6;
    this.bottom = Math.max(this.node.clientHeight - this.size * 1.4, 0);
    const surplus = this.line("surplus");
    const axis = (text, y) => svg("text", { x: this.left - 7, y, "text-anchor": "end" }, text);
    this.chart.replaceChildren(
      svg("rect", { class: "plot", x: this.left, width: this.width, height: this.bottom }),
      ...this.bands(),
      axis(start, this.top + 2),
      axis("0", this.bottom - 4),
      svg("path", { class: "area", d: `${surplus}V${this.bottom}H${this.left}Z` }),
      svg("path", { class: "curve", d: surplus }),
      svg("path", { class: "curve norm", d: first.norm ? this.line("norm") : "" }),
      ...this.marks(),
    );
    this.plotted = { fractions };
  }

  bands() {
    return this.run.bands.flatMap(({ first, last, label }, k) => {
      const [x, width] = [this.x(first), this.x(last) - this.x(first)];
      const at = { x: x + width - 6, y: this.size * 0.8, "text-anchor": "end" };
      return [
        svg("rect", { class: k % 2 ? "band" : "plot", x, width, height: this.bottom }),
        svg("text", at, textWidth(label, this.font) + 10 < width ? label : ""),
      ];
    });
  }

  /** Signs where they fit, and otherwise ticks. */
  marks() {
    const y = this.bottom + this.size * 0.8;
    const roomy = this.width / (this.last || 1) >= this.size * 0.9;
    const ticks = { freeze: new Set(), edge: new Set() };
    const signs = [];
    let free = 0;
    for (const [k, { mark }] of this.run.frames.entries()) {
      const [tone, x] = [MARK_TONES[mark], this.x(k)];
      if (mark && (roomy || !tone) && x >= free) {
        signs.push(svg("text", { class: `sign ${tone ?? ""}`, x, y }, mark));
        free = x + this.size * 0.8;
      } else if (tone) {
        const from = this.bottom - (tone === "edge" ? 0 : 6);
        ticks[tone].add(`M${Math.round(x)} ${from}V${this.bottom + 5}`);
      }
    }
    const paths = Object.entries(ticks).map(([tone, moves]) =>
      svg("path", { class: `ticks ${tone}`, d: [...moves].join("") }),
    );
    return [...paths, ...signs];
  }

  draw(frame, fractions) {
    if (this.plotted?.fractions !== fractions) this.plot(fractions);
    const { labels } = this.run;
    let text = `${labels.surplus} ${spelled(frame.surplus, fractions)}`;
    if (frame.norm) text += `, ${labels.norm} ${spelled(frame.norm, fractions)} ${labels.dashed}`;
    const [x, y] = [this.x(frame.index), this.y(frame, "surplus")];
    const length = textWidth(text, `bold ${this.font}`) * 1.12 + 14;
    const left = x + length > this.left + this.width ? Math.max(x - length, 0) : x + 6;
    const clear = y < this.size * 2.2 ? y + this.size * 0.5 : y - this.size * 1.9;
    const top = Math.min(clear, this.bottom - this.size * 1.45);
    writeNumber(this.now, text, frame.surplus);
    style(this.now, "translate", `${Math.round(left)}px ${Math.round(top)}px`);
    style(this.veil, "translate", `${Math.round(x)}px`);
    put(this.node, "aria-valuenow", frame.index);
    put(this.node, "aria-valuetext", `${labels.step} ${frame.index}, ${text}`);
  }
}
