// A question or a form beside the picture. It collects an answer; Python judges it.

import { html, put } from "./dom.js";
import { sentence } from "./numbers.js";

export class Task {
  constructor(send, redraw) {
    Object.assign(this, { send, redraw });
    this.body = html("div");
    this.feedback = html("div", { class: "feedback", role: "status" });
    this.actions = html("div", { class: "actions" });
    const onsubmit = (event) => {
      event.preventDefault();
      this.submit(this.task.live ? "change" : this.task.actions[0]?.[0]);
    };
    this.node = html("form", { class: "task", onsubmit }, this.body, this.feedback, this.actions);
  }

  /** Show a task. What was typed or picked stays for as long as its id does. */
  show(task) {
    const fresh = task.id !== this.task?.id;
    const hadFocus = this.node.matches(":focus-within") || this.awaited;
    const changed = fresh || JSON.stringify(task.actions) !== JSON.stringify(this.task.actions);
    this.task = task;
    if (fresh) this.build();
    for (const field of this.body.querySelectorAll("input")) field.disabled = Boolean(task.closed);
    put(this.feedback, "data-tone", task.tone);
    this.feedback.replaceChildren(...sentence(task.feedback ?? ""));
    if (!changed) return;
    this.awaited = false;
    const buttons = task.actions.map(([action, label], k) => {
      const other = { type: "button", onclick: () => this.submit(action) };
      return html("button", k || task.live ? other : { class: "primary" }, label);
    });
    this.actions.replaceChildren(...buttons);
    const start = task.closed ? null : this.body.querySelector("input");
    if (hadFocus)
      (start ?? (task.closed ? buttons[0] : this.prompt))?.focus({ preventScroll: true });
  }

  build() {
    const { prompt, place, choices = [], fields = [], pick = [], live } = this.task;
    this.picks = Object.fromEntries(pick.map((side) => [side, new Set()]));
    this.prompt = html("p", { class: "prompt", tabindex: -1 }, sentence(prompt));
    const radios = choices.map((label, value) =>
      html("label", {}, html("input", { type: "radio", name: "choice", value }), sentence(label)),
    );
    const oninput = () => {
      clearTimeout(this.timer);
      if (live) this.timer = setTimeout(() => this.submit("change"), 150);
    };
    const inputs = fields.map(([label, value]) => {
      const input = html("input", { type: "text", value, autocomplete: "off", oninput });
      return html("label", { title: label }, html("bdi", {}, label), input);
    });
    this.body.replaceChildren(
      html("p", { class: "place" }, place ?? ""),
      this.prompt,
      html("div", { class: "choices" }, radios),
      html("div", { class: "fields" }, inputs),
    );
  }

  /** A card in the picture was chosen. Returns whether that means anything here. */
  toggle(side, index) {
    const picked = this.picks[side];
    if (!picked || this.task.closed) return false;
    if (!picked.delete(index)) {
      if (this.task.single) picked.clear();
      picked.add(index);
    }
    this.redraw();
    return true;
  }

  submit(action) {
    clearTimeout(this.timer);
    this.awaited = action !== "change";
    const choice = this.body.querySelector(":checked");
    this.send({
      id: this.task.id,
      action,
      choice: choice ? Number(choice.value) : null,
      texts: Array.from(this.body.querySelectorAll("[type=text]"), (input) => input.value),
      goods: [...(this.picks.goods ?? [])],
      buyers: [...(this.picks.buyers ?? [])],
    });
  }
}
