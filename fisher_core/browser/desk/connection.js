// Asks, each repeated until it is answered, so that a lost connection loses nothing.

const [CHECK_EVERY, PATIENCE, SHORT_DROP] = [250, 1000, 1500];

export class Connection {
  /** `describe()` gives the whole ask. `changed()` is called when it goes down or up. */
  constructor(host, describe, changed) {
    Object.assign(this, { host, describe, changed, serial: null, answered: false, offline: false });
    // A session of the server may outlive a reload, so the count must not start again.
    this.count = Date.now();
    this.askedAt = Date.now();
    setInterval(() => this.check(), CHECK_EVERY);
  }

  ask() {
    clearTimeout(this.timer);
    Object.assign(this, { serial: ++this.count, answered: false, askedAt: Date.now() });
    if (this.host.isConnected()) this.host.send({ ...this.describe(), serial: this.serial });
  }

  /** Ask once the visitor has paused. */
  askSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.ask(), 120);
  }

  /** Whether this is part of the answer to the latest ask. */
  isCurrent({ serial }) {
    return this.answered && serial === this.serial;
  }

  check() {
    if (!this.host.isConnected()) {
      this.downSince ??= Date.now();
    } else if (this.downSince) {
      this.downSince = null;
      this.ask();
    } else if (!(this.answered && this.serial) && !this.host.isBusy()) {
      if (Date.now() - this.askedAt > PATIENCE) this.ask();
    }
    const offline = Boolean(this.downSince) && Date.now() - this.downSince > SHORT_DROP;
    if (offline === this.offline) return;
    this.offline = offline;
    this.changed();
  }
}
