// The desk owns the visitor's place, tells Python of it, and shows the answers.
// There is one in a tab. answers/messages.py describes what passes, and host.js what it runs in.

import { loadPlotly } from "../charts/draw.js";
import { html } from "../player/dom.js";
import { OVERLAY, TYPING } from "../player/keys.js";
import { offerExactValues } from "../player/tip.js";
import { Bar } from "./bar.js";
import { Connection } from "./connection.js";
import { useHost } from "./host.js";
import { Page } from "./page.js";
import { Place } from "./place.js";
import { heldRuns, MainSeat } from "./seats.js";

export class Desk {
  /** `config` comes from answers/config.py. */
  constructor(config, host) {
    useHost(host);
    Object.assign(this, { config, host, reply: null, early: [] });
    // `extras` has a function for each further key of an ask.
    Object.assign(this, { inside: {}, dialog: null, form: null, extras: {} });
    this.place = new Place(Object.values(config.pages), config.keys);
    this.connection = new Connection(
      host,
      () => this.describe(),
      () => this.connectionChanged(),
    );
    this.page = new Page(this);
    this.node = html("div", { class: "fisher-desk" }, this.page.node);
    document.head.append(html("style", {}, config.css));
    window.addEventListener("popstate", (event) => this.followHistory(event), true);
    window.addEventListener("keydown", (event) => this.key(event), true);
    window.addEventListener("pagehide", () => this.main?.player?.editor.commit());
    document.addEventListener("click", ({ target }) => this.stopOrResume(target));
    offerExactValues();
  }

  mount(parent, { ask = true } = {}) {
    parent.append(this.node);
    this.draw();
    if (ask) this.connection.ask();
  }

  get main() {
    return this.page.views.find((view) => view instanceof MainSeat);
  }

  describe() {
    const { inside, dialog, form, chart } = this;
    const extras = Object.entries(this.extras).map(([name, get]) => [name, get()]);
    const own = { inside, dialog, form, chart, have: [...heldRuns.keys()] };
    return { ...this.place.describe(), ...own, ...Object.fromEntries(extras) };
  }

  draw() {
    const { config, place } = this;
    const { page } = place.address;
    if (page !== this.drawnPage) {
      this.page.keepOnly([]);
      this.bar?.node.remove();
      this.bar = new Bar({ ...config, page, tools: config.tools[page] ?? [] }, this);
      this.node.prepend(this.bar.node);
      this.drawnPage = page;
      // It loads while Python works. A failure is the first chart's to report.
      if (page === "compare") loadPlotly(this.host.asset("plotly.min.js")).catch(() => null);
      const [title] = Object.entries(config.pages).find(([, path]) => path === page);
      document.title = `${title} · ${config.labels.name}`;
    }
    const height = this.bar.node.offsetHeight;
    this.bar.draw(this.reply);
    if (this.bar.node.offsetHeight === height) return;
    for (const view of this.page.views) view.player?.resize();
  }

  refresh() {
    this.draw();
    for (const view of this.page.views) view.refresh?.();
  }

  connectionChanged() {
    const { draft } = this.place.entry;
    if (draft && this.connection.offline) this.main?.showCells(draft.cells);
    this.refresh();
  }

  /** The place has changed. */
  changed() {
    // The views of a page that was left must have no say in the ask.
    if (this.place.address.page !== this.drawnPage) this.draw();
    this.connection.ask();
    this.refresh();
  }

  /** A part of an answer. Only those of the latest ask count, once its reply has come. */
  receive(part) {
    const { connection } = this;
    if (part.kind === "reply") this.receiveReply(part);
    else if (!connection.isCurrent(part)) {
      this.early = [...this.early.filter(({ serial }) => serial === part.serial), part];
    } else if (part.kind === "orders") this.carryOut(...part.orders);
    else if (part.kind === "end") {
      this.hasEnded = true; // a report of progress may have been overtaken on its way
      this.page.keepOnly(part.shown);
    } else if (part.kind !== "progress") this.page.show(part);
    else if (!this.hasEnded) this.page.showProgress(part);
  }

  receiveReply(reply) {
    const { connection, place } = this;
    if (connection.serial === null && reply.guess) {
      const query = (keys) => new URLSearchParams(Object.entries(keys).sort()).toString();
      const more = place.entry.draft || place.entry.before;
      if (more || query(place.address.keys) !== query(reply.guess)) connection.ask();
      else connection.serial = 0;
    }
    if (reply.serial !== connection.serial) return;
    connection.answered = true;
    this.hasEnded = false;
    // A reply that was made when a site was built has not read the draft.
    const draft = !reply.ready && place.entry.draft;
    this.reply = reply;
    if (draft && !reply.fault) place.adopt(reply.query);
    else if (draft && reply.cells) {
      place.setEntry({ ...place.entry, draft: { ...draft, cells: reply.cells }, pastes: [] });
    }
    place.keepLarge(reply.query.large, reply.large);
    if (draft && reply.cells) this.main?.showCells(reply.cells);
    this.draw();
    for (const part of this.early.splice(0)) this.receive(part);
  }

