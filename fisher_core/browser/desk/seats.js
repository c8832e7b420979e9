// A player's seat on the page: it gives the player what answers/players.py sends, and reports back.

import { button, html, put, style } from "../player/dom.js";
import { unpack } from "../player/frames.js";
import { addressOf, lookIn } from "../player/look.js";
import { Player } from "../player/player.js";
import { scroller } from "./host.js";
import { lastingShelf, tabShelf } from "./storage.js";

const MOST_RUNS = 12;

/** The runs that this browser holds, by name, so that going back to one needs no download. */
export const heldRuns = new Map();

function heldRun({ run: name, payload, prices }) {
  const run = heldRuns.get(name) ?? (payload && unpack(payload).then((r) => ({ ...r, prices })));
  heldRuns.delete(name);
  if (run) heldRuns.set(name, run);
  if (heldRuns.size > MOST_RUNS) heldRuns.delete(heldRuns.keys().next().value);
  return run;
}

const lastOf = (run) => ({ step: run.frames.length - 1, inner: null, path: null });
const roomAbove = (node) => node.getBoundingClientRect().top + scroller().scrollTop;

/** For Practice, where the market is fixed and there is a task. */
export class Seat {
  constructor(node, desk, key) {
    Object.assign(this, { node, desk, key });
  }

  host() {
    return {
      moved: (look) => this.moved(look),
      lookInside: (step) => this.desk.lookInside(this.key, step),
      send: (move, anew) =>
        move.action === "exercise"
          ? this.desk.openDialog("exercise")
          : this.desk.move(this.data.name, move, anew),
      fills: () => roomAbove(this.node) + 10,
    };
  }

  moved({ fractions, presenting }) {
    this.desk.place.change({ present: presenting ? 1 : null });
    this.desk.useFractions(fractions);
  }

  /** Show the data, if it answers the latest ask. */
  async settle() {
    const { data, desk } = this;
    if (!data || !desk.connection.isCurrent(data)) return;
    const run = await heldRun(data);
    if (data !== this.data || !desk.connection.isCurrent(data) || !this.node.isConnected) return;
    if (!run) return "payload" in data || desk.connection.ask();
    this.player ??= new Player(this.node, this.host());
    this.show(run, data);
    if (data.inside?.flows) this.player.addInside(data.inside.step, JSON.parse(data.inside.flows));
    desk.gotInside(this.key, data.inside?.step);
  }

  show(run, { name, task, unread }) {
    const { player } = this;
    const { fractions, presenting } = lookIn(this.desk.place.address.keys);
    const [before, sameTask] = [player.run && player.last, name === this.name];
    const last = run.frames.length - 1;
    // After an answer, Practice runs on from where it stood to the next question.
    const runsOn = sameTask && last > before;
    const start = !sameTask || run !== player.run ? { step: runsOn ? before : last } : {};
    this.name = name;
    player.ask(task);
    player.load(run, { ...start, fractions, presenting }, unread ? { unanswered: unread } : null);
    if (runsOn) player.play();
  }

  leave() {
    this.player?.destroy();
  }
}

/** The player of the main page. Its look is in the address, and it edits the market. */
export class MainSeat extends Seat {
  host() {
    const owner = {
      edit: (cells) => this.edit(cells, []),
      paste: (row, column, text) => this.edit(this.player.sheet.cells, [{ row, column, text }]),
    };
    const { labels } = this.desk.config;
    const toTabs = button({ "data-action": "tabs", onclick: () => this.goToTabs() }, labels.toTabs);
    return { ...super.host(), owner, extras: [toTabs] };
  }

  moved(look) {
    const { speed, code } = look;
    if (speed !== this.manner?.speed) tabShelf.set("manner", { speed });
    if (code !== this.manner?.code) lastingShelf.set("pseudocode", code || null);
    this.manner = { speed, code };
    this.desk.looked(addressOf(look));
  }

  isAtEnd() {
    return this.player?.last > 0 && this.player.look.step === this.player.last;
  }

