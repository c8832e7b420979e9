// Values that outlive a reload. Where the browser refuses them, they last as long as the page.

const PREFIX = "fisher ";

class Shelf {
  constructor(kind) {
    Object.assign(this, { kind, unsaved: new Map() });
  }

  get(name) {
    if (this.unsaved.has(name)) return this.unsaved.get(name);
    try {
      return JSON.parse(window[this.kind].getItem(PREFIX + name));
    } catch {
      return null;
    }
  }

  /** Null removes the value. Returns whether it is saved. */
  set(name, value) {
    try {
      if (value === null) window[this.kind].removeItem(PREFIX + name);
      else window[this.kind].setItem(PREFIX + name, JSON.stringify(value));
      this.unsaved.delete(name);
      return true;
    } catch {
      this.unsaved.set(name, value);
      return false;
    }
  }

  /** Save one of a group, of which the oldest make room for it. */
  setAmong(group, most, name, value) {
    const names = [...(this.get(group) ?? []).filter((other) => other !== name), name];
    const dropOldest = () => this.set(`${group} ${names.shift()}`, null);
    while (names.length > most) dropOldest();
    let saved = this.set(`${group} ${name}`, value);
    while (!saved && names.length > 1) saved = dropOldest() && this.set(`${group} ${name}`, value);
    this.set(group, names);
    return saved;
  }

  among(group, name) {
    return this.get(`${group} ${name}`);
  }
}

export const tabShelf = new Shelf("sessionStorage");
export const lastingShelf = new Shelf("localStorage");
