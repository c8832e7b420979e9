// The surplus over the run, with epochs and event marks. Dragging on it scrubs.

import { html, put, svg, textWidth, write } from "./dom.js";
import { short } from "./numbers.js";

const MARK_TONES = { "❄": "freeze", "+": "edge" };

export class Timeline {
  constructor(run, goTo) {
    this.run = run;
    this.last = run.frames.length - 1;
    this.chart = svg("svg", { "aria-hidden": "true" });
    const scrub = (event) => {
      const x = event.clientX - this.node.getBoundingClientRect().left - this.left;
      goTo(Math.round((x / this.width) * this.last));
    };
    this.node = html(
      "div",
      {
        class: "timeline",
        role: "slider",
        tabindex: 0,
        "aria-label": run.labels.timeline,
        "aria-valuemin": 0,
        "aria-valuemax": this.last,
        onpointerdown: (event) => {
          this.node.setPointerCapture(event.pointerId);
          scrub(event);
        },
        onpointermove: (event) => this.node.hasPointerCapture(event.pointerId) && scrub(event),
      },
      this.chart,
    );
  }

  x(step) {
    return this.left + (step / (this.last || 1)) * this.width;
  }

  y(share) {
    return this.top + (1 - share) * (this.bottom - this.top);
  }

  line(key) {
    const points = this.run.frames.map(
      (frame, k) => `${this.x(k).toFixed(1)} ${this.y(frame[key][0]).toFixed(1)}`,
    );
    return `M${points.join("L")}`;
  }

  /** Draw what does not depend on the step, at the element's present size. */
  resize() {
    const style = getComputedStyle(this.node);
    this.size = Number.parseFloat(style.fontSize);
    this.font = `${this.size}px ${style.fontFamily}`;
    const start = short(this.run.frames[0].surplus[1]);
    this.left = textWidth(start, this.font) + 12;
    this.width = Math.max(this.node.clientWidth - this.left - 10, 1);
    this.top = this.size * 0.6;
    this.bottom = this.node.clientHeight - this.size * 1.6;
    const surplus = this.line("surplus");
    const floor = `V${this.bottom}H${this.left}Z`;
    this.past = svg("g", { class: "past" }, svg("path", { class: "area", d: surplus + floor }));
    this.past.append(svg("path", { class: "curve", d: surplus }));
    this.value = svg("text", { class: "now" });
    this.cursor = svg("g", { class: "cursor" }, svg("line", { y2: this.bottom + 3 }), this.value);
    const axis = (text, y) => svg("text", { x: this.left - 7, y, "text-anchor": "end" }, text);
    const plot = { x: this.left, width: this.width, height: this.bottom };
    this.chart.replaceChildren(
      svg("rect", { class: "plot", ...plot }),
      ...this.bands(),
      axis(start, this.top + 2),
      axis("0", this.bottom - 4),
      svg("path", { class: "curve future", d: surplus }),
      this.past,
      svg("path", { class: "curve norm", d: this.run.frames[0].norm ? this.line("norm") : "" }),
      ...this.marks(),
      this.cursor,
    );
  }

  bands() {
    return this.run.bands.flatMap(([first, last, label], k) => {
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
    const y = this.bottom + this.size * 0.9;
    const roomy = this.width / (this.last || 1) >= this.size * 0.9;
    const ticks = { freeze: "", edge: "" };
    const signs = [];
    let free = 0;
    for (const [k, { mark }] of this.run.frames.entries()) {
      const [tone, x] = [MARK_TONES[mark], this.x(k)];
      if (mark && (roomy || !tone) && x >= free) {
        signs.push(svg("text", { class: `mark ${tone ?? ""}`, x, y }, mark));
        free = x + this.size * 0.8;
      } else if (tone) {
        ticks[tone] +=
          `M${x.toFixed(1)} ${this.bottom - (tone === "edge" ? 0 : 6)}V${this.bottom + 5}`;
      }
    }
    const paths = Object.entries(ticks).map(([tone, d]) =>
      svg("path", { class: `ticks ${tone}`, d }),
    );
    return [...paths, ...signs];
  }

  draw(frame) {
    const { labels } = this.run;
    const x = this.x(frame.step);
    let text = `${labels.surplus} ${short(frame.surplus[1])}`;
    if (frame.norm) text += `, ${labels.norm} ${short(frame.norm[1])} ${labels.dashed}`;
    const flip = x + textWidth(text, this.font) * 1.2 + 16 > this.left + this.width;
    const y = this.y(frame.surplus[0]);
    write(this.value, text);
    put(this.value, "x", flip ? -8 : 8);
    put(this.value, "y", y < this.size * 3 ? y + this.size * 1.3 : y - this.size * 0.9);
    put(this.value, "text-anchor", flip ? "end" : "start");
    this.cursor.style.transform = `translateX(${x}px)`;
    this.past.style.clipPath = `inset(-4px ${this.left + this.width - x}px -4px 0) fill-box`;
    put(this.node, "aria-valuenow", frame.step);
    put(this.node, "aria-valuetext", `${labels.step} ${frame.step}, ${text}`);
  }
}
