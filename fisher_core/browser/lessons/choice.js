// A multiple-choice question. Each option comes from Python with what is said to it.

import { html, put, write } from "../player/dom.js";

export class Choice {
  constructor(reading, place) {
    Object.assign(this, { reading, place, labels: reading.course.data.labels });
    this.status = html("p", { class: "aside" });
    this.prompt = html("legend");
    this.texts = this.part.options.map(() => html("span"));
    this.inputs = this.texts.map(() => html("input", { type: "radio", name: "option" }));
    this.feedback = html("p", { class: "feedback", role: "status" });
    const onsubmit = (event) => {
      event.preventDefault();
      this.check();
    };
    const options = this.inputs.map((input, k) => html("label", {}, input, this.texts[k]));
    this.node = html(
      "form",
      { class: "choice", onsubmit },
      this.status,
      html("fieldset", {}, this.prompt, options),
      html("button", { class: "action primary" }, this.labels.check),
      this.feedback,
    );
  }

  get part() {
    return this.reading.course.book.parts[this.place];
  }

  check() {
    this.checked = this.inputs.findIndex((input) => input.checked);
    if (this.part.options[this.checked]?.right) this.reading.course.settle(this.part.key);
    this.draw();
    this.feedback.scrollIntoView({ block: "nearest" });
  }

  draw() {
    const { part, labels } = this;
    const isOpen = this.reading.isOpen(part.key);
    if (!isOpen && this.checked === undefined) {
      this.checked = part.options.findIndex((option) => option.right);
      this.inputs[this.checked].checked = true;
    }
    write(this.status, isOpen ? labels.yourTurn : labels.settled);
    write(this.prompt, part.prompt);
    for (const [k, { text }] of part.options.entries()) write(this.texts[k], text);
    const { tone, feedback } = part.options[this.checked] ?? {};
    write(this.feedback, feedback ?? (this.checked === -1 ? labels.chooseFirst : ""));
    put(this.feedback, "data-tone", tone);
  }
}
