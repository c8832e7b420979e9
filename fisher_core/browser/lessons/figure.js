// A lesson's chart, or its drawing of one or more frames.

import { drawChart } from "../charts/draw.js";
import { html, write } from "../player/dom.js";

export class Figure {
  constructor(part, plotly) {
    Object.assign(this, { part, plotly });
    const about = part.spec ? { role: "img", "aria-label": part.description } : {};
    this.picture = html("div", { class: part.kind, ...about });
    this.caption = html("figcaption", { "aria-live": "polite" });
    this.node = html("figure", {}, this.picture, this.caption);
  }

  describe(frame) {
    write(this.caption, this.part.frames?.[frame].caption ?? this.part.description);
  }

  /** The node must be on the page. `size` may give a chart its `fontSize` and `height`. */
  draw(frame = 0, size = {}) {
    const { part, picture } = this;
    this.describe(frame);
    if (part.spec) drawChart(picture, part.spec, this.plotly, size);
    else picture.innerHTML = part.frames[frame].svg;
  }
}
