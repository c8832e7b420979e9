// The desk owns the visitor's place, tells the server of it, and shows the server's answers.
// There is one in a tab, and it outlives Streamlit's pages and sessions.

import { html } from "../player/dom.js";
import { OVERLAY, TYPING } from "../player/keys.js";
import { offerExactValues } from "../player/tip.js";
import { Bar } from "./bar.js";
import { closeDialog, followPath, followTheme, openDialog, scroller } from "./host.js";
import { Line } from "./line.js";
import { Place } from "./place.js";
import { heldRuns, MainSeat, Seat } from "./seats.js";

const MOST_DONE = 40;

class Desk {
  constructor({ pages, css }) {
    this.place = new Place(Object.values(pages));
    this.line = new Line(
      () => this.describe(),
      () => this.lineChanged(),
    );
    Object.assign(this, { seats: new Set(), inside: {}, done: [] });
    Object.assign(this, { dialog: null, reply: null });
    document.head.append(html("style", {}, css));
    window.addEventListener("popstate", (event) => this.followHistory(event), true);
    window.addEventListener("keydown", (event) => this.key(event), true);
    window.addEventListener("pagehide", () => this.main?.player?.editor.commit());
    document.addEventListener("click", ({ target }) => this.stopOrResume(target));
    // Streamlit also takes a dialog away for a moment in a full run, which is no wish to close it.
    for (const type of ["pointerdown", "click", "keydown"]) {
      const note = ({ target, key }) => {
        const inside = openDialog()?.contains(target) && !target.closest('[aria-label="Close"]');
        this.leaving = key ? key === "Escape" : !inside;
      };
      window.addEventListener(type, note, true);
    }
    new MutationObserver(() => this.watchDialog()).observe(document.body, { childList: true });
    offerExactValues();
  }

  /** Streamlit has drawn a page, and `send` reaches its script. */
  mount(parent, furniture, send) {
    followTheme(parent);
    // An ask of the page that is being left would make Streamlit return to it.
    this.line.send = (ask) => (ask.page === furniture.page ? send(ask) : followPath());
    if (parent.contains(this.bar?.node) && furniture.page === this.furniture.page) return;
    const isFirst = !this.bar;
    this.bar?.node.remove();
    Object.assign(this, { furniture, bar: new Bar(furniture, this) });
    parent.append(this.bar.node);
    this.draw();
    if (!isFirst || furniture.page || this.place.address.page) this.line.ask();
  }

  get main() {
    return [...this.seats].find((seat) => seat instanceof MainSeat);
  }

  describe() {
    const { inside, done, dialog } = this;
    const have = [...heldRuns.keys()];
    return { ...this.place.describe(), inside, done, dialog, have };
  }

  draw() {
    const { node } = this.bar;
    const height = node.offsetHeight;
    this.bar.draw(this.reply);
    if (node.offsetHeight !== height) for (const seat of this.seats) seat.player?.resize();
  }

  lineChanged() {
    const { draft } = this.place.entry;
    if (draft && this.line.offline) this.main?.showCells(draft.cells);
    this.draw();
  }

  /** The place has changed. */
  changed() {
    this.line.ask();
    this.draw();
  }

  /** What a part of the page was sent. */
  receive(data) {
    const { line, place } = this;
    if (this.obey(data.orders ?? [])) return;
    const unasked = line.serial === null;
    if (data.unasked && (unasked || line.answered)) line.ask();
    if (data.kind !== "reply") return;
    if (unasked && data.serial === 0) {
      const more = place.entry.draft || place.entry.before || place.isTeaching();
      const query = (keys) => new URLSearchParams(Object.entries(keys).sort()).toString();
      if (more || query(place.address.keys) !== query(data.address)) line.ask();
      else line.serial = 0;
    }
    if (data.serial !== line.serial) return;
    line.answered = true;
    this.accept(data);
    for (const seat of this.seats) seat.settle();
  }

  accept(reply) {
    const { place } = this;
    const { draft } = place.entry;
    this.reply = reply;
    if (draft && !reply.fault) place.adopt(reply.query);
    else if (draft && reply.cells) {
      place.setEntry({ ...place.entry, draft: { ...draft, cells: reply.cells }, pastes: [] });
    }
    place.keepLarge(reply.query.large, reply.large);
    if (draft && reply.cells) this.main?.showCells(reply.cells);
    this.draw();
  }

