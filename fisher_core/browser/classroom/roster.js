// The students of a class, for the teacher to remove or let back in, one or many at a time.

import { button, classes, filled, html, put, write } from "../player/dom.js";
import { attempt, errorLine, words } from "./parts.js";

export class Roster {
  constructor(link, labels) {
    Object.assign(this, { labels, rows: new Map(), count: html("summary"), error: errorLine() });
    const about = { "aria-label": labels.find, placeholder: labels.find };
    this.find = html("input", { type: "text", ...about, oninput: () => this.draw() });
    const choose = (label, test) => button({ onclick: () => this.select(test) }, label);
    const change = (verb, removed) => {
      const onclick = async ({ currentTarget }) => {
        const action = { do: verb, students: this.chosen(removed).map(({ id }) => id) };
        if (await attempt(link, action, this.error, currentTarget)) this.select(() => false);
      };
      return button({ onclick, class: !removed && "danger" });
    };
    Object.assign(this, { remove: change("remove", false), readmit: change("readmit", true) });
    this.tools = html(
      "div",
      { class: "row" },
      this.find,
      html("span", { class: "soft", title: labels.selectHelp }, labels.select),
      choose(labels.all, () => true),
      choose(labels.away, ({ away, removed }) => away && !removed),
      choose(labels.none, () => false),
    );
    this.list = html("ul", { class: "roster" });
    this.nobody = words(labels.nobody, { class: "soft" });
    const moves = html("div", { class: "row" }, this.remove, this.readmit);
    const parts = [this.count, this.nobody, this.tools, this.list, moves, this.error];
    this.node = html("details", { class: "students" }, parts);
  }

  get shown() {
    return [...this.rows.values()].filter(({ node }) => !node.hidden);
  }

  chosen(removed) {
    return this.shown.filter((row) => row.box.checked && row.removed === removed);
  }

  select(test) {
    for (const row of this.rows.values()) row.box.checked = !row.node.hidden && test(row);
    this.draw();
  }

  add(id, nickname) {
    const onclick = ({ shiftKey }) => {
      const { shown } = this;
      const ends = [shown.indexOf(this.anchor), shown.indexOf(row)].sort((a, b) => a - b);
      const stretch = shiftKey && ends[0] >= 0 ? shown.slice(ends[0], ends[1] + 1) : [];
      for (const { box } of stretch) box.checked = row.box.checked;
      this.anchor = row;
      this.draw();
    };
    const box = html("input", { type: "checkbox", onclick });
    const away = html("small", {}, this.labels.isAway);
    const node = html("li", {}, html("label", {}, box, html("bdi", {}, nickname), away));
    const row = { id, nickname, box, node };
    this.rows.set(id, row);
    this.list.append(node);
    return row;
  }

  /** Rows keep their places, so that none moves from under the pointer. */
  show({ students, roster }) {
    const gone = new Map(this.rows);
    for (const [id, nickname, removed, away] of roster) {
      const row = Object.assign(this.rows.get(id) ?? this.add(id, nickname), { removed, away });
      put(row.node, "class", classes(removed && "removed", away && !removed && "away"));
      gone.delete(id);
    }
    for (const [id, { node }] of gone) {
      node.remove();
      this.rows.delete(id);
    }
    write(this.count, students);
    this.draw();
  }

  draw() {
    const sought = this.find.value.trim().toLowerCase();
    for (const { node, nickname } of this.rows.values()) {
      put(node, "hidden", !nickname.toLowerCase().includes(sought) && "");
    }
    this.nobody.hidden = this.rows.size > 0;
    this.tools.hidden = !this.rows.size;
    for (const verb of ["remove", "readmit"]) {
      const count = this.chosen(verb === "readmit").length;
      write(this[verb], filled(this.labels[verb], { count }));
      this[verb].hidden = !count;
    }
  }
}
