// A chart block: the figure, marks on its x-axis, taps, and the button that exports it.
//
// A mark inside the figure would redraw it at every step. plotly's own clicks need a hit on a
// point, which a finger seldom makes.

import { icon } from "../player/controls.js";
import { button, clamp, filled, html, put, svg } from "../player/dom.js";
import { drawChart } from "./draw.js";

const TAP_PIXELS = 8;
const LABEL_PIXELS = 56;
const DOWNLOAD = "M7 1h2v7h3l-4 4-4-4h3zM2 13h12v2H2z";

export class ChartView {
  constructor(desk) {
    const { labels, without } = desk.config;
    this.desk = desk;
    this.plot = html("div", { class: "plot", onpointerdown: (event) => this.press(event) });
    this.node = html("figure", { class: "fisher-chart" }, this.plot);
    if (without.includes("chart")) return;
    const onclick = () => desk.openDialog("chart", this.block.description);
    const about = { title: labels.exportChart, "aria-label": labels.exportChart, onclick };
    this.node.append(button(about, icon(DOWNLOAD)));
  }

  draw(block) {
    const { desk, plot } = this;
    const spec = JSON.stringify(block.spec);
    this.block = block;
    put(this.node, "aria-label", block.description);
    this.node.classList.toggle("tappable", block.lastStep !== null || block.points.length > 0);
    if (spec === this.spec) return this.refresh();
    this.spec = spec;
    const painted = () => this.refresh();
    drawChart(plot, block.spec, desk.host.asset("plotly.min.js"), { painted }).then(
      () => this.failure?.remove(),
      () => {
        this.spec = null;
        this.failure ??= html("p", { class: "verdict bad" }, desk.config.labels.noCharts);
        plot.before(this.failure);
      },
    );
  }

  get area() {
    return this.plot.querySelector(".nsewdrag");
  }

  marks() {
    const { lastStep, marks } = this.block;
    if (lastStep === null) return marks;
    const step = Math.min(Number(this.desk.place.address.keys.step) || 0, lastStep);
    return [[step, filled(this.desk.config.labels.atStep, { step: step.toLocaleString("en") })]];
  }

  /** Draw the marks. Where two labels would meet, the later one is shown. */
  refresh() {
    const { area } = this;
    if (!area) return;
    for (const old of this.plot.querySelectorAll(".chart-mark")) old.remove();
    const [x, y, width, height] = ["x", "y", "width", "height"].map((k) => +area.getAttribute(k));
    const [low, high] = this.plot.layout.xaxis.range;
    const shares = this.marks().map(([value, label]) => [(value - low) / (high - low), label]);
    shares.forEach(([share, label], k) => {
      if (!(share >= 0 && share <= 1)) return;
      const at = x + share * width;
      const crowded = shares.slice(k + 1).some(([s]) => Math.abs(s - share) * width < LABEL_PIXELS);
      const anchor = share < 0.1 ? "start" : share > 0.9 ? "end" : "middle";
      const text = svg("text", { x: at, y: y - 5, "text-anchor": anchor }, crowded ? "" : label);
      const line = svg("line", { x1: at, x2: at, y1: y, y2: y + height });
      area.parentNode.append(svg("g", { class: "chart-mark" }, line, text));
    });
  }

  /** plotly covers the page while a button is down, so the release is heard on the document. */
  press(down) {
    if (down.button || down.target !== this.area) return;
    const over = new AbortController();
    const release = ({ type, clientX, clientY }) => {
      over.abort();
      const moved = Math.hypot(clientX - down.clientX, clientY - down.clientY);
      if (type === "pointerup" && moved < TAP_PIXELS) this.tap(clientX);
    };
    for (const type of ["pointerup", "pointercancel"]) {
      document.addEventListener(type, release, { signal: over.signal, capture: true });
    }
  }

  tap(clientX) {
    const { lastStep, points } = this.block;
    const box = this.area.getBoundingClientRect();
    const [low, high] = this.plot.layout.xaxis.range;
    const x = low + ((clientX - box.left) / box.width) * (high - low);
    if (lastStep !== null) this.desk.goToStep(clamp(0, Math.round(x), lastStep));
    else if (points.length) {
      const [, point] = points.reduce((a, b) => (Math.abs(b[0] - x) < Math.abs(a[0] - x) ? b : a));
      this.desk.carryOut({ changes: { point } });
    }
  }
}
