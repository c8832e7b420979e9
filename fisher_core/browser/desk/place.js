// The visitor's place. The address holds what a link should carry, and the tab's storage the rest.

import { Address } from "./address.js";
import { lastingShelf, tabShelf } from "./storage.js";

const MARKET_KEYS = ["example", "market", "large"];
const EVERY_PAGE = [...MARKET_KEYS, "algorithm", "numbers"];
const OF_ONE_RUN = ["step", "inner", "path", "vary", "long"];
const [MOST_UNDONE, MOST_ENTRIES, MOST_TASKS] = [50, 60, 12];

const dropping = (names) => Object.fromEntries(names.map((name) => [name, null]));

export class Place {
  constructor(pages) {
    this.address = new Address(pages);
    this.readEntry();
  }

  /** What goes with this entry of the history: `draft`, `pastes` and `before`, and a `note`. */
  readEntry() {
    this.entry = tabShelf.among("entry", this.address.id) ?? {};
  }

  setEntry(entry) {
    this.entry = entry;
    this.unsaved = !tabShelf.setAmong("entry", MOST_ENTRIES, this.address.id, entry) && entry.draft;
  }

  followHistory() {
    this.address.read();
    this.readEntry();
  }

  /** As messages.py describes it. */
  describe() {
    const { page, keys } = this.address;
    const { draft, pastes, before } = this.entry;
    return {
      page,
      url: new URL(page, this.address.root).href,
      address: keys,
      large: keys.large ? tabShelf.among("large", keys.large) : null,
      draft,
      pastes,
      before,
      kept: this.kept(),
      stopped: tabShelf.get("stopped") ?? [],
      moves: tabShelf.get(this.topic()) ?? {},
    };
  }

  kept() {
    return { ...lastingShelf.get("kept"), ...tabShelf.get("kept") };
  }

  isTeaching() {
    return "teaching" in this.kept();
  }

  keep(name, value, lasting) {
    // A lesson that is forgotten takes its moves along, or they would answer its questions again.
    const [, lesson] = /^lesson (.*)/.exec(name) ?? [];
    if (lesson && value === null) tabShelf.set(`moves lessons ${lesson}`, null);
    for (const shelf of [lastingShelf, tabShelf]) {
      const { [name]: _, ...others } = shelf.get("kept") ?? {};
      const here = value !== null && lasting === (shelf === lastingShelf);
      shelf.set("kept", here ? { ...others, [name]: value } : others);
    }
  }

  setStopped(work, isStopped) {
    const others = (tabShelf.get("stopped") ?? []).filter((name) => name !== work);
    tabShelf.set("stopped", isStopped ? [...others, work].slice(-MOST_TASKS) : others);
  }

  topic() {
    return `moves ${this.address.page} ${this.address.keys.lesson ?? ""}`;
  }

  addMove(name, move, anew) {
    const { [name]: before = [], ...others } = tabShelf.get(this.topic()) ?? {};
    const tasks = [...Object.entries(others), [name, anew ? [move] : [...before, move]]];
    tabShelf.set(this.topic(), Object.fromEntries(tasks.slice(-MOST_TASKS)));
  }

  keepLarge(key, sheet) {
    if (sheet) this.unsaved = !tabShelf.setAmong("large", MOST_UNDONE, key, sheet);
  }

  /** The address of a page, with this market, and with what was last on show there. */
  keysOn(page) {
    const { market, keys = {} } = tabShelf.get(`page ${page}`) ?? {};
    const stale = market === this.marketName() ? [] : OF_ONE_RUN;
    const own = dropping(Object.keys(this.address.keys));
    return this.address.with({
      ...own,
      ...keys,
      ...dropping(stale),
      ...this.address.only(EVERY_PAGE),
    });
  }

  marketName() {
    return JSON.stringify(this.address.only([...MARKET_KEYS, "algorithm"]));
  }

  /** Go on to another page, lesson, task or market, from which Back returns. */
  visit(page, changes = {}) {
    const { address } = this;
    const another = MARKET_KEYS.some((key) => key in changes);
    if (another) this.remember([...MARKET_KEYS, "algorithm", "step"]);
    tabShelf.set(`page ${address.page}`, { market: this.marketName(), keys: address.keys });
    const keys = page === address.page ? address.keys : this.keysOn(page);
    const entry = another ? {} : { ...this.entry, note: undefined };
    address.push(
      page,
      address.with({ ...dropping(Object.keys(address.keys)), ...keys, ...changes }),
    );
    this.setEntry(entry);
  }

  choose(example) {
    const dropped = dropping([...MARKET_KEYS, ...OF_ONE_RUN, "algorithm"]);
    this.visit(this.address.page, { ...dropped, example });
  }

  /** `entry` has the draft; `algorithm` is pinned, since an example's own would end with it. */
  edit(entry, algorithm) {
    this.remember(MARKET_KEYS);
    this.address.change({ algorithm });
    this.setEntry({ ...this.entry, ...entry, note: undefined });
  }

  /** The draft is a market, which `query` names. */
  adopt(query) {
    this.address.change({ ...dropping(MARKET_KEYS), ...query });
    this.setEntry({ before: this.entry.before, atEnd: this.entry.atEnd });
  }

  snapshot(names) {
    const { draft, pastes } = this.entry;
    return { keys: this.address.only(names), draft, pastes, run: this.run };
  }

  remember(names) {
    const past = [...(tabShelf.get("undo") ?? []), this.snapshot(names)];
    tabShelf.set("undo", past.slice(-MOST_UNDONE));
    tabShelf.set("redo", null);
  }

  can(way) {
    return Boolean(tabShelf.get(way)?.length);
  }

  /** `way` is "undo" or "redo". Returns what is restored, if there is anything. */
  retrace(way) {
    const [back, rest] = [way === "undo" ? "redo" : "undo", tabShelf.get(way) ?? []];
    const last = rest.pop();
    if (!last) return null;
    tabShelf.set(back, [...(tabShelf.get(back) ?? []), this.snapshot(Object.keys(last.keys))]);
    tabShelf.set(way, rest);
    this.address.change(last.keys);
    this.setEntry({ draft: last.draft, pastes: last.pastes });
    this.run = last.run;
    return last;
  }
}
