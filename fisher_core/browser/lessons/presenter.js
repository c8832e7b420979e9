// A lesson as scenes that fill the screen. Next and Back go through every beat of every scene.

import { loadPlotly } from "../charts/draw.js";
import { classTakesNext } from "../classroom/hook.js";
import { button, clamp, filled, html, put, style, write } from "../player/dom.js";
import { listenForKeys, listenForSwipes } from "../player/keys.js";
import { Menu } from "../player/menu.js";
import { isAt } from "./book.js";
import { Figure } from "./figure.js";
import { Question } from "./question.js";
import { LecturePlayer } from "./stage.js";

/** Text is set in the first of these sizes at which it fits. */
const SIZES = [1.25, 1.12, 1, 0.93, 0.86, 0.75, 0.65];

/** Times the smallest text. A chart's ticks are a little smaller than its own size. */
const CHART_TEXT = 1.15;

export class Presenter {
  constructor(course) {
    const { labels } = course.data;
    Object.assign(this, { course, labels, life: new AbortController() });
    this.heading = html("h2");
    this.subject = html("p", { class: "subject" });
    this.trouble = html("p", { class: "problem" });
    this.text = html("div", { class: "prose" });
    this.body = html("div", { class: "body", tabindex: -1 }, this.text);
    const header = html(
      "header",
      { "aria-live": "polite" },
      this.heading,
      this.subject,
      this.trouble,
    );
    this.node = html("section", { class: "fisher-lecture" }, header, this.body, this.bar());
    const { signal } = this.life;
    const listener = { root: this.node, steps: true, act: (action) => this.act(action) };
    listenForKeys(listener, signal);
    listenForSwipes(listener);
    window.addEventListener("resize", () => this.fit(), { signal });
    // Esc always ends full screen, but in a field it means only that the edit is over.
    const leftFullScreen = () =>
      !document.fullscreenElement &&
      !document.activeElement.dataset.cell &&
      course.stopPresenting();
    document.addEventListener("fullscreenchange", leftFullScreen, { signal });
  }

  bar() {
    const { labels } = this;
    const make = (action, about = {}) =>
      button({ "data-does": action, onclick: () => this.act(action), ...about }, labels[action]);
    this.buttons = {
      back: make("back"),
      next: make("next", { class: "primary" }),
      resume: make("resume"),
      leave: make("leave"),
    };
    this.list = new Menu({ title: labels.scenes });
    this.list.panel.classList.add("scenes");
    this.list.panel.addEventListener("toggle", ({ newState }) => {
      if (newState === "open") this.list.panel.querySelector("[aria-current]")?.focus();
    });
    this.dots = html("span", { class: "beats" });
    const { back, next, resume, leave } = this.buttons;
    return html(
      "footer",
      { class: "fisher-bar" },
      back,
      next,
      this.list.nodes,
      this.dots,
      resume,
      leave,
    );
  }

  get scene() {
    return this.book.scenes[this.index];
  }

  get part() {
    return this.book.parts[this.scene.part] ?? {};
  }

  /** Show the scene that the address names: "7", "7.2" for its second beat, or "last". */
  follow() {
    const { book, host, data } = this.course;
    const asked = host.keys().scene ?? "";
    const [scene, beat] = asked === "last" ? [Infinity, Infinity] : asked.split(".").map(Number);
    const isNew = data.source !== this.source;
    if (book !== this.book) this.listScenes(book);
    // Ahead of time, so that no scene waits for it. If this fails, the chart itself tries again.
    if (book.parts.some(({ spec }) => spec)) loadPlotly(host.plotly).catch(() => {});
    Object.assign(this, { book, source: data.source, awaited: false });
    if (isNew) this.index = null;
    this.goTo((Math.trunc(scene) || 1) - 1, (beat || 1) - 1, true);
    if (data.detour) this.stage?.receive(data.detour);
  }

