// Beside the picture: the narration, the race between the two events, and the pseudocode.

import { classes, html, put, write } from "./dom.js";
import { sentence } from "./numbers.js";

export class Side {
  constructor(run) {
    this.run = run;
    this.place = html("p", { class: "place" });
    this.title = html("h2");
    this.text = html("p", { class: "text" });
    this.symbols = html("p", { class: "symbols" });
    const spoken = html(
      "div",
      { "aria-live": "polite", "aria-atomic": "true" },
      this.title,
      this.text,
    );
    this.story = html("div", { class: "story" }, this.place, spoken, this.symbols);
    this.lanes = html("div", { class: "lanes" });
    this.race = html("div", { class: "race" }, html("p", {}, run.labels.race), this.lanes);
    this.lines = run.code.map((line) => html("li", {}, line));
    const code = html("ol", { class: "code" }, this.lines);
    this.node = html("div", { class: "side" }, this.story, this.race, code);
  }

  draw(frame, place) {
    put(this.node, "data-tone", frame.tone);
    write(this.place, place);
    for (const part of ["title", "text", "symbols"]) {
      if (this[part].source === frame[part]) continue;
      this[part].source = frame[part];
      this[part].replaceChildren(...sentence(frame[part]));
    }
    this.race.classList.toggle("empty", !frame.race.length);
    this.lanes.replaceChildren(...frame.race.flatMap(lane));
    for (const [k, line] of this.lines.entries()) {
      put(line, "aria-current", k === frame.line ? "step" : null);
    }
    this.fit();
  }

  /** Long names make long sentences: shrink the type a little rather than cut them off. */
  fit() {
    for (let size = 100; size >= 64; size -= 6) {
      this.story.style.fontSize = `${size}%`;
      if (this.story.scrollHeight <= this.story.clientHeight + 1) break;
    }
  }
}

function lane([tone, factor, label, place, wins]) {
  const kind = classes(tone, wins && "wins");
  const dot = place === null ? null : html("i", { style: `width:${place * 100}%` });
  return [
    html("span", { class: `lane ${kind}` }, dot),
    html("b", { class: kind }, sentence(factor)),
    html("span", { class: `runner ${kind}`, title: label }, label),
  ];
}
