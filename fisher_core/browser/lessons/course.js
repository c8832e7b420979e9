// The Lessons page: the list, a lesson to read, or that lesson as a lecture. The app, the static
// site and an exported page all show it through this one class.

import { html } from "../player/dom.js";
import { bookOf, heldBooks, save } from "./book.js";
import { listing } from "./listing.js";
import { Outline } from "./outline.js";
import { Presenter } from "./presenter.js";
import { Progress } from "./progress.js";
import { lessonBar, Reading } from "./reading.js";

export class Course {
  /**
   * The host has the address: `keys()`, `change(keys)`, `href(lesson)` and `open(lesson, keys)`; the
   * storage: `kept()` and `keep(name, value, lasting)`; and the way to Python: `ask()`, which sends
   * `wanted()` along, `move(name, move, anew)`, and `trouble()`, which says why no answer comes. With
   * no Python and no other lesson it is `alone`.
   */
  constructor(parent, host) {
    Object.assign(this, { host, progress: new Progress(host), wants: {}, tasks: {} });
    this.top = html("div", { class: "top" });
    this.problem = html("p", { class: "problem", role: "alert" });
    this.node = html("div", { class: "fisher-lessons" }, this.top, this.problem);
    parent.append(this.node);
  }

  get fractions() {
    return this.host.keys().numbers === "fractions";
  }

  /** The lesson on show, as its progress is kept. */
  get entry() {
    const questions = this.book.parts.map(({ key }) => key).filter(Boolean);
    return { name: this.data.lesson, questions };
  }

  wanted() {
    return { ...this.wants, have: [...heldBooks.keys()] };
  }

  want(name, value) {
    this.wants[name] = value;
    this.host.ask();
  }

  /** What answers/lessons/showing.py sent. */
  async show(data) {
    this.latest = data;
    const book = data.name && (await bookOf(data));
    if (data !== this.latest) return;
    if (data.name && !book) return this.host.ask();
    if (data.lesson !== this.data?.lesson) this.wants = {};
    if (data.source !== this.data?.source) this.stopReading();
    const isNew = data.lesson !== this.data?.lesson || book !== this.book;
    Object.assign(this, { data, book, tasks: data.tasks ?? {} });
    for (const [key, task] of Object.entries(this.tasks)) {
      if (task.closed) this.progress.add(this.entry, key);
    }
    this.takeWanted();
    this.drawTop(isNew);
    this.draw();
    const action = this.whenCurrent;
    this.whenCurrent = null;
    if (action) this.soon(action);
  }

  takeWanted() {
    const { inside, export: file } = this.data;
    if (inside?.flows) this.book.runs[inside.run].inside.set(inside.step, JSON.parse(inside.flows));
    if (inside?.step === this.wants.inside?.step) delete this.wants.inside;
    if (!file || file.id !== this.wants.export?.id) return;
    delete this.wants.export;
    const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
    if (file.base64) save(file.name, file.type, bytes(file.base64));
  }

  drawTop(isNew) {
    const { data, top } = this;
    this.problem.replaceChildren(data.problem ?? "");
    if (!data.outline || this.outline?.isStale) {
      this.outline?.node.remove();
      this.outline = null;
    }
    if (!data.exports) return top.replaceChildren(listing(this));
    // A bar that is drawn again would lose a click that is on its way, or close its menu.
    const bar = JSON.stringify([data.lesson, Boolean(this.book), Boolean(data.file)]);
    if (bar !== top.firstChild?.source || (isNew && !data.outline)) {
      top.replaceChildren(Object.assign(lessonBar(this), { source: bar }));
    }
    if (data.outline && !this.outline) {
      this.outline = new Outline(this);
      top.after(this.outline.node);
    }
  }

  /** Follow the address, which says whether the lesson is read or presented. */
  draw() {
    const presents = Boolean(this.book) && this.host.keys().present === "1";
    this.node.classList.toggle("presenting", presents);
    if (presents) {
      this.stopReading();
      this.presenter ??= new Presenter(this);
      if (!this.presenter.node.isConnected) this.node.append(this.presenter.node);
      return this.presenter.follow();
    }
    const near = this.presenter?.scene.start;
    this.presenter?.destroy();
    this.presenter = null;
    if (!this.book) return this.stopReading();
    this.reading ??= new Reading(this);
    if (!this.reading.node.isConnected) this.node.append(this.reading.node);
    this.reading.draw();
    if (near && !this.outline) this.reading.boxes[near]?.scrollIntoView();
  }

  stopReading() {
    this.reading?.destroy();
    this.reading = null;
  }

  destroy() {
    this.latest = null;
    this.stopReading();
    this.presenter?.destroy();
    this.node.remove();
  }

  /** Whether the teacher has changed the lecture since Python read it. */
  get isBehind() {
    const { outline } = this.data;
    return Boolean(outline) && (this.host.kept()[outline.keep] ?? "") !== outline.read;
  }

  /** Do it once Python has read the teacher's latest change. */
  soon(action) {
    if (this.isBehind) this.whenCurrent = action;
    else action();
  }

  present() {
    // Where full screen is refused, as in some iframes, the lecture still covers the window.
    document.documentElement.requestFullscreen?.().catch(() => {});
    this.soon(() => {
      this.host.change({ present: 1, ...(this.outline && { scene: null }) });
      this.draw();
    });
  }

  stopPresenting() {
    this.host.change({ present: null });
    if (document.fullscreenElement) document.exitFullscreen();
    this.draw();
  }

  /** The lesson before or after this one in the course. */
  neighbour(by) {
    const { lessons } = this.data.course;
    const place = lessons.findIndex(({ name }) => name === this.data.lesson);
    return place < 0 ? undefined : lessons[place + by];
  }

  /** To a lesson, or with null, to the list. */
  link(lesson, attributes, ...content) {
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.host.open(lesson);
    };
    return html("a", { ...attributes, href: this.host.href(lesson), onclick }, ...content);
  }

  answered() {
    return this.progress.answered(this.entry);
  }

  settle(key) {
    this.progress.add(this.entry, key);
    this.reading.draw();
  }

  forget() {
    this.progress.forget();
    this.drawTop();
  }

  taskOf({ key, open, solved }) {
    return this.tasks[key] ?? (this.answered().includes(key) ? solved : open);
  }

  /** With no Python to judge it, a prediction can only be shown, and hidden again. */
  move(part, move, anew) {
    if (!this.host.alone) return this.host.move(part.name, move, anew);
    this.tasks[part.key] = anew ? part.open : part.solved;
    this.settle(part.key);
  }

  lookInside(run, step) {
    const { inside } = this.wants;
    if (inside?.run !== run || inside.step !== step) this.want("inside", { run, step });
  }

  useFractions(on) {
    if (on === this.fractions) return;
    this.host.change({ numbers: on ? "fractions" : null });
    this.host.ask();
  }

  download(kind) {
    const saveFile = () => save(this.data.file.name, "text/markdown", this.data.file.text);
    if (kind === "file") this.soon(saveFile);
    else this.want("export", { kind, id: Math.random() });
  }

  adopt() {
    const { keep, text, lesson } = this.data.adopt;
    this.host.keep(keep, text, true);
    this.host.open(lesson);
  }
}
