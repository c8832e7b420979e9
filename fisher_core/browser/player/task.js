// A question or a form beside the picture, as answers/tasks.py describes it. Python judges the answer.

import { button, html, put } from "./dom.js";
import { sentence } from "./numbers.js";

const TYPING_PAUSE = 150;

export class Task {
  /** `send(move, anew)` hands in a move; with `anew`, the moves before it no longer count. */
  constructor(send, player) {
    Object.assign(this, { send, player });
    this.body = html("div", { class: "question", tabindex: 0, role: "group" });
    this.feedback = html("div", { class: "feedback", role: "status" });
    this.actions = html("div", { class: "actions" });
    const onsubmit = (event) => {
      event.preventDefault();
      this.submit(this.task.live ? { name: "change", anew: true } : this.task.actions[0]);
    };
    this.node = html("form", { class: "task", onsubmit }, this.body, this.feedback, this.actions);
  }

  /** Show a task. What was typed or picked stays for as long as its id does. */
  show(task, fractions) {
    const fresh = task.id !== this.task?.id;
    const hadFocus = this.node.matches(":focus-within") || this.awaited;
    const changed = fresh || JSON.stringify(task.actions) !== JSON.stringify(this.task.actions);
    const restyled = fractions !== this.fractions;
    Object.assign(this, { task, fractions });
    if (fresh || restyled || (task.closed && changed)) this.build();
    for (const field of this.body.querySelectorAll("input")) field.disabled = task.closed;
    put(this.feedback, "data-tone", task.tone);
    this.feedback.replaceChildren(...sentence(task.feedback, fractions));
    if (changed) this.offerActions(hadFocus);
    // On a phone, what a button led to may lie below the screen's edge.
    if (this.pressed && (changed || task.feedback)) {
      requestAnimationFrame(() => this.node.scrollIntoView({ block: "nearest" }));
    }
    this.pressed = false;
  }

  offerActions(hadFocus) {
    const { task } = this;
    this.awaited = false;
    const buttons = task.actions.map((action, k) =>
      k || task.live || action.quiet
        ? button({ onclick: () => this.submit(action) }, action.label)
        : html("button", { class: "primary" }, action.label),
    );
    this.actions.replaceChildren(...buttons);
    const start = task.closed ? buttons[0] : (this.body.querySelector("input") ?? this.body);
    if (hadFocus && !document.activeElement.matches(".task [type=text]:enabled"))
      start?.focus({ preventScroll: true });
  }

  build() {
    const { prompt, place, choices, fields, pick, live, given, review, how } = this.task;
    const words = (text) => html("span", {}, sentence(text, this.fractions));
    this.picks = Object.fromEntries(pick.map((side) => [side, new Set(given[side])]));
    const radios = choices.map((label, value) => {
      const about = { type: "radio", name: "choice", value, checked: given.choice === value && "" };
      return html("label", {}, html("input", about), words(label));
    });
    const oninput = () => {
      clearTimeout(this.timer);
      const change = () => this.submit({ name: "change", anew: true });
      if (live) this.timer = setTimeout(change, TYPING_PAUSE);
    };
    const inputs = fields.map((label, k) => {
      const about = { type: "text", value: given.texts[k] ?? "", autocomplete: "off", oninput };
      return html("label", {}, html("bdi", {}, label), html("input", about));
    });
    const missed = review.map(({ step, label, prompt, solution }) => {
      const show = button({ onclick: () => this.player.showStep(step) }, label);
      return html("li", {}, show, html("b", {}, words(prompt)), " ", words(solution));
    });
    const longest = Math.max(0, ...fields.map((label) => label.length));
    put(this.body, "aria-label", place);
    this.body.replaceChildren(
      html("p", { class: "place" }, place),
      html("p", { class: "prompt" }, words(prompt)),
      html("p", { class: "how" }, how),
      html("div", { class: "choices" }, radios),
      html("div", { class: "fields", style: `--longest:${longest}` }, inputs),
      missed.length ? html("ul", { class: "review" }, missed) : "",
    );
  }

  /**
   * One of the "goods" or "buyers" was chosen in the picture, or one of the "cells", which stands for
   * its `{ buyer, good }`. Returns whether that means anything here.
   */
  choose(side, which) {
    const { pick, closed } = this.task;
    const ends = side === "cells" ? { goods: which.good, buyers: which.buyer } : { [side]: which };
    const sides = pick.filter((one) => one in ends);
    if (closed || !sides.length) return false;
    const again = sides.every((one) => this.picks[one].has(ends[one]));
    for (const one of sides) {
      if (pick.length === 2) this.picks[one].clear(); // an edge has one end on each side
      this.picks[one][again ? "delete" : "add"](ends[one]);
    }
    this.player.draw();
    return true;
  }

  submit(action) {
    if (!action) return;
    clearTimeout(this.timer);
    this.awaited = action.name !== "change";
    this.pressed = this.awaited;
    const choice = this.body.querySelector(":checked");
    const move = {
      task: this.task.id,
      action: action.name,
      choice: choice ? Number(choice.value) : null,
      texts: Array.from(this.body.querySelectorAll("[type=text]"), (input) => input.value),
      goods: [...(this.picks.goods ?? [])],
      buyers: [...(this.picks.buyers ?? [])],
    };
    this.send(move, action.anew);
  }
}
