// Draws the blocks of views/blocks.py. One that has not changed is left alone, with what was typed.

import { ChartView } from "../charts/chart.js";
import { html, style } from "../player/dom.js";
import { CONTROLS } from "./controls.js";

const FOCUSABLE = "button, input, select";

class Single {
  constructor(desk) {
    Object.assign(this, { desk, node: html("div") });
  }

  draw(block) {
    const [text, old] = [JSON.stringify(block), this.node];
    if (text === this.text) return;
    const controls = (node) => [node, ...node.querySelectorAll(FOCUSABLE)];
    const focused = controls(old).indexOf(document.activeElement);
    Object.assign(this, { text, node: CONTROLS[block.block](block, this.desk) });
    old.replaceWith(this.node);
    controls(this.node)[focused]?.focus({ preventScroll: true });
  }
}

class Group {
  constructor(desk, node = html("div")) {
    Object.assign(this, { desk, node, members: [] });
  }

  draw({ block, blocks, width, centred }) {
    const { node, members } = this;
    if (block) node.className = centred ? `${block} centred` : block;
    if (width) style(node, "--share", width);
    for (const gone of members.splice(blocks.length)) gone.node.remove();
    blocks.forEach((one, k) => {
      const View = one.blocks ? Group : one.block === "chart" ? ChartView : Single;
      if (!(members[k] instanceof View)) {
        const view = new View(this.desk);
        if (members[k]) members[k].node.replaceWith(view.node);
        else node.append(view.node);
        members[k] = view;
      }
      members[k].draw(one);
    });
  }

  refresh() {
    for (const member of this.members) member.refresh?.();
  }
}

/** The view of a part that is made of blocks. */
export class Blocks extends Group {
  constructor(node, desk) {
    super(desk, node);
    node.classList.add("fisher-panel");
    node.addEventListener("click", ({ target }) => {
      const step = target.closest("[data-to-step]")?.dataset.toStep;
      if (!step) return;
      desk.goToStep(step);
      desk.host.scroller().scrollTo({ top: 0 });
    });
  }

  settle() {
    const { data, desk, node } = this;
    this.draw(data);
    if (!data.resultOf || data.resultOf !== desk.lastForm) return;
    desk.lastForm = null;
    node.scrollIntoView({ block: node.offsetHeight > window.innerHeight ? "start" : "nearest" });
  }

  leave() {}
}
