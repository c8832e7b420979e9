// The player: which step and view are shown, and what each control does.

import { Controls } from "./controls.js";
import { html, put } from "./dom.js";
import { Frames } from "./frames.js";
import { listenForKeys } from "./keys.js";
import { Side } from "./side.js";
import { Stage } from "./stage.js";
import { Task } from "./task.js";
import { Timeline } from "./timeline.js";

const SPEEDS = [0.5, 1, 2, 4, 16, 64];
const VIEWS = ["graph", "network", "table"];
const STEP_MILLISECONDS = 1800;
const NARROW = 720;

export class Player {
  /** Options: `onStep(step)`; `send(answer)`, for tasks; `fill`, to reach the window's foot. */
  constructor(parent, options = {}) {
    Object.assign(this, { options, step: 0, speed: 1, view: "graph", inner: null, timer: null });
    this.root = html("section", { class: "fisher-player themed" });
    parent.append(this.root);
    this.task = new Task(options.send, () => this.draw());
    this.life = new AbortController();
    const { signal } = this.life;
    listenForKeys(this, signal);
    this.watcher = new ResizeObserver(() => this.resize());
    this.watcher.observe(this.root);
    window.addEventListener("resize", () => this.resize(), { signal });
    this.root.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) this.present(false);
    });
  }

  destroy() {
    this.pause();
    this.life.abort();
    this.watcher.disconnect();
    this.root.remove();
  }

  load(run, step, views = VIEWS) {
    this.pause();
    Object.assign(this, { run, frames: new Frames(run), last: run.frames.length - 1, inner: null });
    this.steps = run.frames[0].kind !== "trial";
    if (!views.includes(this.view)) this.view = views[0];
    this.stage = new Stage(run, (side, k) => this.asking() && this.task.toggle(side, k));
    this.side = new Side(run);
    this.timeline = new Timeline(run, (to) => this.jump(to));
    this.controls = new Controls(run, this, views);
    this.column ??= html("div", { class: "column" });
    if (!this.column.isConnected) this.root.append(this.column);
    // The column stays in place, so that a field in it keeps the focus while the picture changes.
    for (const old of this.root.querySelectorAll(".stage, .side, .timeline, .controls"))
      old.remove();
    this.column.prepend(this.side.node);
    this.root.prepend(this.stage.node);
    if (this.steps) this.root.append(this.timeline.node);
    this.root.append(this.controls.node);
    this.root.classList.toggle("still", !this.steps);
    put(this.root, "aria-label", run.labels.player);
    put(this.root, "data-steps", run.frames.length);
    this.step = this.within(step);
    this.resize();
    this.options.onStep?.(this.step);
  }

  /** Put a task beside the picture in place of the race and the pseudocode. */
  ask(task) {
    this.root.classList.toggle("asking", Boolean(task));
    if (!task) this.task.node.remove();
    else if (!this.task.node.isConnected) this.column.append(this.task.node);
    if (task) this.task.show(task);
    this.draw();
  }

  asking() {
    return this.task.node.isConnected;
  }

  resize() {
    if (!this.run) return;
    this.narrow = this.root.clientWidth < NARROW;
    this.root.classList.toggle("narrow", this.narrow);
    if (this.options.fill) this.root.style.setProperty("--above", `${this.options.fill()}px`);
    if (this.steps) this.timeline.resize();
    this.draw();
  }

  within(step) {
    return Math.max(0, Math.min(Math.trunc(step) || 0, this.last));
  }

  /** How many inner steps this step has: 0 while they are still on their way. */
  innerCount() {
    return this.run.inner?.ofStep?.[this.step].length ?? 0;
  }

  draw(glide = false) {
    const { step, last, inner, run } = this;
    const inside = inner !== null;
    const frame = inside ? this.frames.inside(step, inner) : this.frames.at(step);
    const view = inside ? "network" : this.view;
    const { labels } = run;
    const within = `${labels.inner} ${step} · ${inner + 1} ${labels.of} ${this.innerCount()}`;
    this.root.style.setProperty("--glide", `${glide ? Math.min(700 / this.speed, 700) : 0}ms`);
    this.root.classList.toggle("inside", inside);
    const shape = this.narrow ? "narrow" : this.presenting ? "screen" : "wide";
    this.stage.draw(frame, view, shape, this.asking() ? this.task.picks : null);
    if (this.steps) this.timeline.draw(frame);
    const [atStart, atEnd] = [!inside && step === 0, !inside && step === last];
    const { speed, presenting } = this;
    const playing = this.timer !== null;
    this.root.classList.toggle("playing", playing);
    const shown = { step, last, playing, speed, view, inside, presenting, atStart, atEnd };
    this.controls.draw(shown, this.innerCount() > 0);
    this.side.draw(frame, inside ? within : frame.place);
    put(this.root, "data-step", step);
    put(this.root, "data-view", view);
    put(this.root, "data-inner", inner);
  }

  goTo(step) {
    const to = this.within(step);
    const glide = Math.abs(to - this.step) === 1 && this.inner === null;
    Object.assign(this, { step: to, inner: null });
    this.draw(glide);
    this.options.onStep?.(to);
  }

  jump(step) {
    this.pause();
    this.goTo(step);
  }

  /** One step on or back. Inside a step, going past either end returns to it. */
  move(by) {
    if (this.inner === null) return this.jump(this.step + by);
    const next = this.inner + by;
    this.inner = next >= 0 && next < this.innerCount() ? next : null;
    this.draw();
  }

  play() {
    const wait = STEP_MILLISECONDS / this.speed;
    clearTimeout(this.timer);
    this.timer = this.step + 1 < this.last ? setTimeout(() => this.play(), wait) : null;
    this.goTo(this.step + 1);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
  }

  changeSpeed(by, wrap = false) {
    const at = SPEEDS.indexOf(this.speed) + by;
    this.speed = SPEEDS[wrap ? at % SPEEDS.length : at] ?? this.speed;
    if (this.timer !== null) this.play();
  }

  present(on) {
    this.presenting = on;
    this.root.classList.toggle("presenting", on);
    // Where full screen is refused, as in some iframes, the player still covers the window.
    if (on) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.resize();
  }

  act(action) {
    if (action === "next" || action === "back") return this.move(action === "next" ? 1 : -1);
    if (action === "first" || action === "last")
      return this.jump(action === "last" ? this.last : 0);
    if (action === "phase")
      return this.jump(this.run.phaseEnds.find((k) => k > this.step) ?? this.last);
    if (action === "present") return this.present(!this.presenting);
    if (action === "play" && this.timer === null) {
      if (this.step === this.last) this.step = -1;
      return this.play();
    }
    if (action === "play" || action === "how") this.pause();
    if (action === "how" && this.innerCount()) this.inner = this.inner === null ? 0 : null;
    if (action === "speed") this.changeSpeed(1, true);
    if (action === "faster" || action === "slower") this.changeSpeed(action === "faster" ? 1 : -1);
    if (VIEWS.includes(action)) {
      this.view = action;
      return this.goTo(this.step);
    }
    if (action === "escape") {
      if (this.inner === null && this.presenting) this.present(false);
      this.inner = null;
      this.stage.spot = null;
    }
    this.draw();
  }
}
