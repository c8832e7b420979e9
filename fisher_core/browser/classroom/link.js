// The link to the class on the server. An action is repeated until a reply confirms it, and news
// comes as server-sent events. Where a proxy holds those back, this falls to asking now and then.

import { keep, kept, ownKey, randomHex } from "./kept.js";

const [RETRY, LONGEST_RETRY] = [400, 3000];
/** How long to wait for a stream's first event, and then for any sign of life. */
const [FIRST_EVENT, SILENCE] = [5000, 25_000];
/** How long to wait for a reply. A button's action may stand in a queue, or start a long run. */
const [FOR_AN_ANSWER, FOR_ANYTHING] = [10_000, 120_000];
/** Seconds. A screen that seems much older than the last was sent after the clock was set back. */
const OVERTAKING = 30;

export class Link {
  /**
   * `view` is as in exchange.py. The owner has `join`, the code of a student's class, and
   * `show({ screen, trouble, outcomes })`.
   */
  constructor(view, owner, signal) {
    Object.assign(this, { view, owner, signal, waiting: new Map(), failures: 0, time: 0 });
    this.url = new URL("class", window.location.href).href;
    this.key = ownKey();
    const wake = () => (document.hidden ? this.stream?.abort() : this.send());
    document.addEventListener("visibilitychange", wake, { signal });
    window.addEventListener("online", wake, { signal });
    window.addEventListener("pageshow", ({ persisted }) => persisted && wake(), { signal });
    signal?.addEventListener("abort", () => this.stream?.abort());
  }

  /** A student's answers wait here, through a reload or a closed tab. */
  get outbox() {
    return (this.view === "phone" && kept("class outbox")) || [];
  }

  set outbox(actions) {
    keep("class outbox", actions.length ? actions : null, true);
  }

  /** Resolves to the action's outcome, which has a `result` or an `error`. */
  act(action) {
    const id = randomHex(8);
    const done = new Promise((resolve) => this.waiting.set(id, { action, resolve }));
    this.send();
    return done;
  }

  /** Like `act`, for what must not be lost. Its outcome comes with a reply. */
  post(action) {
    this.outbox = [...this.outbox, { ...action, id: randomHex(8) }];
    this.send();
  }

  request(path, actions, signal) {
    const { key, view, url } = this;
    const body = JSON.stringify({ key, view, url, join: this.owner.join ?? "", actions });
    const headers = { "Content-Type": "application/json" };
    return fetch(`${url}/${path}`, { method: "POST", headers, body, signal });
  }

  /** One request at a time, so that actions are carried out in order. */
  async send() {
    clearTimeout(this.timer);
    this.again = this.busy;
    if (this.busy || this.signal?.aborted) return;
    const pressed = [...this.waiting].map(([id, { action }]) => ({ ...action, id }));
    const [actions, { join }] = [[...this.outbox, ...pressed], this.owner];
    const isMember = this.live || (actions.length && !pressed.length);
    const patience = isMember && this.view === "phone" ? FOR_AN_ANSWER : FOR_ANYTHING;
    this.busy = true;
    const reply = await this.replyTo(actions, AbortSignal.timeout(patience));
    this.busy = false;
    if (this.signal?.aborted) return;
    this.failures = reply.screen ? 0 : this.failures + 1;
    this.confirm(reply.outcomes);
    this.hear(join === this.owner.join ? reply : { ...reply, screen: null });
    if (this.failures) this.later(Math.min(RETRY * this.failures, LONGEST_RETRY));
    else if (this.again || this.waiting.size || this.outbox.length) this.send();
    else this.listen();
  }

  async replyTo(actions, signal) {
    try {
      const response = await this.request("act", actions, signal);
      if (response.status !== 400) return await response.json();
      const error = await response.text();
      return { outcomes: actions.map(({ id }) => ({ id, error })), trouble: error };
    } catch {
      return { outcomes: [], trouble: this.failures ? this.owner.labels.offline : "" };
    }
  }

  confirm(outcomes) {
    const posted = new Map(this.outbox.map((action) => [action.id, action]));
    for (const outcome of outcomes) {
      outcome.action = posted.get(outcome.id);
      posted.delete(outcome.id);
      this.waiting.get(outcome.id)?.resolve(outcome);
      this.waiting.delete(outcome.id);
    }
    if (outcomes.some(({ action }) => action)) this.outbox = [...posted.values()];
  }

  /** A reply and an event may overtake each other. The later screen stays. */
  hear(reply) {
    const isStale = reply.time < this.time && reply.time > this.time - OVERTAKING;
    if (reply.screen && !isStale) {
      Object.assign(this, { time: reply.time, screen: reply.screen });
      this.live = reply.screen.screen !== "entrance";
    }
    this.owner.show({ ...reply, screen: reply.screen && this.screen });
  }

  /** A whole room loses its connection at once, and must not come back at once. */
  later(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), milliseconds * (1 + Math.random()));
  }

  async listen() {
    const { join } = this.owner;
    if (!this.live || join !== this.listeningTo) this.stream?.abort();
    if (!this.live || document.hidden || this.stream?.signal.aborted === false) return;
    const stream = new AbortController();
    Object.assign(this, { stream, listeningTo: join });
    let watchdog = setTimeout(() => stream.abort(), FIRST_EVENT);
    try {
      const { body, ok } = await this.request("events", [], stream.signal);
      for await (const event of ok ? eventsOf(body) : []) {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => stream.abort(), SILENCE);
        if (event && join === this.owner.join) this.hear(JSON.parse(event));
      }
    } catch (error) {
      if (!["AbortError", "TypeError"].includes(error.name)) throw error;
    } finally {
      clearTimeout(watchdog);
      stream.abort();
      if (this.stream === stream && this.live && !document.hidden) this.later(RETRY);
    }
  }
}

/** The data of each event, which is empty for a mere sign of life. EventSource cannot POST. */
async function* eventsOf(body) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const events = (rest + decoder.decode(read.value, { stream: true })).split("\n\n");
    rest = events.pop();
    for (const event of events) yield event.slice("data: ".length);
  }
}
