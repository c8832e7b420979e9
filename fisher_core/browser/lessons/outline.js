// The teacher's own lecture as a list: its title, and its scenes to order, word and remove.

import { button, filled, html, put } from "../player/dom.js";

const TYPING_PAUSE = 600;

export class Outline {
  constructor(course) {
    const { outline, labels } = course.data;
    Object.assign(this, {
      course,
      labels,
      title: outline.title,
      items: outline.items,
      removed: [],
    });
    this.heading = this.field(labels.title, this.title, (title) => Object.assign(this, { title }));
    this.list = html("ol");
    this.undo = button({ onclick: () => this.restore() }, labels.restore);
    const addText = () =>
      this.rearrange(
        [...this.items, { line: "", body: "", about: "" }],
        "input",
        this.items.length,
      );
    this.node = html(
      "section",
      { class: "fisher-bar outline" },
      this.heading,
      this.list,
      html("div", {}, button({ onclick: addText }, labels.addText), this.undo),
      html("p", { class: "aside" }, labels.mine),
    );
    this.drawList();
    this.stored = this.kept();
  }

  kept() {
    return this.course.host.kept()[this.course.data.outline.keep];
  }

  /** Whether the lecture was changed elsewhere, as by Add to lecture in another tab. */
  get isStale() {
    return this.kept() !== this.stored;
  }

  field(label, value, change) {
    const oninput = ({ target }) => {
      change(target.value);
      this.keep(TYPING_PAUSE);
    };
    const about = { "aria-label": label, placeholder: this.labels.linePrompt, maxlength: 300 };
    return html("input", { type: "text", ...about, value, oninput, onchange: () => this.keep() });
  }

  drawList() {
    const { items, labels } = this;
    const rows = items.map((item, k) => {
      const named = (name) => filled(labels[name], { number: k + 1 });
      const tool = (name, sign, onclick, idle = false) =>
        button(
          {
            "data-does": name,
            "aria-label": named(name),
            "aria-disabled": idle && "true",
            onclick,
          },
          sign,
        );
      const line = this.field(named("line"), item.line, (text) =>
        Object.assign(item, { line: text }),
      );
      return html(
        "li",
        {},
        html("div", {}, line, html("span", { class: "aside" }, item.about)),
        tool("up", "↑", () => this.move(k, -1), k === 0),
        tool("down", "↓", () => this.move(k, 1), k === items.length - 1),
        tool("remove", "✕", () => this.remove(k)),
      );
    });
    this.list.replaceChildren(...(rows.length ? rows : [html("li", {}, labels.empty)]));
    put(this.undo, "hidden", !this.removed.length && "");
  }

  move(k, by) {
    if (!this.items[k + by]) return;
    const items = this.items.toSpliced(k, 1).toSpliced(k + by, 0, this.items[k]);
    this.rearrange(items, `[data-does=${by < 0 ? "up" : "down"}]`, k + by);
  }

  remove(k) {
    this.removed.push([k, this.items[k]]);
    this.rearrange(this.items.toSpliced(k, 1));
    this.undo.focus();
  }

  restore() {
    const [k, item] = this.removed.pop();
    this.rearrange(this.items.toSpliced(k, 0, item), "input", k);
  }

  /** The focus goes to a `control` in one `row`. */
  rearrange(items, control, row) {
    this.items = items;
    this.drawList();
    this.list.children[row]?.querySelector(control).focus();
    this.keep();
  }

  /** Joined as teaching/lessons/outline.py joins it. It is saved at once, and read again soon. */
  keep(pause = 0) {
    const { host, data } = this.course;
    const scenes = this.items.map(({ line, body }) => `${`@scene ${line}`.trim()}\n${body}`);
    const text = `${[`# ${this.title}`, ...scenes].join("\n\n")}\n`;
    host.keep(data.outline.keep, text, true);
    this.stored = text;
    clearTimeout(this.timer);
    if (this.course.isBehind) this.timer = setTimeout(() => host.ask(), pause);
  }
}
