// Above every page: the navigation, the market and its tools, and one line of news.

import { icon } from "../player/controls.js";
import { button, html, put, write } from "../player/dom.js";
import { Menu } from "../player/menu.js";
import { sentence } from "../player/numbers.js";

const CHEVRON = "M3 5.5h10L8 12z";

export class Bar {
  /** `furniture` comes from desk.py. */
  constructor(furniture, desk) {
    const { labels, pages, page, tools } = furniture;
    Object.assign(this, { furniture, desk, buttons: {}, choices: {} });
    this.links = Object.entries(pages).map(([title, path]) => {
      const onclick = (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        desk.turnTo(path);
      };
      const about = { "data-page": path, "aria-current": path === page && "page" };
      const refresh = () => this.drawLinks();
      return html("a", { ...about, onclick, onpointerenter: refresh, onfocus: refresh }, title);
    });
    this.news = html("p", { class: "fisher-line", role: "status" });
    this.tools = html("div", { class: "tools" }, ...tools.map((name) => this.tool(name)));
    if (tools.length) this.tools.append(this.toggle());
    this.node = html(
      "header",
      { class: "fisher-bar" },
      html("nav", { "aria-label": labels.pages }, html("h1", {}, labels.name), this.links),
      this.tools,
      this.news,
    );
  }

  tool(name) {
    const { desk } = this;
    const { labels, algorithms, modes } = this.furniture;
    const plain = (tool, onclick) => {
      this.buttons[tool] = button({ "data-tool": tool, title: labels[`${tool}Key`], onclick });
      write(this.buttons[tool], labels[tool]);
      return this.buttons[tool];
    };
    if (name === "market") return this.gallery();
    if (name === "undo") return ["undo", "redo"].map((way) => plain(way, () => desk.retrace(way)));
    if (name === "algorithm") return this.oneOf(name, algorithms, (key) => desk.useAlgorithm(key));
    if (name === "mode") return this.oneOf(name, modes, (mode) => desk.useMode(mode));
    return plain(name, () => desk.openDialog(name));
  }

  oneOf(name, options, choose) {
    const buttons = Object.entries(options).map(([value, label]) =>
      button({ value, onclick: () => choose(value) }, label),
    );
    const about = { class: "joined", role: "group", "aria-label": this.furniture.labels[name] };
    this.choices[name] = html("div", { ...about, "data-tool": name }, buttons);
    return this.choices[name];
  }

  gallery() {
    const { labels, gallery } = this.furniture;
    this.title = html("b");
    this.size = html("span", { class: "size" });
    this.under = html("span", { class: "under" });
    const about = { "data-tool": "market", title: labels.market };
    const menu = new Menu(about, this.title, this.size, this.under, icon(CHEVRON));
    const entries = gallery.map(([name, title, watch]) =>
      button(
        { onclick: () => this.desk.choose(name) },
        html("b", {}, title),
        html("span", {}, watch),
      ),
    );
    const random = button({ onclick: () => this.desk.openDialog("random") }, labels.random);
    menu.panel.classList.add("gallery");
    menu.panel.append(...entries, random);
    menu.panel.addEventListener("click", () => menu.close());
    return menu.nodes;
  }

  /** A phone has no room for the tools until they are asked for. */
  toggle() {
    const { labels } = this.furniture;
    const onclick = () => put(this.more, "aria-expanded", `${this.tools.classList.toggle("open")}`);
    const about = { "data-tool": "more", title: labels.tools, onclick };
    this.more = button({ ...about, "aria-expanded": "false" }, labels.more, icon(CHEVRON));
    return this.more;
  }

  drawLinks() {
    const { place } = this.desk;
    for (const link of this.links) {
      const { page } = link.dataset;
      put(link, "href", place.address.href(page, place.keysOn(page)));
    }
  }

  draw(reply) {
    const { place } = this.desk;
    const { keys } = place.address;
    const { tools, algorithms, labels } = this.furniture;
    this.drawLinks();
    this.drawNews(reply);
    if (!tools.length) return;
    write(this.title, reply ? reply.title || labels.untitled : "…");
    write(this.size, reply?.size ?? "");
    const algorithm = algorithms[keys.algorithm] ? keys.algorithm : reply?.algorithm;
    const chosen = { algorithm, mode: keys.mode === "prices" ? "prices" : "predict" };
    for (const [name, group] of Object.entries(this.choices)) {
      for (const one of group.children) put(one, "aria-pressed", `${one.value === chosen[name]}`);
    }
    const runs = tools.includes("algorithm") && chosen.mode !== "prices";
    if (this.choices.algorithm) this.choices.algorithm.hidden = !runs;
    write(this.under, (runs && algorithms[algorithm]) || "");
    if (this.buttons.undo) put(this.buttons.undo, "aria-disabled", !place.can("undo") && "true");
    if (this.buttons.redo) this.buttons.redo.hidden = !place.can("redo");
  }

  drawNews(reply) {
    const { place, line } = this.desk;
    const { labels, tools, page } = this.furniture;
    const news = [
      ["warning", line.offline && labels.offline],
      ["bad", tools.length && (reply?.fault || reply?.problem)],
      ["warning", place.unsaved && labels.full],
      ["note", tools.length && place.entry.note],
      [reply?.introduces ? "introduction" : "about", tools.length && reply?.line],
    ];
    const [kind, text] =
      news.find(([one, words]) => words && (one !== "introduction" || !page)) ?? [];
    const fractions = place.address.keys.numbers === "fractions";
    if (this.said === `${fractions} ${text}`) return;
    this.said = `${fractions} ${text}`;
    put(this.news, "data-kind", kind);
    const onclick = () => this.desk.dismissNote();
    const dismiss = kind === "note" ? button({ "aria-label": labels.dismiss, onclick }, "×") : "";
    this.news.replaceChildren(...sentence(text ?? "", fractions), dismiss);
  }
}