  /** Carry out what was chosen in Streamlit's widgets. Returns whether any of it was new. */
  obey(orders) {
    const { place } = this;
    const fresh = orders.filter(({ id }) => !this.done.includes(id));
    for (const { id, keep, value, lasting, changes, page, large, edit, note } of fresh) {
      this.done = [...this.done, id].slice(-MOST_DONE);
      if (keep) place.keep(keep, value, lasting);
      if (!changes) continue;
      this.dialog = null;
      const hasMarket = note !== undefined;
      if (edit && hasMarket) {
        const before = this.main?.player?.run.prices;
        place.edit({ draft: undefined, pastes: [], before }, changes.algorithm);
        place.address.change(changes);
      } else if (hasMarket || page !== undefined || "lesson" in changes) {
        this.visit(page ?? place.address.page, changes);
        if (note) place.setEntry({ note });
      } else place.address.change(changes);
      place.keepLarge(changes.large, large);
    }
    if (fresh.length) this.changed();
    return fresh.length > 0;
  }

  visit(page, changes) {
    this.place.visit(page, changes);
    this.startAfresh();
  }

  startAfresh() {
    Object.assign(this, { inside: {}, dialog: null });
    this.main?.player?.halt();
    scroller()?.scrollTo({ top: 0 });
  }

  followHistory(event) {
    if (!event.isTrusted) return;
    this.place.followHistory();
    this.startAfresh();
    if (this.furniture.page !== this.place.address.page) return;
    event.stopImmediatePropagation(); // or Streamlit would run the page for its own, stale, address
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
    place.address.change({ algorithm, step: null, inner: null, path: null });
    this.changed();
  }

  useMode(mode) {
    if (mode === (this.place.address.keys.mode ?? "predict")) return;
    this.visit(this.place.address.page, { mode });
    this.changed();
  }

  useFractions(on) {
    if (on === (this.place.address.keys.numbers === "fractions")) return;
    this.place.address.change({ numbers: on ? "fractions" : null });
    this.changed();
  }

  dismissNote() {
    this.place.setEntry({ ...this.place.entry, note: undefined });
    this.draw();
  }

  retrace(way) {
    const restored = this.place.retrace(way);
    if (!restored) return;
    this.changed();
    this.main?.showEarlier(restored);
  }

  /** The main player has moved. The server hears of it only if something of its own follows it. */
  looked(keys) {
    const { address } = this.place;
    const restyled = keys.numbers !== (address.keys.numbers ?? null);
    address.change(keys);
    if (restyled) this.draw();
    if (address.keys.tab) this.line.askSoon();
  }

  lookInside(key, step) {
    if (this.inside[key] === step) return;
    this.inside = { ...this.inside, [key]: step };
    this.line.ask();
  }

  gotInside(key, step) {
    if (this.inside[key] === step) delete this.inside[key];
  }

  move(name, move, anew) {
    this.place.addMove(name, move, anew);
    this.line.ask();
  }

  stopOrResume(target) {
    const { stop, resume } = target.closest?.("[data-stop], [data-resume]")?.dataset ?? {};
    if (!stop && !resume) return;
    this.place.setStopped(stop ?? resume, Boolean(stop));
    this.line.ask();
  }

  openDialog(name) {
    this.main?.player?.halt();
    Object.assign(this, { dialog: name, dialogSeen: false, leaving: false });
    this.line.ask();
  }

  watchDialog() {
    if (!this.dialog) return;
    if (openDialog()) this.dialogSeen = true;
    else if (this.dialogSeen && this.leaving) {
      this.dialog = null;
      this.line.ask();
    }
  }

  key(event) {
    const { target, shiftKey } = event;
    // A dialog hears Esc only while it has the focus, which a button that is redrawn takes with it.
    if (event.key === "Escape" && target === document.body) closeDialog();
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

function definePart(desk) {
  class Part extends HTMLElement {
    static desk = desk;

    show(data) {
      if (data.kind !== "player") return desk.receive(data);
      this.seat ??= new (data.key === "main" ? MainSeat : Seat)(this, desk, data.key);
      desk.seats.add(this.seat);
      this.seat.data = data;
      this.seat.settle();
    }

    disconnectedCallback() {
      desk.seats.delete(this.seat);
      this.seat?.leave();
      this.seat = null;
    }
  }
  customElements.define("fisher-part", Part);
}

export default function ({ parentElement, data, setStateValue }) {
  // Streamlit loads this script anew for each page. The element's class is how it finds the desk.
  const known = customElements.get("fisher-part")?.desk;
  const desk = known ?? new Desk(data);
  desk.mount(parentElement, data, (ask) => setStateValue("ask", ask));
  if (!known) definePart(desk);
}