  listScenes({ scenes }) {
    const jump = (k) => {
      this.list.close();
      this.goTo(k, 0);
      this.body.focus();
    };
    const entries = scenes.map(({ name }, k) =>
      button({ onclick: () => jump(k) }, `${k + 1}. ${name}`),
    );
    this.list.panel.replaceChildren(...entries);
  }

  /** An answer from Python `keeps` a detour, and whatever the teacher has opened in the player. */
  goTo(index, beat, keeps = false) {
    const before = [this.index, this.beat, this.shownBook];
    this.index = clamp(0, index, this.book.scenes.length - 1);
    this.beat = clamp(0, beat, this.scene.beats - 1);
    this.shownBook = this.book;
    const isSame = this.index === before[0] && this.beat === before[1];
    const wasDetour = Boolean(this.stage?.detour);
    if (keeps && isSame && (wasDetour || this.book === before[2])) return this.takeInside();
    const isNewScene = this.index !== before[0] || this.book !== before[2] || wasDetour;
    this.stage?.endDetour();
    if (isNewScene) this.build();
    this.draw();
    if (this.part.player) this.stage.show(this.part, this.beat, isNewScene);
    if (isNewScene) this.fit();
    else if (this.figure) this.figure.draw(this.beat);
    if (isNewScene) this.question?.pose();
  }

  takeInside() {
    const { player } = this.stage ?? {};
    for (const [step, flows] of player?.run?.inside ?? []) player.addInside(step, flows);
  }

  build() {
    const { scene, part, course } = this;
    this.question?.destroy();
    this.heading.innerHTML = scene.heading;
    this.text.innerHTML = scene.html;
    if (part.player) this.stage ??= new LecturePlayer(this);
    else {
      this.stage?.destroy();
      this.stage = null;
    }
    this.figure = part.spec || part.frames ? new Figure(part, course.host.plotly) : null;
    this.question = part.key ? new Question(part, course.fractions, () => this.classMoved()) : null;
    const picture = this.stage?.node ?? this.figure?.node;
    const nodes = [this.text, picture, this.question?.node, this.question?.seat];
    this.body.replaceChildren(...nodes.filter(Boolean));
    this.body.scrollTop = 0;
  }

  classMoved() {
    const { stage } = this.question ?? {};
    if (stage && !this.stage?.detour) this.goTo(this.index, stage === "answer" ? 1 : 0);
    this.draw();
    this.fit();
  }

  draw() {
    const { node, scene, part, index, beat, labels, course, buttons } = this;
    const [number, all] = [index + 1, this.book.scenes.length];
    const detour = Boolean(this.stage?.detour);
    const kind = scene.opening ? "opening" : part.key ? "question" : (part.kind ?? "text");
    put(node, "data-kind", detour ? "player" : kind);
    put(node, "data-scene", number);
    put(node, "data-beat", beat + 1);
    put(node, "aria-label", filled(labels.scene, { number, all }));
    node.classList.toggle("with-picture", Boolean(part.player || this.figure));
    node.classList.toggle("with-class", Boolean(this.question?.stage) && !detour);
    const subject = part.player?.subject ?? part.subject ?? "";
    write(this.subject, detour ? `${subject} (${labels.edited})` : subject);
    this.question?.draw(beat > 0);
    this.drawTrouble();
    write(this.list.button, filled(labels.scene, { number, all }));
    for (const [k, entry] of [...this.list.panel.children].entries()) {
      put(entry, "aria-current", k === index && "step");
    }
    style(this.dots, "--share", (beat + 1) / scene.beats);
    put(this.dots, "data-idle", (scene.beats === 1 || detour) && "");
    put(buttons.resume, "hidden", !detour && "");
    const atStart = !index && !beat && !course.neighbour(-1);
    const atEnd = number === all && beat === scene.beats - 1 && !course.neighbour(1);
    put(buttons.back, "aria-disabled", atStart && !detour && "true");
    put(buttons.next, "aria-disabled", atEnd && !detour && "true");
    course.host.change({ scene: beat ? `${number}.${beat + 1}` : number });
  }

