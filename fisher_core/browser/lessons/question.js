// A question as the room sees it. With a class open, the class's own panel takes its place.

import { showQuestion } from "../classroom/hook.js";
import { html, put } from "../player/dom.js";
import { sentence } from "../player/numbers.js";

export class Question {
  /** `changed()` is called when the class comes, goes, or gets to another stage. */
  constructor(part, fractions, changed) {
    const words = (text) => sentence(text, fractions);
    const options = part.options.map(({ text, right }) =>
      html("li", { "data-right": right && "" }, html("span", {}, words(text))),
    );
    this.node = html(
      "div",
      { class: "question" },
      html("p", { class: "prompt" }, words(part.prompt)),
      html("ol", {}, options),
      html("p", { class: "solution" }, words(part.solution)),
    );
    this.seat = html("div", { class: "fisher-bar seat" });
    this.stage = null;
    this.onStage = (stage) => {
      const isNew = stage !== this.stage;
      this.stage = stage;
      if (isNew) changed();
    };
    this.forClass = part.forClass;
  }

  /** Once its nodes are on the page. */
  pose() {
    showQuestion({ question: this.forClass, seat: this.seat, onStage: this.onStage });
  }

  draw(revealed) {
    this.node.classList.toggle("revealed", revealed);
    put(this.node, "hidden", this.stage !== null && "");
    put(this.seat, "hidden", this.stage === null && "");
  }

  destroy() {
    this.onStage = null;
    showQuestion(null);
    this.node.remove();
    this.seat.remove();
  }
}
