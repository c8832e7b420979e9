// The player: which step and view are shown. actions.js says what each control does to it.

import { ACTIONS } from "./actions.js";
import { Controls } from "./controls.js";
import { clamp, classes, html, put, style } from "./dom.js";
import { Editor } from "./editor.js";
import { Frames } from "./frames.js";
import { listenForKeys, listenForSwipes } from "./keys.js";
import { FIRST_LOOK } from "./look.js";
import { Moment } from "./moment.js";
import { sentence } from "./numbers.js";
import { Sheet } from "./sheet.js";
import { Side } from "./side.js";
import { Stage } from "./stage.js";
import { Task } from "./task.js";
import { Timeline } from "./timeline.js";
import { offerExactValues } from "./tip.js";

const STEP_MILLISECONDS = 1800;
/** Steps that follow each other faster than this are not animated: no motion could be followed. */
const HURRY_MILLISECONDS = 250;
const NARROW = 720;
const FEW_ROWS = 7;

export class Player {
  /**
   * The host may have `moved(look)`, told of each change that the user makes; `lookInside(step)`,
   * which must lead to `addInside`; `send`, for tasks; `owner`, to let the market be edited; and
   * `fills`, for a player that reaches the window's foot less that many pixels. Its `extras` are
   * buttons of its own, to stand with the player's.
   *
   * A host that leads through more than this run has `intercept(action, step)`, which says whether
   * it took an action; `ends()`, whether there is no way back and no way on; and `veiled()`, whether
   * a question is still to come. If it is `framed`, full screen is its own, and a presenting player
   * only fills its parent.
   */
  constructor(parent, host = {}) {
    Object.assign(this, { host, look: { ...FIRST_LOOK }, timer: null, asked: false });
    this.interceptors = new Set(host.intercept ? [(...given) => host.intercept(...given)] : []);
    const choose = (side, k) => this.task.node.isConnected && this.task.choose(side, k);
    this.stage = new Stage(choose, () => this.draw());
    this.side = new Side();
    this.timeline = new Timeline((step) => step === this.look.step || this.act("scrub", step));
    this.task = new Task(host.send, this);
    this.guest = html("div", { class: "guest" });
    this.column = html("div", { class: "column" }, this.side.nodes, this.guest);
    this.news = html("p", { class: "news" });
    this.column.prepend(this.news);
    this.root = html("section", { class: classes("fisher-player", host.framed && "framed") });
    this.root.player = this;
    this.root.append(this.stage.node, this.column, this.timeline.node);
    this.editor = host.owner ? new Editor(this, host.owner) : null;
    this.parent = parent;
    this.life = new AbortController();
    const { signal } = this.life;
    listenForKeys(this, signal);
    listenForSwipes(this);
    offerExactValues();
    this.watcher = new ResizeObserver(() => this.resizeIfChanged());
    for (const node of [this.stage.holder, this.side.story, this.timeline.node]) {
      this.watcher.observe(node);
    }
    window.addEventListener("resize", () => this.resize(), { signal });
    document.fonts.addEventListener("loadingdone", () => this.resize(), { signal });
    // Esc always ends full screen, but in a field it means only that the edit is over.
    const leftFullScreen = () =>
      !document.fullscreenElement && !document.activeElement.dataset.cell && this.present(false);
    if (!host.framed) document.addEventListener("fullscreenchange", leftFullScreen, { signal });
  }

  destroy() {
    this.pause();
    this.life.abort();
    this.watcher.disconnect();
    this.root.remove();
  }

  /**
   * Show a run. A `draft` has the `cells` that were typed, if they are not its own, with their
   * `faults`. If no run of them is on its way, it says why it is `unanswered`, and none is drawn.
   */
  load(run, look = {}, draft = null) {
    if (run !== this.run) {
      this.pause();
      Object.assign(this, { run, frames: new Frames(run.frames), last: run.frames.length - 1 });
      this.inside = new Map(run.inside?.entries());
      this.steps = run.frames[0].kind !== "trial";
      this.side.load(run);
      this.timeline.load(run);
      this.controls ??= new Controls(run.labels, (action) => this.act(action), this.host.extras);
      if (!this.root.isConnected) this.parent.prepend(this.root);
      if (!this.controls.node.isConnected) this.root.append(this.controls.node);
      this.root.classList.toggle("still", !this.steps);
      this.root.classList.toggle(
        "many-rows",
        Math.max(run.goods.length, run.buyers.length) > FEW_ROWS,
      );
      put(this.root, "aria-label", run.labels.player);
      put(this.task.node, "data-meanwhile", run.labels.meanwhile);
      put(this.root, "data-steps", run.frames.length);
    }
    const cells = draft?.cells ?? run.cells;
    if (cells !== this.sheet?.cells || draft?.faults !== this.sheet.faults) {
      this.sheet = new Sheet(cells, run.labels, draft?.faults);
    }
    this.unanswered = draft?.unanswered;
    if (look.step !== undefined && look.step !== this.look.step) this.asked = false;
    Object.assign(this.look, look);
    this.look.step = this.within(this.look.step);
    this.arrange();
    this.draw();
  }