  /** A lost connection matters only to an edit, and to the way into another lesson. */
  drawTrouble() {
    const waits = this.awaited || this.stage?.detour;
    write(this.trouble, (waits && this.course.host.trouble?.()) || "");
  }

  fit() {
    const { body, figure, node } = this;
    figure?.describe(this.beat);
    figure?.picture.style.removeProperty("min-height"); // that of a chart's last size
    for (const size of SIZES.filter((one) => one <= 1 || !node.matches(".with-picture"))) {
      style(node, "--fit", size);
      if (body.scrollHeight <= body.clientHeight + 1 && body.scrollWidth <= body.clientWidth + 1)
        break;
    }
    const fontSize = Number.parseFloat(getComputedStyle(this.subject).fontSize) * CHART_TEXT;
    figure?.draw(this.beat, { fontSize, height: figure.picture.clientHeight });
  }

  /** The player was moved by its own controls. */
  moved(look) {
    const { course, part } = this;
    course.host.change({ ask: look.askFirst ? 1 : null });
    course.useFractions(look.fractions);
    const beat =
      part.key || this.stage.detour ? -1 : part.player.stops.findIndex((stop) => isAt(look, stop));
    if (beat < 0 || beat === this.beat) return;
    this.beat = beat;
    this.draw();
  }

  act(action) {
    if (!this.take(action)) this.stage?.player.perform(action);
  }

  /** Whether the lecture, and not its player, has this action. */
  take(action) {
    const { stage, part, index, beat } = this;
    const isAside = stage && (stage.detour || stage.isDeeperThan(part.player.stops[0]));
    const actions = {
      next: () => (isAside ? this.moveAside(1) : this.next()),
      back: () => (isAside ? this.moveAside(-1) : this.back()),
      play: () => this.take("next"),
      phase: () => this.turn(1),
      first: () => this.goTo(0, 0),
      last: () => this.goTo(this.book.scenes.length - 1, 0),
      resume: () => this.goTo(index, beat),
      escape: () => (isAside ? this.goTo(index, beat) : this.course.stopPresenting()),
      leave: () => this.course.stopPresenting(),
    };
    if (!this.awaited || action === "leave" || action === "escape") actions[action]?.();
    return action in actions;
  }

  /** In a detour, or in a max-flow that the teacher opened. Past its end the lecture goes on. */
  moveAside(by) {
    const { player } = this.stage;
    const atEnd = player.look.inner === null && player.look.step === player.last;
    if (by > 0 && (atEnd || player.unanswered)) this.goTo(this.index, this.beat);
    else player.perform(by > 0 ? "next" : "back");
  }

  next() {
    const { index, beat, scene, part, stage } = this;
    if (this.question && classTakesNext()) return;
    if (beat + 1 === scene.beats) return this.turn(1);
    const isStep = part.kind === "player" && part.player.stops[beat].inner === null;
    if (!(isStep && stage.player.pose())) this.goTo(index, beat + 1);
  }

  back() {
    if (this.stage?.player.asked) this.stage.player.perform("back");
    else if (this.beat && !this.question?.stage) this.goTo(this.index, this.beat - 1);
    else this.turn(-1);
  }

  /** To the next scene's first beat or the last beat of the one before, in another lesson if need be. */
  turn(by) {
    const { index, course } = this;
    const lesson = course.neighbour(by);
    if (this.book.scenes[index + by]) this.goTo(index + by, by < 0 ? Infinity : 0);
    else if (lesson) {
      this.awaited = true;
      course.host.open(lesson.name, { present: 1, scene: by < 0 ? "last" : 1 });
    }
  }

  destroy() {
    this.life.abort();
    this.question?.destroy();
    this.stage?.destroy();
    this.node.remove();
  }
}
