// The row of buttons under the chart, and the legend under the picture.

import { html, put, svg, write } from "./dom.js";

const ICONS = {
  first: "M2 2h2v12H2zM14 2v12L5 8z",
  back: "M12 2v12L3 8z",
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  next: "M4 2v12l9-6z",
  phase: "M1 3v10l7-5zM8 3v10l7-5z",
  last: "M12 2h2v12h-2zM2 2v12l9-6z",
};

const icon = (name) =>
  svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

export class Controls {
  constructor(run, player, views) {
    const { labels } = run;
    this.labels = labels;
    this.buttons = {};
    const button = (action, about, ...content) => {
      const click = { type: "button", "data-action": action, onclick: () => player.act(action) };
      this.buttons[action] = html("button", { ...click, ...about }, ...content);
      return this.buttons[action];
    };
    const alone = (name) =>
      button(name, { "aria-label": labels[name], title: labels[name] }, icon(name));
    const key = (name) => ({ title: labels[`${name}Key`] });
    this.count = html("span", { class: "count" });
    this.views = views;
    const choices = views.map((view) => button(view, {}, labels[view]));
    this.node = html(
      "div",
      { class: "controls" },
      alone("first"),
      button("back", key("back"), icon("back"), labels.back),
      button("play", { class: "primary", ...key("play") }),
      button("next", key("next"), labels.next, icon("next")),
      button("phase", key("phase"), labels.phase, icon("phase")),
      alone("last"),
      button("speed", key("speed")),
      this.count,
      run.inner ? button("how", {}) : null,
      html("div", { class: "views", role: "group", "aria-label": labels.view }, choices),
      button("present", {}),
    );
  }

  draw({ step, last, playing, speed, view, inside, presenting, atStart, atEnd }, explained) {
    const { labels, buttons } = this;
    if (playing !== this.playing) {
      this.playing = playing;
      const action = playing ? "pause" : "play";
      buttons.play.replaceChildren(icon(action), labels[action]);
    }
    write(buttons.speed, `${speed}×`);
    put(buttons.speed, "aria-label", `${labels.speed} ${speed}×`);
    write(this.count, `${labels.step} ${step} ${labels.of} ${last}`);
    write(buttons.present, presenting ? labels.leave : labels.present);
    if (buttons.how) {
      write(buttons.how, inside ? labels.return : labels.how);
      put(buttons.how, "aria-disabled", !explained && "true");
    }
    for (const name of ["first", "back"]) put(buttons[name], "aria-disabled", atStart && "true");
    for (const name of ["next", "phase", "last"])
      put(buttons[name], "aria-disabled", atEnd && "true");
    put(buttons.play, "aria-disabled", last === 0 && "true");
    for (const name of this.views) put(buttons[name], "aria-pressed", String(name === view));
  }
}

const LEGENDS = {
  graph: ["Active", "Frozen", "Money", "Edge"],
  trial: ["Money", "Edge"],
  network: ["Cut", "CutEdge", "Flow"],
  bare: ["Cut", "CutEdge"],
  table: ["Best"],
};

export function drawLegend(legend, labels, view, frame) {
  const trial = frame.kind === "trial";
  const kind = trial && view === "graph" ? "trial" : view;
  const checked = frame.inPlay || trial ? "" : frame.invariant ? "invariant" : "broken";
  if (legend.dataset.shows === kind + checked) return;
  legend.dataset.shows = kind + checked;
  legend.replaceChildren(
    ...LEGENDS[kind].map((name) =>
      html("span", {}, html("i", { class: `key-${name.toLowerCase()}` }), labels[`legend${name}`]),
    ),
    html("span", { class: checked }, labels[checked] ?? ""),
  );
}
