// Above every page: the navigation, the market and its tools, and one line of news.

import { chevron } from "../player/controls.js";
import { button, html, put, style, write } from "../player/dom.js";
import { Menu } from "../player/menu.js";
import { sentence } from "../player/numbers.js";

/** Tools that take the work elsewhere. They stand apart from those that change it. */
const OUTWARD = ["share", "export"];

export class Bar {
  /** `config` has the pages, and what views/bar.py says of this one. */
  constructor(config, desk) {
    const { labels, pages, page, tools } = config;
    Object.assign(this, { config, desk, buttons: {}, choices: {} });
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
    const those = (names) => names.flatMap((name) => this.tool(name));
    const own = those(tools.filter((name) => !OUTWARD.includes(name) && name !== "undo"));
    const outward = those(tools.filter((name) => OUTWARD.includes(name)));
    this.news = html("p", { class: "fisher-line", role: "status" });
    this.newsPlace = html("div", { class: "line-place" }, this.news);
    const nav = html(
      "nav",
      { "aria-label": labels.pages },
      html("h1", {}, labels.name),
      this.links,
    );
    const row = html(
      "div",
      { class: "tools" },
      own,
      outward.length ? html("div", { class: "outward" }, outward) : null,
      this.newsPlace,
      tools.includes("undo") ? this.tool("undo") : null,
    );
    this.node = html("header", { class: "fisher-bar" }, nav, row);
    this.followScrolling(nav);
  }

  /** The host's own menu leaves with the navigation. A warning stays in view without its bar. */
  followScrolling(nav) {
    const watcher = new IntersectionObserver(
      (changes) => {
        if (!this.node.isConnected) return;
        for (const { target, boundingClientRect: box } of changes) {
          const away = box.top < -1;
          if (target === nav) document.body.classList.toggle("fisher-scrolled", away);
          else this.floatNews(away);
        }
      },
      { threshold: [0, 0.9, 1] },
    );
    for (const node of [nav, this.newsPlace]) watcher.observe(node);
  }

  floatNews(away) {
    const { newsPlace, news } = this;
    const floats = away && news.dataset.kind === "warning";
    style(newsPlace, "min-height", floats ? `${newsPlace.offsetHeight}px` : "");
    news.classList.toggle("floating", floats);
  }

  tool(name) {
    const { desk } = this;
    const { labels, modes } = this.config;
    const plain = (tool, onclick) => {
      const about = { "data-tool": tool, title: labels[`${tool}Key`], onclick };
      this.buttons[tool] = button(about, labels[tool]);
      return this.buttons[tool];
    };
    if (name === "market") return this.marketMenu();
    if (name === "open") return []; // it is in that menu
    if (name === "algorithm") return this.algorithmMenu();
    if (name === "undo") return ["undo", "redo"].map((way) => plain(way, () => desk.retrace(way)));
    if (name !== "mode") return plain(name, () => desk.openDialog(name));
    this.choices.mode = Object.entries(modes).map(([value, label]) =>
      button({ value, onclick: () => desk.useMode(value) }, label),
    );
    const about = { class: "joined", role: "group", "aria-label": labels.mode };
    return html("div", { ...about, "data-tool": name }, this.choices.mode);
  }

  algorithmMenu() {
    const { labels, algorithms } = this.config;
    this.algorithm = html("span");
    const about = { "data-tool": "algorithm", title: labels.algorithm };
    const menu = new Menu(
      about,
      html("span", { class: "aside" }, labels.algorithmIs),
      this.algorithm,
      chevron(),
    );
    this.buttons.algorithm = menu.button;
    this.choices.algorithm = Object.entries(algorithms).map(([value, name]) =>
      entry(value, name, labels[`${value}About`], () => this.desk.useAlgorithm(value)),
    );
    menu.panel.append(...this.choices.algorithm);
    return menu.nodes;
  }

  marketMenu() {
    const { desk } = this;
    const { labels, gallery, tools } = this.config;
    this.title = html("b");
    this.size = html("span", { class: "aside" });
    const about = { "data-tool": "market", title: labels.market };
    const menu = new Menu(about, this.title, this.size, chevron());
    const dialogs = [...tools.filter((name) => name === "open"), "random"].map((name) =>
      button({ "data-tool": name, onclick: () => desk.openDialog(name) }, labels[name]),
    );
    const groups = new Map();
    this.choices.market = gallery.map(([key, title, watch, group]) => {
      if (!groups.has(group)) groups.set(group, html("section", {}, html("h2", {}, group)));
      return groups.get(group).appendChild(entry(key, title, watch, () => desk.choose(key)));
    });
    menu.panel.classList.add("gallery");
    menu.panel.append(
      html("div", { class: "own" }, dialogs),
      html("div", { class: "groups" }, ...groups.values()),
    );
    return menu.nodes;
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
    const { tools, algorithms, labels } = this.config;
    this.drawLinks();
    this.drawNews(reply);
    if (!tools.length) return;
    const market = reply?.query.example;
    write(this.title, reply ? reply.title || labels.untitled : "…");
    write(this.size, reply?.size ?? "");
    this.size.hidden = !reply || Boolean(market) || !Object.keys(reply.query).length;
    const algorithm = algorithms[keys.algorithm] ? keys.algorithm : reply?.algorithm;
    const chosen = { market, algorithm, mode: keys.mode === "prices" ? "prices" : "predict" };
    for (const [name, group] of Object.entries(this.choices)) {
      for (const one of group) put(one, "aria-pressed", `${one.value === chosen[name]}`);
    }
    if (this.algorithm) {
      write(this.algorithm, algorithms[algorithm] ?? "…");
      this.buttons.algorithm.hidden = tools.includes("mode") && chosen.mode === "prices";
    }
    if (this.buttons.undo)
      for (const way of ["undo", "redo"]) this.buttons[way].hidden = !place.can(way);
  }

  drawNews(reply) {
    const { place, connection } = this.desk;
    const { labels, tools, page } = this.config;
    const news = [
      ["warning", connection.offline && labels.offline],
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
    this.floatNews(false);
    this.news.replaceChildren(...sentence(text ?? "", fractions), ...this.afterNews(kind, reply));
    if (kind === "warning") this.floatNews(this.newsPlace.getBoundingClientRect().top < -1);
  }

  /** A note can be closed. It may offer a way on, and so may a market's own line. */
  afterNews(kind, reply) {
    const { desk, config } = this;
    if (kind === "note") {
      const onclick = () => desk.dismissNote();
      const dismiss = button({ "aria-label": config.labels.dismiss, onclick }, "×");
      const action = desk.noteAction;
      if (action?.note !== desk.place.entry.note) return [dismiss];
      return [button({ class: "offer", onclick: action.onclick }, action.label), dismiss];
    }
    if (kind !== "about" || !reply.offer) return [];
    const onclick = () => {
      desk.carryOut({ changes: reply.offer.changes });
      desk.main?.scrollToTabs();
    };
    return [button({ class: "offer", onclick }, reply.offer.label)];
  }
}

/** A menu's entry: a name, and a line about it. */
function entry(value, name, about, onclick) {
  return button({ class: "entry", value, onclick }, html("b", {}, name), html("span", {}, about));
}