  /** Take cells of the same shape at once, but draw them only after what is already queued. */
  holdCells(cells) {
    this.sheet = new Sheet(cells, this.run.labels, this.sheet.faults);
    setTimeout(() => this.root.isConnected && this.draw());
  }

  /** Put a task beside the picture in place of the race and the pseudocode, or take it away. */
  ask(task) {
    this.root.classList.toggle("asking", Boolean(task));
    this.root.classList.toggle("reviewing", Boolean(task?.review.length));
    if (!task) this.task.node.remove();
    else if (!this.task.node.isConnected) this.column.append(this.task.node);
    if (task) this.task.show(task, this.look.fractions);
  }

  addInside(step, maxFlows) {
    if (this.inside.has(step)) return;
    this.inside.set(step, maxFlows);
    this.draw();
  }

  arrange() {
    const { root, host, look } = this;
    root.classList.toggle("presenting", look.presenting);
    this.narrow = root.clientWidth < NARROW && window.innerHeight > root.clientWidth * 0.75;
    root.classList.toggle("narrow", this.narrow);
    if (host.fills) style(root, "--outside", `${Math.round(host.fills())}px`);
  }

  resize() {
    if (!this.run) return;
    this.arrange();
    this.stage.resize();
    this.timeline.resize();
    this.draw();
  }

  resizeIfChanged() {
    const { room, holder } = this.stage;
    const restaged = room?.width !== holder.clientWidth || room?.height !== holder.clientHeight;
    if (restaged || this.timeline.isResized()) this.resize();
    else if (this.side.story.clientHeight !== this.side.fittedTo) this.side.fit();
  }

  within(step) {
    return clamp(0, Math.trunc(step) || 0, this.last);
  }

  /** The frames of the level that is open: the step's max-flows, or the parts of one of them. */
  level() {
    const { look } = this;
    const flows = look.inner === null ? null : this.inside.get(look.step);
    if (!flows) return null;
    look.inner = Math.min(look.inner, flows.frames.length - 1);
    const paths = flows.paths[look.inner];
    if (look.path !== null) look.path = paths.length ? Math.min(look.path, paths.length - 1) : null;
    const [key, sent] = look.path === null ? ["inner", flows.frames] : ["path", paths];
    return { key, frames: new Frames(sent), hasPaths: paths.length > 0 };
  }

  draw(glide = false) {
    const { look, run, root, last, asked, narrow, playing } = this;
    const { step, fractions } = look;
    if (!run.whole) Object.assign(look, { inner: null, path: null });
    const level = this.level();
    const waiting = look.inner !== null && !level;
    if (waiting) this.host.lookInside?.(step);
    const own = this.frames.at(step);
    const frame = level ? level.frames.at(look[level.key]) : own;
    const tasked = this.task.node.isConnected;
    if (tasked && this.task.fractions !== fractions) this.task.show(this.task.task, fractions);
    if (tasked && !run.whole && look.view === "network") look.view = "graph";
    const view = level ? "network" : look.view;
    const { unanswered } = this;
    const picks = tasked ? this.task.picks : null;
    // A room that may be asked is shown nothing of what comes next.
    const hasClass = look.presenting && this.guest.hasChildNodes();
    const veiled = look.askFirst || hasClass || Boolean(this.host.veiled?.());
    const manner = { fractions, concealed: asked, veiled, unanswered, picks };
    const moment = new Moment(run, frame, this.sheet, manner);
    const outer = level ? new Moment(run, own, this.sheet, manner) : moment;
    const flags = {
      inside: level,
      playing,
      veiled,
      coded: look.code && !tasked,
      glide,
      unanswered,
    };
    for (const [name, on] of Object.entries(flags)) root.classList.toggle(name, Boolean(on));
    if (glide) style(root, "--pace", `${Math.min(700 / look.speed, 700)}ms`);
    const drawStage = () => this.stage.draw(moment, outer, view, Boolean(this.editor));
    if (this.editor) this.editor.through(drawStage);
    else drawStage();
    if (this.steps) this.timeline.draw(own, fractions);
    const [atStart, atEnd] =
      this.host.ends?.() ?? [0, last].map((end) => !level && !asked && step === end);
    this.controls.draw(
      look,
      { last, level, whole: run.whole, playing, narrow, atStart, atEnd, waiting },
      {
        how: run.whole,
        paths: level?.hasPaths,
        network: run.whole || !tasked,
        askFirst: !tasked,
        code: !tasked && run.code.length,
      },
    );
    this.side.draw(this.words(frame, own, veiled), fractions);
    this.side.fit();
    put(root, "data-step", step);
    put(root, "data-view", view);
    put(root, "data-inner", level && look.inner);
    put(root, "data-path", level && look.path);
    root.dispatchEvent(new Event("fisher-drawn", { bubbles: true }));
  }

