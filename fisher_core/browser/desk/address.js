// The address bar and the history. Each entry of the history has an id, to keep more under.

/** Safari refuses more than 100 changes of address in 30 seconds. */
const [MOST_WRITES, WRITE_SPAN] = [80, 30_000];

const newId = () => Math.random().toString(36).slice(2);

export class Address {
  /** `pages` lists the paths of the app's pages. */
  constructor(pages) {
    Object.assign(this, { pages, writes: [], root: new URL(".", window.location.href) });
    // The static site is one file, so its pages are told apart by this key, not by their paths.
    this.pageKey = document.documentElement.dataset.pageKey;
    this.read();
  }

  read() {
    clearTimeout(this.timer);
    const { pathname, search } = window.location;
    const query = new URLSearchParams(search);
    const name = this.pageKey ? query.get(this.pageKey) : pathname.slice(this.root.pathname.length);
    if (this.pageKey) query.delete(this.pageKey);
    this.page = this.pages.includes(name) ? name : "";
    this.keys = Object.fromEntries(query);
    this.id = window.history.state?.fisher ?? newId();
    this.write();
  }

  href(page = this.page, keys = this.keys) {
    const { pageKey, root } = this;
    const path = pageKey ? window.location.pathname : root.pathname + page;
    const query = `${new URLSearchParams(pageKey && page ? { [pageKey]: page, ...keys } : keys)}`;
    return `${path}${query && `?${query}`}`;
  }

  /** The keys, with some changed. Null drops one. */
  with(changes) {
    const entries = Object.entries({ ...this.keys, ...changes });
    return Object.fromEntries(entries.filter(([, v]) => v !== null).map(([k, v]) => [k, `${v}`]));
  }

  only(names) {
    return Object.fromEntries(names.map((name) => [name, this.keys[name] ?? null]));
  }

  change(changes) {
    this.keys = this.with(changes);
    this.write();
  }

  /** A new entry in the history, so that Back returns to this one. */
  push(page, keys) {
    this.write(true);
    Object.assign(this, { page, keys, id: newId() });
    window.history.pushState({ fisher: this.id }, "", this.href());
  }

  write(now = false) {
    clearTimeout(this.timer);
    const { location, history } = window;
    if (location.pathname + location.search === this.href() && history.state?.fisher === this.id) {
      return;
    }
    this.writes = this.writes.filter((time) => time > Date.now() - WRITE_SPAN);
    if (this.writes.length >= MOST_WRITES && !now) {
      this.timer = setTimeout(() => this.write(), 200);
      return;
    }
    this.writes.push(Date.now());
    history.replaceState({ fisher: this.id }, "", this.href());
  }
}
