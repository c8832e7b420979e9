// The page's end of the worker, which answers one ask at a time. Only the latest waits its turn.

/** Milliseconds after which work that does not heed a stop is ended, with the whole worker. */
const PATIENCE = 10_000;

const absolute = (name) => new URL(name, document.baseURI).href;

export class Python {
  /** `changed()` is told of each change of `state` or of `share`, the part that is downloaded. */
  constructor(files, changed) {
    const state = window.location.protocol === "file:" ? "disk" : "asleep";
    Object.assign(this, { files, changed, state, share: 0, job: null, next: null });
  }

  become(state, share = this.share) {
    Object.assign(this, { state, share });
    this.changed();
  }

  start() {
    if (!["asleep", "failed"].includes(this.state)) return;
    const { worker, runtime, code, sizes } = this.files;
    const files = {
      runtime: absolute(runtime),
      code: absolute(code),
      sizes: Object.fromEntries(Object.entries(sizes).map(([name, n]) => [absolute(name), n])),
    };
    this.worker = new Worker(worker, { type: "module" });
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = (event) => this.fail(event.message ?? worker);
    this.worker.postMessage({ files });
    this.become("loading", 0);
  }

  /** `job` has the `ask`, `take(part)` for each part of its answer, and `fail(error)`. */
  queue(job) {
    this.next = job;
    this.start();
    this.proceed();
  }

  /** Neither the work in hand nor what waits is wanted any more. */
  abandon() {
    this.next = null;
    if (!this.job || this.deadline) return;
    URL.revokeObjectURL(this.ticket);
    this.deadline = setTimeout(() => this.restart(), PATIENCE);
  }

  proceed() {
    if (this.state !== "ready" || this.job || !this.next) return;
    [this.job, this.next] = [this.next, null];
    this.ticket = URL.createObjectURL(new Blob(["go on"]));
    this.worker.postMessage({ ask: JSON.stringify(this.job.ask), ticket: this.ticket });
  }

  hear({ loading, downloaded, part, error }) {
    const { job } = this;
    if (loading) this.become("loading", loading);
    else if (downloaded) this.become("starting");
    else if (part) job.take(JSON.parse(part));
    else if (error && !job) this.fail(error);
    else if (error) {
      // Python may have run out of memory, after which it cannot be relied on.
      this.restart();
      job.fail(error);
    } else {
      this.endJob();
      this.become("ready");
      this.proceed();
    }
  }

  endJob() {
    clearTimeout(this.deadline);
    URL.revokeObjectURL(this.ticket);
    Object.assign(this, { job: null, deadline: null });
  }

  endWorker() {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.endJob();
  }

  restart() {
    this.endWorker();
    this.state = "asleep";
    this.start();
  }

  fail(error) {
    this.endWorker();
    this.error = error;
    this.become("failed");
  }
}
