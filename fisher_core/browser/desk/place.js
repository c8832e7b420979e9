// The visitor's place. The address holds what a link should carry, and the tab's storage the rest.

import { Address } from "./address.js";
import { lastingShelf, tabShelf } from "./storage.js";

const [MOST_UNDONE, MOST_ENTRIES, MOST_HISTORIES, MOST_TASKS] = [50, 60, 20, 12];

const dropping = (names) => Object.fromEntries(names.map((name) => [name, null]));

export class Place {
  /** `names` has the lists of keys in answers/address.py. */
  constructor(pages, names) {
    Object.assign(this, { names, address: new Address(pages) });
    this.readEntry();
    // An earlier release kept one history of edits for the whole tab.
    const [undo, redo] = [tabShelf.get("undo"), tabShelf.get("redo")];
    if (undo || redo) this.setEdits({ undo: undo ?? [], redo: redo ?? [] });
    for (const way of ["undo", "redo"]) tabShelf.set(way, null);
  }

  /** What goes with this entry of the history: `draft`, `pastes` and `before`, and a `note`. */
  readEntry() {
    this.entry = tabShelf.among("entry", this.address.id) ?? {};
    this.edits = tabShelf.among("edits", this.address.id) ?? { undo: [], redo: [] };
  }

  setEntry(entry) {
    this.entry = entry;
    this.unsaved = !tabShelf.setAmong("entry", MOST_ENTRIES, this.address.id, entry) && entry.draft;
  }

  /** Each entry of the history has its own, so that after Back, Undo undoes what was done there. */
  setEdits(edits) {
    this.edits = edits;
    tabShelf.setAmong("edits", MOST_HISTORIES, this.address.id, edits);
  }

  followHistory() {
    this.address.read();
    this.readEntry();
  }

  /** As answers/messages.py describes it. */
  describe() {
    const { page, keys } = this.address;
    const { draft, pastes, before } = this.entry;
    const kept = Object.entries(this.kept()).filter(([name]) => !name.startsWith("class "));
    return {
      page,
      url: new URL(this.address.href(page, {}), window.location.href).href,
      address: keys,
      large: keys.large ? tabShelf.among("large", keys.large) : null,
      draft,
      pastes,
      before,
      kept: Object.fromEntries(kept),
      stopped: tabShelf.get("stopped") ?? [],
      moves: tabShelf.get(this.topic()) ?? {},
    };
  }

  /** The example that these keys mean without naming it, if they do. */
  implied(keys) {
    const { market, ofAMarket, examples } = this.names;
    if (market.some((name) => keys[name])) return undefined;
    return examples?.[ofAMarket.some((name) => keys[name]) ? "unnamed" : "first"];
  }

  /** The keys, naming the present market if without that they would come to mean another. */
  withSameMarket(keys) {
    const [was, now] = [this.implied(this.address.keys), this.implied(keys)];
    return was && now && was !== now ? { example: was, ...keys } : keys;
  }

  /** Change keys of the address, with no new entry in the history. Null drops one. */
  change(changes) {
    const { address } = this;
    const keys = this.withSameMarket(address.with(changes));
    address.keys = {};
    address.change(keys);
  }

  kept() {
    return { ...lastingShelf.get("kept"), ...tabShelf.get("kept") };
  }

  keep(name, value, lasting = false) {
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
    const { address, names } = this;
    const { market, keys = {} } = tabShelf.get(`page ${page}`) ?? {};
    const stale = market === this.marketName() ? [] : names.ofOneRun;
    return this.withSameMarket(
      address.with({
        ...dropping(Object.keys(address.keys)),
        ...keys,
        ...dropping([...stale, ...names.ofOneLesson]),
        ...address.only(names.everyPage),
      }),
    );
  }

  /** These keys of the address, with the market named in any case. */
  named(names) {
    const keys = this.address.only(names);
    return { ...keys, example: keys.example ?? this.implied(this.address.keys) ?? null };
  }

  marketName() {
    return JSON.stringify(this.named([...this.names.market, "algorithm"]));
  }

  /** Go on to another page, lesson, task or market, from which Back returns. */
  visit(page, changes = {}) {
    const { address, names } = this;
    const another = names.market.some((key) => key in changes);
    const edits = another ? this.editsAfter([...names.market, "algorithm", "step"]) : this.edits;
    tabShelf.set(`page ${address.page}`, { market: this.marketName(), keys: address.keys });
    const keys = page === address.page ? address.keys : this.keysOn(page);
    const entry = another ? {} : { ...this.entry, note: undefined };
    const stale = dropping("lesson" in changes ? names.ofOneLesson : []);
    const all = { ...dropping(Object.keys(address.keys)), ...keys, ...stale, ...changes };
    address.push(page, this.withSameMarket(address.with(all)));
    this.setEntry(entry);
    this.setEdits(edits);
  }

  choose(example) {
    const dropped = dropping([...this.names.market, ...this.names.ofOneRun, "algorithm"]);
    this.visit(this.address.page, { ...dropped, example });
  }

  /** `entry` has the draft; `algorithm` is pinned, since an example's own would end with it. */
  edit(entry, algorithm) {
    this.setEdits(this.editsAfter(this.names.market));
    this.change({ algorithm });
    this.setEntry({ ...this.entry, ...entry, note: undefined });
  }

  /** The draft is a market, which `query` names. */
  adopt(query) {
    this.change({ ...dropping(this.names.market), ...query });
    this.setEntry({ before: this.entry.before, atEnd: this.entry.atEnd });
  }

  snapshot(names) {
    const { draft, pastes } = this.entry;
    return { keys: this.named(names), draft, pastes, run: this.run };
  }

  /** What can be undone once these keys have changed. */
  editsAfter(names) {
    return { undo: [...this.edits.undo, this.snapshot(names)].slice(-MOST_UNDONE), redo: [] };
  }

  can(way) {
    return this.edits[way].length > 0;
  }

  /** `way` is "undo" or "redo". Returns what is restored, if there is anything. */
  retrace(way, atEnd) {
    const [back, last] = [way === "undo" ? "redo" : "undo", this.edits[way].at(-1)];
    if (!last) return null;
    const now = this.snapshot(Object.keys(last.keys));
    this.setEdits({ [way]: this.edits[way].slice(0, -1), [back]: [...this.edits[back], now] });
    // What an earlier release left unnamed is the example that it opened with.
    const example = last.keys.example ?? this.implied({ ...last.keys, step: "0" }) ?? null;
    this.change({ ...last.keys, example });
    this.setEntry({
      draft: last.draft,
      pastes: last.pastes,
      atEnd: atEnd && !("step" in last.keys),
    });
    this.run = last.run;
    return last;
  }
}
