// The surplus over the run, with epochs and event marks. Dragging on it scrubs.

import { clamp, html, put, style, svg, textWidth, write } from "./dom.js";
import { share, spelled, writeNumber } from "./numbers.js";

const MARK_TONES = { "❄": "freeze", "+": "edge" };

export class Timeline {
  constructor(goTo) {
    this.chart = svg("svg", { "aria-hidden": "true" });
    // What is still to come lies under a veil, which moves without the chart being painted again.
    this.veil = html("div", { class: "veil" });
    this.over = html("div");
    this.cursor = html("div", { class: "cursor" });
    [this.now, this.gloss] = [html("span", { class: "now" }), html("span")];
    this.reading = html("div", { class: "reading" }, this.now, this.gloss);
    const scrub = (event) => {
      const x = event.clientX - this.node.getBoundingClientRect().left - this.left;
      goTo(Math.round((x / this.width) * this.last));
    };
    const about = { class: "timeline", role: "slider", tabindex: 0, "aria-valuemin": 0 };
    this.node = html("div", about, this.chart, this.veil, this.over, this.reading, this.cursor);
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

  isResized() {
    const { plotted, node } = this;
    return plotted && ["clientWidth", "clientHeight"].some((way) => plotted[way] !== node[way]);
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
  plot(fractions, epochs) {
    const { fontSize, fontFamily } = getComputedStyle(this.node);
    const { clientWidth, clientHeight } = this.node;
    const [first] = this.run.frames;
    const start = spelled(first.surplus, fractions);
    this.size = Number.parseFloat(fontSize);
    this.family = fontFamily;
    this.font = `${this.size}px ${fontFamily}`;
    this.left = textWidth(start, this.font) + 14;
    this.width = Math.max(clientWidth - this.left - this.size * 0.7, 1);
    this.top = this.size * 1.55; // the reading stands above the curve
    this.bottom = Math.max(clientHeight - this.size * 1.7, this.top);
    const surplus = this.line("surplus");
    const axis = (text, y) => svg("text", { x: this.left - 10, y, "text-anchor": "end" }, text);
    this.chart.replaceChildren(
      svg("rect", { class: "plot", x: this.left, width: this.width, height: this.bottom }),
      ...(epochs ? this.bands() : []),
      svg("path", { class: "axis", d: `M${this.left} ${this.bottom}h${this.width}` }),
      axis(start, this.top),
      axis("0", this.bottom),
      svg("path", { class: "area", d: `${surplus}V${this.bottom}H${this.left}Z` }),
      svg("path", { class: "curve", d: surplus }),
      svg("path", { class: "curve norm", d: first.norm ? this.line("norm") : "" }),
      ...this.marks(epochs),
    );
    this.epochs = (epochs ? this.run.bands : []).map((band) => ({
      ...band,
      node: html("span", { class: "epoch" }, band.label),
      width: textWidth(band.label, this.font),
    }));
    this.over.replaceChildren(...this.epochs.map(({ node }) => node));
    style(this.veil, "--foot", `${Math.round(this.bottom + 3)}px`);
    this.plotted = { fractions, epochs, clientWidth, clientHeight };
  }

  bands() {
    return this.run.bands.map(({ first, last }, k) => {
      const [x, width] = [this.x(first), this.x(last) - this.x(first)];
      return svg("rect", { class: k % 2 ? "band" : "plot", x, width, height: this.bottom });
    });
  }

  /** Each epoch's ε ends where the epoch has got to, if it fits there and the reading is elsewhere. */
  drawEpochs(step, reading) {
    for (const { first, last, node, width } of this.epochs) {
      const right = this.x(Math.min(last, step)) - 6;
      const isCovered = reading.top < this.size * 1.4 && reading.left < right;
      const fits = right - width > this.x(first) && !isCovered;
      put(node, "hidden", !fits && "");
      if (fits) moveTo(node, right - width, 0);
    }
  }

  /** Signs where they fit, and otherwise ticks. */
  marks(epochs) {
    const y = this.bottom + this.size;
    const roomy = this.width / (this.last || 1) >= this.size * 0.9;
    const ticks = { freeze: new Set(), edge: new Set() };
    const signs = [];
    let free = 0;
    for (const [k, { mark }] of this.run.frames.entries()) {
      const [tone, x] = [MARK_TONES[mark], this.x(k)];
      if (mark && (tone ? roomy : epochs) && x >= free) {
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
    const { labels, epsilonFrom } = this.run;
    // Nothing is said of ε until it has changed something.
    const epochs = epsilonFrom !== null && frame.index >= epsilonFrom;
    const { plotted } = this;
    if (plotted?.fractions !== fractions || plotted.epochs !== epochs) this.plot(fractions, epochs);
    const text = `${labels.surplus} ${spelled(frame.surplus, fractions)}`;
    const norm = frame.norm && `${labels.norm} ${spelled(frame.norm, fractions)} ${labels.dashed}`;
    const [x, y] = [this.x(frame.index), this.y(frame, "surplus")];
    this.drawEpochs(frame.index, this.drawReading(frame, text, norm, x));
    moveTo(this.cursor, x, y);
    moveTo(this.veil, x, 0);
    const spoken = [`${labels.step} ${frame.index}`, text, norm].filter(Boolean).join(", ");
    put(this.node, "aria-valuenow", frame.index);
    put(this.node, "aria-valuetext", spoken);
  }

  /** The curve only falls, so the reading is clear of it if it starts above it. Returns where. */
  drawReading(frame, text, norm, x) {
    const { labels, frames } = this.run;
    const right = this.left + this.width;
    const bold = textWidth(text, `bold ${this.size * 1.25}px ${this.family}`);
    const length = (gloss) => bold + textWidth(gloss, this.font) + this.size * 0.8;
    const gloss = norm || (x + length(labels.surplusIs) < right ? labels.surplusIs : "");
    const left = Math.max(Math.min(x + 4, right - length(gloss)), 0);
    const under = clamp(0, Math.floor(((left - this.left) / this.width) * this.last), frame.index);
    const curve = this.y(frames[left < x ? under : frame.index], "surplus");
    writeNumber(this.now, text, frame.surplus);
    write(this.gloss, gloss && ` ${gloss}`);
    const top = Math.max(curve - this.size * 1.7, 0);
    moveTo(this.reading, left, top);
    return { left, top };
  }
}

function moveTo(node, x, y) {
  style(node, "translate", `${Math.round(x)}px ${Math.round(y)}px`);
}