  edit(cells, pastes) {
    const { desk, player } = this;
    const { entry } = desk.place;
    const edited = {
      draft: { title: desk.reply.title, cells },
      pastes: [...(entry.pastes ?? []), ...pastes],
      before: entry.before ?? (player.run.prices.length ? player.run.prices : null),
      atEnd: this.isAtEnd(),
    };
    desk.place.edit(edited, desk.reply.algorithm);
    const shown = player.sheet.cells;
    const sameShape = cells.length === shown.length && cells[0].length === shown[0].length;
    desk.changed(); // first, so that the server works while the typed cell is drawn
    if (sameShape && !desk.connection.offline) player.holdCells(cells);
    else this.showCells(cells);
  }

  showCells(cells) {
    const { connection, config } = this.desk;
    const unanswered = connection.offline ? config.labels.offline : this.player?.unanswered;
    this.player?.load(this.player.run, {}, { cells, faults: this.player.sheet.faults, unanswered });
  }

  /** Undo need not wait for the server, if the run is still here. */
  async showEarlier({ run: name, draft }) {
    const [run, { entry }] = [await heldRuns.get(name), this.desk.place];
    if (!run || !this.player || entry !== this.desk.place.entry) return;
    this.player.load(run, entry.atEnd ? lastOf(run) : {}, draft);
    if (entry.atEnd) this.moved(this.player.look);
  }

  /** The address's look, with what this browser remembers. */
  storedLook() {
    const { address } = this.desk.place;
    const look = lookIn(address.keys);
    // An earlier release kept the last three in the tab too.
    const { speed = 1, code, askFirst, presentingAt } = tabShelf.get("manner") ?? {};
    return {
      ...look,
      speed,
      code: Boolean(lastingShelf.get("pseudocode") || code),
      askFirst: look.askFirst || Boolean(askFirst),
      presenting: look.presenting || presentingAt === address.id,
    };
  }

  show(run, { run: name, moved, halted }) {
    const { place, reply } = this.desk;
    const { draft, atEnd } = place.entry;
    const look = { ...this.storedLook(), ...(atEnd && !draft && lastOf(run)) };
    this.drawTabs();
    // After a paste that was refused, the cells are still those of the run.
    const differs = draft && JSON.stringify(draft.cells) !== JSON.stringify(run.cells);
    const typed = differs && { ...draft, faults: reply.faultyCells, unanswered: reply.fault };
    this.player.load(run, look, typed || null);
    if (moved || draft) this.player.announce(differs ? null : (moved ?? reply.fault));
    place.run = name;
    if (!draft && (atEnd || place.entry.before)) place.setEntry({ note: moved });
    const [shown, linked] = [this.player.look, lookIn(place.address.keys)];
    const strays = ["step", "askFirst", "presenting"].some((key) => shown[key] !== linked[key]);
    if (!halted && !reply.problem && (atEnd || strays)) this.moved(shown);
    this.desk.draw();
    if (this.desk.connection.serial === 0 && place.address.keys.tab) this.desk.connection.ask();
  }

  drawTabs() {
    const { tabs, labels } = this.desk.config;
    const open = this.desk.place.address.keys.tab;
    this.strip ??= html(
      "div",
      { class: "fisher-bar tabs", role: "group", "aria-label": labels.tabs },
      Object.entries(tabs).map(([value, label]) =>
        button({ value, onclick: () => this.toggleTab(value) }, label),
      ),
    );
    if (!this.strip.isConnected) this.node.append(this.strip);
    for (const tab of this.strip.children) put(tab, "aria-expanded", `${tab.value === open}`);
    scroller().classList.toggle("with-tab", open in tabs);
  }

  toggleTab(key) {
    const { address } = this.desk.place;
    this.desk.place.change({ tab: address.keys.tab === key ? null : key });
    this.desk.changed();
    if (address.keys.tab) this.scrollToTabs();
    else this.drawTabs();
  }

  goToTabs() {
    const { tabs } = this.desk.config;
    if (this.desk.place.address.keys.tab in tabs) this.scrollToTabs();
    else this.toggleTab(Object.keys(tabs)[0]);
  }

  scrollToTabs() {
    this.drawTabs();
    style(scroller(), "--above-tabs", `${roomAbove(this.strip)}px`);
    const { top } = this.strip.getBoundingClientRect();
    const by = top - window.innerHeight * 0.2;
    if (by > 0) scroller().scrollBy({ top: by });
  }

  leave() {
    super.leave();
    scroller()?.classList.remove("with-tab");
  }
}
