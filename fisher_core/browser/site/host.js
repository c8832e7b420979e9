// What the desk needs of the page around it. Asks go to a ready answer, or to Python.

import { Notice } from "./notice.js";
import { Python } from "./python.js";
import { ReadyAnswers } from "./ready.js";

/** Milliseconds. */
const [PAINTED, UNANNOUNCED] = [200, 1000];

const GRADED = ["lessons", "practice"];

/** A change of the `look` keys while work goes on is no reason to give it up. */
function workOf({ page, address, draft, pastes, stopped, dialog, form, kept }, look) {
  const keys = Object.entries(address).filter(([key]) => !look.includes(key));
  return JSON.stringify([page, keys.sort(), draft, pastes, stopped, dialog, form, kept]);
}

export class SiteHost {
  /** `receive(part)` is the desk's. */
  constructor(site, receive) {
    Object.assign(this, { site, receive, ask: null, waiting: false, error: null });
    this.ready = new ReadyAnswers(site.ready, site.config);
    this.python = new Python(site.python, () => this.pythonChanged());
    this.notice = new Notice(site.labels, () => this.send(this.ask));
    window.addEventListener("online", () => this.python.state === "failed" && this.python.start());
  }

  isConnected() {
    return true;
  }

  /** No ask is ever lost, so none need be repeated. */
  isBusy() {
    return true;
  }

  scroller() {
    return document.querySelector("main");
  }

  asset(name) {
    return this.site.assets[name];
  }

  async send(ask) {
    const { python } = this;
    const { look } = this.site.config.keys;
    if (!python.job || workOf(python.job.ask, look) !== workOf(ask, look)) python.abandon();
    clearTimeout(this.timer);
    Object.assign(this, { ask, waiting: false, slow: false, error: null });
    const { path, whole } = this.ready.find(ask);
    const isNews = path !== this.lastPath && python.state !== "ready";
    this.lastPath = path;
    const parts = path && (whole || isNews) && (await this.ready.load(path, ask));
    if (ask !== this.ask) return;
    for (const part of parts || []) this.receive(part);
    if (parts && whole) {
      this.timer = setTimeout(() => this.prepare(ask), PAINTED);
    } else {
      this.waiting = true;
      this.timer = setTimeout(() => this.wait(), UNANNOUNCED);
      const fail = (error) => ask === this.ask && this.finish(error);
      python.queue({ ask, take: (part) => this.take(part), fail });
    }
    this.draw();
  }

  /** While the student reads, Python loads, and works out unseen what their answers will need. */
  prepare(ask) {
    if (this.python.state === "failed") return;
    const unseen = { ask: { ...ask, serial: -1 }, take: (part) => this.take(part), fail() {} };
    this.python.queue(GRADED.includes(ask.page) ? unseen : null);
  }

  /** For work that has told of no progress, such as the loading of a module. */
  wait() {
    this.slow = true;
    this.draw();
  }

  take(part) {
    const { ask, python, waiting } = this;
    // The latest ask may be waiting for this same work.
    const goesOn = part.kind === "progress" && waiting && !python.deadline;
    if (goesOn) {
      this.slow = false;
      clearTimeout(this.timer);
      this.receive({ ...part, serial: ask.serial });
      this.draw();
    } else if (part.serial === ask.serial) {
      if (part.kind === "end") this.finish(null);
      this.receive(part);
    }
  }

  finish(error) {
    Object.assign(this, { waiting: false, error });
    this.draw();
  }

  pythonChanged() {
    // Only now, so that the service worker takes its copies from the browser's cache.
    if (this.python.state === "starting") {
      navigator.serviceWorker?.register("offline.js").catch(() => {});
    }
    this.draw();
  }

  draw() {
    const { state, share, error } = this.python;
    document.body.dataset.python = state;
    document.body.toggleAttribute("data-waiting", this.waiting);
    const waitsFor = this.waiting && (state === "ready" ? this.slow && "working" : state);
    this.notice.show(this.error ? "broken" : waitsFor || null, share, this.error ?? error);
  }
}
