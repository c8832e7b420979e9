// Beside the picture: the narration, the race between the two events, and the pseudocode.

import { classes, html, put, style, write } from "./dom.js";
import { sentence } from "./numbers.js";

const SIZES = [1, 0.9, 0.8, 0.72, 0.64];

// Terms with signs between them. Python's marks enclose a number, and sometimes its = or ≈ too.
const TERM = "(?:\x02[^\x03]*\x03|[^\\s\x02])+";
const EQUATION = new RegExp(`(?<!\\S)(${TERM}(?:(?: [=≈÷×←<>≤≥/+−] | (?=\x02[=≈] ))${TERM})+)`);

export class Side {
  constructor() {
    this.subject = html("p", { class: "subject" });
    this.place = html("p", { class: "place" });
    this.title = html("h2");
    this.text = html("p", { class: "text" });
    this.symbols = html("p", { class: "symbols" });
    const live = { "aria-live": "polite", "aria-atomic": "true" };
    const spoken = html("div", live, this.title, this.text);
    this.story = html("div", { class: "story" }, this.place, spoken, this.symbols);
    this.question = html("p");
    this.lanes = html("div", { class: "lanes" });
    this.race = html("div", { class: "race" }, this.question, this.lanes);
    this.code = html("ol", { class: "code" });
    this.nodes = [this.subject, this.story, this.race, this.code];
  }

  load(run) {
    write(this.subject, run.heading);
    write(this.question, run.labels.race);
    this.code.replaceChildren(...run.code.map((line) => html("li", {}, line)));
  }

  /** `words` has a frame's place, tone, title, text, symbols, race and line. */
  draw(words, fractions) {
    for (const node of this.nodes) put(node, "data-tone", words.tone);
    for (const part of ["place", "title", "text", "symbols"]) {
      const source = `${fractions} ${words[part]}`;
      if (this[part].source === source) continue;
      this[part].source = source;
      this[part].replaceChildren(...unbroken(words[part], fractions));
    }
    this.race.classList.toggle("empty", !words.race.length);
    this.lanes.replaceChildren(...words.race.flatMap((runner) => lane(runner, fractions)));
    for (const [k, line] of [...this.code.children].entries()) {
      put(line, "aria-current", k === words.line ? "step" : null);
    }
  }

  /** Long names make long sentences: shrink the type a little rather than cut them off. */
  fit() {
    const { story } = this;
    for (const size of SIZES) {
      style(story, "--fit", size);
      if (story.scrollHeight <= story.clientHeight + 1) break;
    }
    this.fittedTo = story.clientHeight;
  }
}

/** A sentence in which each equation keeps to one line, if it fits on one. */
function unbroken(text, fractions) {
  return text.split(EQUATION).flatMap((piece, k) => {
    const nodes = sentence(piece, fractions);
    return k % 2 ? html("span", { class: "equation" }, nodes) : nodes;
  });
}

function lane({ tone, factor, label, place, wins }, fractions) {
  const kind = classes(tone, wins && "wins");
  const dot = place === null ? null : html("i", { style: `width:${place * 100}%` });
  return [
    html("span", { class: `lane ${kind}` }, dot),
    html("b", { class: kind }, sentence(factor, fractions)),
    html("span", { class: `runner ${kind}` }, label),
  ];
}
