// The buttons under the chart.

import { button, html, put, svg, write } from "./dom.js";
import { Menu } from "./menu.js";

const ICONS = {
  back: "M12 2v12L3 8z",
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  next: "M4 2v12l9-6z",
  more: "M1 6.5h3v3H1zM6.5 6.5h3v3h-3zM12 6.5h3v3h-3z",
};

export const VIEWS = ["graph", "network", "table"];

export function icon(path) {
  return svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: path }));
}

export class Controls {
  constructor(labels, act) {
    this.labels = labels;
    this.buttons = {};
    const make = (action, ...content) => {
      const about = { "data-action": action, title: labels[`${action}Key`] };
      this.buttons[action] = button({ ...about, onclick: () => act(action) }, ...content);
      return this.buttons[action];
    };
    const named = (action) => make(action, labels[action]);
    const more = { "data-action": "more", "aria-label": labels.more, title: labels.more };
    this.menu = new Menu(more, icon(ICONS.more));
    this.menu.panel.append(...["fractions", "askFirst", "speed", "first", "last"].map(named));
    this.menu.panel.addEventListener("click", ({ target }) => {
      if (target !== this.buttons.speed) this.menu.close();
    });
    this.count = html("span", { class: "count" });
    const moves = html(
      "div",
      { class: "moves" },
      make("back", icon(ICONS.back), labels.back),
      make("play"),
      make("next", labels.next, icon(ICONS.next)),
      named("phase"),
      this.count,
    );
    const views = { class: "joined", role: "group", "aria-label": labels.view };
    this.looks = html(
      "div",
      { class: "looks" },
      named("how"),
      named("paths"),
      html("div", views, VIEWS.map(named)),
      make("asking", labels.askFirst),
      named("code"),
      this.menu.nodes,
      named("present"),
    );
    this.buttons.play.className = "primary";
    this.node = html("div", { class: "controls" }, moves, this.looks);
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
    // A phone's row has no room for Present.
    const home = narrow && !look.presenting ? this.menu.panel : this.looks;
    if (buttons.present.parentNode !== home) home.append(buttons.present);
    write(buttons.speed, `${labels.speed} ${look.speed}×`);
    const counted = level && (level.key === "inner" ? labels.maxFlow : labels.part);
    const [unit, at, of] = level
      ? [counted, look[level.key] + 1, level.frames.length]
      : [labels.step, look.step, last];
    write(this.count, `${unit} ${at}${whole ? ` ${labels.of} ${of}` : ""}`);
    write(buttons.present, look.presenting ? labels.leave : labels.present);
    write(buttons.how, inside ? labels.return : labels.how);
    write(buttons.paths, look.path === null ? labels.paths : labels.wholeFlow);
    write(buttons.table, narrow ? labels.utilitiesButton : labels.table);
    put(buttons.how, "aria-busy", waiting && "true");
    for (const [name, offered] of Object.entries(offers)) buttons[name].hidden = !offered;
    const idle = { first: atStart, back: atStart, next: atEnd, phase: atEnd, last: atEnd };
    for (const [name, isIdle] of Object.entries({ ...idle, play: last === 0 })) {
      put(buttons[name], "aria-disabled", isIdle && "true");
    }
    const { fractions, askFirst, code } = look;
    const view = inside ? "network" : look.view;
    for (const [name, on] of Object.entries({ fractions, askFirst, asking: askFirst, code })) {
      put(buttons[name], "aria-pressed", String(on));
    }
    for (const name of VIEWS) put(buttons[name], "aria-pressed", String(name === view));
  }
}
