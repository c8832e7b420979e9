// A question on the projector: its count, then its tally, then its answer.

import { button, classes, html, put } from "../player/dom.js";
import { sentence } from "../player/numbers.js";
import { counter, region, words } from "./parts.js";

export const OPEN = 0;
export const REVEALED = 2;

export class Poll {
  /** The room has `advance()`, `voteAgain()` and `putAway()`. */
  constructor(room, labels) {
    Object.assign(this, { room, labels, counter: counter() });
    this.prompt = region({}, (data) => this.promptPart(data));
    this.tally = region({ class: "tally" }, (data) => this.tallyPart(data));
    this.moves = region({ class: "row" }, (data) => this.movesPart(data));
    const read = html("div", { class: "read" }, this.prompt, this.counter, this.tally);
    this.node = html("div", { class: "poll" }, read, this.moves);
  }

  /** `about` says where the question is from, if that is not on the screen. */
  show(question, { stage, about, fractions, closable }) {
    const { prompt, choices, solution, count, bars, votes, late } = question;
    const isOpen = question.stage === OPEN;
    this.prompt.show({ prompt, choices: isOpen ? choices : [], solution, fractions, about });
    this.counter.show(count);
    this.tally.show(isOpen ? null : { bars, votes, late, fractions });
    this.moves.show({ stage, closable });
    put(this.node, "data-stage", question.stage);
  }

  promptPart({ prompt, choices, solution, fractions, about }) {
    const text = words(solution || prompt, { class: solution ? "solution" : "prompt" }, fractions);
    const options = choices.map((choice) => html("li", {}, sentence(choice, fractions)));
    return [words(about, { class: "soft" }), text, choices.length && html("ul", {}, options)];
  }

  tallyPart({ bars, votes, late, fractions }) {
    const most = Math.max(1, ...bars.flatMap(([, students]) => students));
    const bar = (students) =>
      html("b", { style: `--share:${(100 * students) / most}%` }, `${students}`);
    const rows = bars.map(([said, students, right]) =>
      html(
        "p",
        { class: classes("votes", right && "right") },
        html("span", {}, right ? "✓ " : null, sentence(said, fractions)),
        students.map(bar),
      ),
    );
    const heads = votes.map((vote) => html("small", {}, vote));
    return [
      votes.length && html("p", { class: "votes heads" }, html("span"), heads),
      rows.length ? rows : words(this.labels.noAnswers),
      words(late, { class: "late" }),
    ];
  }

  movesPart({ stage, closable }) {
    const { labels, room } = this;
    const onward = stage === OPEN ? labels.tally : labels.reveal;
    return [
      stage < REVEALED && button({ class: "primary", onclick: () => room.advance() }, onward),
      stage > OPEN && button({ onclick: () => room.voteAgain() }, labels.again),
      closable && button({ onclick: () => room.putAway() }, labels.close),
    ];
  }
}
