// The buttons under the chart. What is seldom needed waits in two menus.

import { button, html, put, svg, write } from "./dom.js";
import { Menu } from "./menu.js";
import { VIEWS } from "./stage.js";

const ICONS = {
  back: "M12 2v12L3 8z",
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  next: "M4 2v12l9-6z",
  more: "M1 6.5h3v3H1zM6.5 6.5h3v3h-3zM12 6.5h3v3h-3z",
};
const MORE = ["code", "fractions", "askFirst", "speed", "phase", "first", "last"];

export function icon(path) {
  return svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: path }));
}

export function chevron() {
  return icon("M3 5.5h10L8 12z");
}

export class Controls {
  /** `extras` are the host's own buttons, which end the row. */
  constructor(labels, act, extras = []) {
    this.labels = labels;
    this.buttons = {};
    const make = (action, ...content) => {
      const about = { "data-action": action, title: labels[`${action}Key`] };
      this.buttons[action] = button({ ...about, onclick: () => act(action) }, ...content);
      return this.buttons[action];
    };
    const named = (action) => make(action, labels[action]);
    const more = { "data-action": "more", "aria-label": labels.more, title: labels.more };
    this.more = new Menu(more, icon(ICONS.more));
    this.more.panel.append(...MORE.map(named));
    put(this.buttons.speed, "data-stays", "");
    this.viewName = html("span");
    this.viewMenu = new Menu(
      { "data-action": "view", title: labels.view },
      this.viewName,
      chevron(),
    );
    this.viewRow = html("div", { class: "joined", role: "group", "aria-label": labels.view });
    this.viewMenu.panel.append(...VIEWS.map(named));
    this.count = html("span", { class: "count" });
    this.moves = html(
      "div",
      { class: "moves" },
      make("back", icon(ICONS.back), labels.back),
      make("play"),
      make("next", labels.next, icon(ICONS.next)),
      this.count,
    );
    this.looks = html(
      "div",
      { class: "looks" },
      named("how"),
      named("paths"),
      this.viewRow,
      this.viewMenu.nodes,
      this.more.nodes,
      named("present"),
      extras,
    );
    this.buttons.next.className = "primary";
    this.node = html("div", { class: "controls" }, this.moves, this.looks);
  }

  /** A phone draws no utilities beside the graph, so its views are one tap away, and Present two. */
  arrange(narrow, presenting) {
    const { buttons } = this;
    if (this.arranged === `${narrow} ${presenting}`) return;
    this.arranged = `${narrow} ${presenting}`;
    (narrow ? this.viewRow : this.viewMenu.panel).append(...VIEWS.map((view) => buttons[view]));
    [this.viewRow.hidden, this.viewMenu.button.hidden] = [!narrow, narrow];
    if (narrow) (presenting ? this.moves : this.more.panel).append(buttons.present);
    else if (buttons.present.parentNode !== this.looks) this.more.panel.after(buttons.present);
    write(buttons.table, narrow ? this.labels.utilitiesButton : this.labels.table);
    write(buttons.present, presenting ? this.labels.leave : this.labels.present);
  }

  /** `offers` says which of the optional buttons there are. */
  draw(look, { last, level, whole, playing, narrow, atStart, atEnd, waiting }, offers) {
    const { labels, buttons } = this;
    const inside = look.inner !== null;
    if (playing !== this.playing) {
      this.playing = playing;
      const action = playing ? "pause" : "play";
      buttons.play.replaceChildren(icon(ICONS[action]), labels[action]);
    }
    this.arrange(narrow, look.presenting);
    write(buttons.speed, `${labels.speed} ${look.speed}×`);
    const counted = level && (level.key === "inner" ? labels.maxFlow : labels.part);
    const [unit, at, of] = level
      ? [counted, look[level.key] + 1, level.frames.length]
      : [labels.step, look.step, last];
    write(this.count, `${unit} ${at}${whole ? ` ${labels.of} ${of}` : ""}`);
    write(buttons.how, inside ? labels.return : labels.how);
    write(buttons.paths, look.path === null ? labels.paths : labels.wholeFlow);
    put(buttons.how, "aria-busy", waiting && "true");
    for (const [name, offered] of Object.entries(offers)) buttons[name].hidden = !offered;
    const idle = { first: atStart, back: atStart, next: atEnd, phase: atEnd, last: atEnd };
    for (const [name, isIdle] of Object.entries({ ...idle, play: last === 0 })) {
      put(buttons[name], "aria-disabled", isIdle && "true");
    }
    for (const name of ["fractions", "askFirst", "code"]) {
      put(buttons[name], "aria-pressed", String(look[name]));
    }
    const view = inside ? "network" : look.view;
    write(this.viewName, labels[view]);
    for (const name of VIEWS) put(buttons[name], "aria-pressed", String(name === view));
  }
}