  /** What is said beside the picture. `own` is the frame of the run's own step. */
  words(frame, own, veiled) {
    const { labels } = this.run;
    const alone = { ...own, symbols: "", race: [], line: null };
    if (this.unanswered) {
      return { ...alone, place: "", tone: "bad", title: labels.unanswered, text: this.unanswered };
    }
    if (this.asked) return { ...alone, tone: "cut", title: labels.yourTurn, text: own.prompt };
    // What lost this race is often what wins the next.
    return veiled ? { ...frame, race: frame.race.filter((runner) => runner.wins) } : frame;
  }

  /** News of an edit, for a presenter, whose screen shows nothing but the player. */
  announce(text) {
    this.news.replaceChildren(...sentence(text ?? "", this.look.fractions));
  }

  /** The user has changed what is shown. */
  change(look, glide = false) {
    Object.assign(this.look, look);
    this.draw(glide);
    this.host.moved?.(this.look);
  }

  goTo(step) {
    const to = this.within(step);
    const hurried = performance.now() - this.steppedAt < HURRY_MILLISECONDS;
    const adjacent = Math.abs(to - this.look.step) === 1 && this.look.inner === null;
    const glide = adjacent && !hurried && !this.run.manyGoods; // whose steps show different nodes
    this.steppedAt = performance.now();
    this.asked = false;
    if (this.news.firstChild) this.announce(null);
    this.change({ step: to, inner: null, path: null }, glide);
  }

  jump(step) {
    this.pause();
    this.goTo(step);
  }

  /** Go to a step, and scroll to it where the picture is out of sight. */
  showStep(step) {
    this.jump(step);
    this.stage.node.scrollIntoView({ block: this.narrow ? "start" : "nearest" });
  }

  /** With Ask first, put the question that the next step answers. Returns whether it did. */
  pose() {
    const { look } = this;
    if (this.asked || !look.askFirst || !this.frames.at(look.step).prompt) return false;
    this.pause();
    this.asked = true;
    this.change({ inner: null, path: null });
    return true;
  }

  get playing() {
    return this.timer !== null;
  }

  play() {
    if (this.pose()) return;
    this.pause();
    if (this.look.step + 1 < this.last) this.playSoon();
    this.goTo(this.look.step + 1);
  }

  playSoon() {
    this.timer = setTimeout(() => this.play(), STEP_MILLISECONDS / this.look.speed);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
  }

  /** Pause, and show it. */
  halt() {
    if (!this.playing) return;
    this.pause();
    this.draw();
  }

  present(presenting) {
    if (presenting === this.look.presenting) return;
    this.look.presenting = presenting;
    if (!this.host.framed) useFullScreen(presenting);
    this.resize();
    this.host.moved?.(this.look);
  }

  /** As Ask first does, keep the cut and the coming edge out of the picture. */
  conceal(on) {
    this.pause();
    this.asked = on;
    this.draw();
  }

  /** Until `signal` aborts, `take(action, step)` hears of each action, and says whether it took it. */
  intercept(take, signal) {
    this.interceptors.add(take);
    signal?.addEventListener("abort", () => this.interceptors.delete(take));
  }

  /** The user has pressed a key or a button, swiped, or scrubbed to a `step`. The newest hears first. */
  act(action, step) {
    const taken = [...this.interceptors].reverse().some((take) => take(action, step));
    if (!taken) this.perform(action, step);
  }

  perform(action, step) {
    ACTIONS[action](this, step);
  }
}

/** Where full screen is refused, as in some iframes, the player still covers the window. */
function useFullScreen(on) {
  if (on) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}
