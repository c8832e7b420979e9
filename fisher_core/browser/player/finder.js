// A field in which to find any buyer or good of a large market by name.

import { html, put, range } from "./dom.js";
import { SIDES } from "./moment.js";

let finders = 0;

export class Finder {
  /** `found` is told the `{ side, index }` of whoever fits what is typed, or null. */
  constructor(labels, found) {
    this.names = html("datalist", { id: `fisher-names-${++finders}` });
    this.input = html("input", {
      type: "search",
      list: this.names.id,
      placeholder: labels.find,
      "aria-label": labels.find,
      onfocus: () => this.list(),
      oninput: () => found(this.find()),
      onkeydown: (event) => event.key === "Enter" && this.input.blur(),
    });
    this.miss = html("span", { role: "status" });
    this.node = html("div", { class: "finder" }, this.miss, this.input, this.names);
    this.labels = labels;
  }

  everyone() {
    const { sheet } = this;
    return SIDES.flatMap((side) =>
      range(sheet.count[side]).map((index) => ({ side, index, name: sheet.name(side, index) })),
    );
  }

  list() {
    this.names.replaceChildren(
      ...this.everyone().map(({ name }) => html("option", { value: name })),
    );
  }

  find() {
    const [typed, all] = [this.input.value.trim().toLowerCase(), this.everyone()];
    const fitting = (fits) => all.find(({ name }) => fits(name.toLowerCase()));
    const found = fitting((name) => name === typed) ?? fitting((name) => name.includes(typed));
    this.miss.textContent = found ? "" : this.labels.notFound;
    put(this.input, "aria-invalid", !found && "true");
    return (typed && found) || null;
  }

  clear() {
    this.input.value = "";
    this.find();
  }
}