  carryOut(...orders) {
    const { place } = this;
    this.form = null;
    for (const { keep, value, lasting, changes, page, large, edit, note } of orders) {
      if (keep) place.keep(keep, value, lasting);
      if (!changes) continue;
      this.dropDialog();
      const hasMarket = note !== undefined;
      if (edit && hasMarket) {
        const [before, atEnd] = [this.main?.player?.run.prices, this.main?.isAtEnd()];
        place.edit({ draft: undefined, pastes: [], before, atEnd }, changes.algorithm);
        place.change(changes);
      } else if (hasMarket || page !== undefined || "lesson" in changes) {
        this.visit(page ?? place.address.page, changes);
        if (note) place.setEntry({ note });
      } else place.change(changes);
      place.keepLarge(changes.large, large);
    }
    this.changed();
  }

  handIn(name, values) {
    this.form = { name, values };
    this.lastForm = name;
    this.connection.ask();
  }

  visit(page, changes) {
    this.place.visit(page, changes);
    this.startAfresh();
  }

  startAfresh() {
    this.inside = {};
    this.dropDialog();
    this.main?.player?.halt();
    this.host.scroller().scrollTo({ top: 0 });
  }

  followHistory(event) {
    if (!event.isTrusted) return;
    event.stopImmediatePropagation(); // or Streamlit would run the page for its own, stale, address
    this.place.followHistory();
    this.startAfresh();
    this.changed();
  }

  turnTo(page) {
    const here = page === this.place.address.page;
    if (here && !this.place.address.keys.lesson) return;
    this.visit(page, here ? { lesson: null } : {});
    this.changed();
  }

  choose(example) {
    this.place.choose(example);
    this.startAfresh();
    this.changed();
  }

  useAlgorithm(algorithm) {
    const { place, main } = this;
    if (algorithm === (place.address.keys.algorithm ?? this.reply?.algorithm)) return;
    main?.player?.halt();
    place.change({ algorithm, step: null, inner: null, path: null });
    this.changed();
  }

  useMode(mode) {
    if (mode === (this.place.address.keys.mode ?? "predict")) return;
    this.visit(this.place.address.page, { mode });
    this.changed();
  }

  useFractions(on) {
    if (on === (this.place.address.keys.numbers === "fractions")) return;
    this.place.change({ numbers: on ? "fractions" : null });
    this.changed();
  }

  dismissNote() {
    this.place.setEntry({ ...this.place.entry, note: undefined });
    this.draw();
  }

  retrace(way) {
    const restored = this.place.retrace(way, this.main?.isAtEnd());
    if (!restored) return;
    this.changed();
    this.main?.showEarlier(restored);
  }

  /** The main player has moved. Python hears of it only if something on the page follows it. */
  looked(keys) {
    const { address } = this.place;
    const restyled = keys.numbers !== (address.keys.numbers ?? null);
    this.place.change(keys);
    if (restyled) this.draw();
    if (!address.keys.tab) return;
    const { views } = this.page;
    for (const view of views) view.refresh?.();
    if (restyled || views.some(({ data }) => data.followsStep)) this.connection.askSoon();
  }

  goToStep(step) {
    this.carryOut({ changes: { step, inner: null, path: null } });
  }

  lookInside(key, step) {
    if (this.inside[key] === step) return;
    this.inside = { ...this.inside, [key]: step };
    this.connection.ask();
  }

  gotInside(key, step) {
    if (this.inside[key] === step) delete this.inside[key];
  }

  move(name, move, anew) {
    this.place.addMove(name, move, anew);
    this.connection.ask();
  }

  stopOrResume(target) {
    const { stop, resume } = target.closest?.("[data-stop], [data-resume]")?.dataset ?? {};
    if (!stop && !resume) return;
    this.place.setStopped(stop ?? resume, Boolean(stop));
    this.connection.ask();
  }

  /** The dialog "chart" is told the description of its chart. */
  openDialog(name, chart) {
    this.main?.player?.halt();
    this.host.dialogOpened?.();
    Object.assign(this, { dialog: name, chart, form: null });
    this.connection.ask();
  }

  closeDialog() {
    this.dropDialog();
    this.connection.ask();
  }

  dropDialog() {
    Object.assign(this, { dialog: null, form: null });
    this.page.remove((id) => id.startsWith("dialog "));
  }

  key(event) {
    const { target, shiftKey } = event;
    const letter = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if (!["z", "y"].includes(letter) || !this.main || document.querySelector(OVERLAY)) return;
    if (!target.dataset?.cell && target.matches?.(TYPING)) return;
    event.preventDefault();
    if (target.dataset?.cell && target.value !== target.defaultValue) {
      target.value = target.defaultValue;
      target.select();
    } else this.retrace(letter === "y" || shiftKey ? "redo" : "undo");
  }
}
