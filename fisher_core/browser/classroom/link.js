// The link to the class on the server. An action is repeated until a reply confirms it.

const [RETRY, LONGEST_RETRY, TICK, AFTER_TROUBLE] = [1500, 12_000, 200, 3000];

export function randomHex(bytes) {
  const values = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(values, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class Link {
  /**
   * The owner has the `path` of its page; `about()`, which adds to a request or is null to put it
   * off; and `show(reply)`.
   */
  constructor(desk, owner, signal) {
    Object.assign(this, { desk, owner, signal, waiting: new Map(), patience: RETRY });
    // The count starts from the clock, so that a reply to an earlier link is never taken.
    this.serial = this.answered = Date.now();
    if (!this.kept("class key")) this.keep("class key", randomHex(32), true);
    window.addEventListener("fisher-class-reply", ({ detail }) => this.hear(detail), { signal });
    document.addEventListener("visibilitychange", () => this.timer && this.send(), { signal });
    signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  kept(name) {
    return this.desk.place.kept()[name];
  }

  keep(name, value, lasting = false) {
    this.desk.place.keep(name, value, lasting);
  }

  /** A student's answers wait here, through a reload or a closed tab. */
  get outbox() {
    return this.kept("class outbox") ?? [];
  }

  set outbox(actions) {
    this.keep("class outbox", actions.length ? actions : null, true);
  }

  /** Resolves to the action's outcome, which has a `result` or an `error`. */
  act(action) {
    const id = randomHex(8);
    const done = new Promise((resolve) => this.waiting.set(id, { action, resolve }));
    this.sendSoon();
    return done;
  }

  /** Like `act`, for what must not be lost. Its outcome comes with a reply. */
  post(action) {
    this.outbox = [...this.outbox, { ...action, id: randomHex(8) }];
    this.sendSoon();
  }

  /** One request at a time, so that an action is not carried out twice without need. */
  sendSoon() {
    if (this.answered === this.serial) this.send();
    else this.hurried = true;
  }

  send() {
    if (this.signal.aborted) return;
    const wire = document.querySelector("[data-class-wire]");
    const about = this.owner.about();
    const pressed = [...this.waiting].map(([id, { action }]) => ({ ...action, id }));
    const actions = [...this.outbox, ...pressed];
    const asleep = document.hidden && !actions.length;
    if (!wire || !about || asleep || !this.isClear()) {
      this.patience = RETRY;
      return this.later(TICK);
    }
    Object.assign(this, { serial: this.serial + 1, sentAt: Date.now(), hurried: false });
    wire.send({ ...about, serial: this.serial, key: this.kept("class key"), actions });
    this.later(this.patience);
    this.patience = Math.min(2 * this.patience, LONGEST_RETRY);
  }

  /** A fragment that reruns while its page is being replaced would crash Streamlit's front end. */
  isClear() {
    const { line, place } = this.desk;
    return !line.downSince && line.answered && place.address.page === this.owner.path;
  }

  later(milliseconds) {
    clearTimeout(this.timer);
    this.timer = milliseconds === null ? null : setTimeout(() => this.send(), milliseconds);
  }

  hear(reply) {
    if (!(reply?.serial > this.answered && reply.serial <= this.serial)) return;
    Object.assign(this, { answered: reply.serial, patience: RETRY });
    const confirmed = new Set(reply.outcomes.map(({ id }) => id));
    const posted = new Map(this.outbox.map((action) => [action.id, action]));
    if (confirmed.size) this.outbox = this.outbox.filter(({ id }) => !confirmed.has(id));
    for (const outcome of reply.outcomes) {
      outcome.action = posted.get(outcome.id);
      this.waiting.get(outcome.id)?.resolve(outcome);
      this.waiting.delete(outcome.id);
    }
    if (reply.serial === this.serial) this.later(this.pauseAfter(reply));
    this.owner.show(reply);
  }

  /** Only the screen of a class names a pause, so without a class nothing polls. */
  pauseAfter({ screen, trouble }) {
    if (trouble) return AFTER_TROUBLE;
    if (this.hurried || this.waiting.size || this.outbox.length) return 0;
    if (!screen.pause) return null;
    const waited = Math.min(Date.now() - this.sentAt, RETRY);
    return screen.pause + (screen.restraint ?? 0) * waited;
  }
}
