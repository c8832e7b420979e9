// The class on the projector, beside the player: ask, count, tally, reveal.

import { button, classes, filled, html, put, write } from "../player/dom.js";
import { sentence } from "../player/numbers.js";
import { Link } from "./link.js";
import { attempt, counter, errorLine, invitation, region, words } from "./parts.js";

const [OPEN, REVEALED] = [0, 2];
const IDLE_PAUSE = 5000;

export class Room {
  path = "";

  constructor(_parent, desk, labels, signal) {
    Object.assign(this, { desk, labels, link: new Link(desk, this, signal), error: errorLine() });
    this.offers = region({ class: "offers" }, (offers) => this.offersPart(offers));
    this.prompt = region({}, (data) => this.promptPart(data));
    this.tally = region({ class: "tally" }, (data) => this.tallyPart(data));
    this.moves = region({ class: "row" }, (data) => this.movesPart(data));
    Object.assign(this, { counter: counter(), invitation: invitation(labels) });
    const read = html("div", { class: "read" }, this.prompt, this.counter, this.tally);
    this.poll = html("div", { class: "poll" }, read, this.moves);
    this.door = button({ class: "door", onclick: () => this.toggleDoor() });
    const parts = [this.invitation, this.poll, this.offers, this.error, this.door];
    this.node = html("div", { class: "fisher-class room" }, parts);
    // The player may come later than this panel, and be replaced.
    const watcher = new MutationObserver(() => this.follow());
    const attributeFilter = ["data-step", "data-steps", "class"];
    watcher.observe(document.body, { subtree: true, childList: true, attributeFilter });
    signal.addEventListener("abort", () => {
      watcher.disconnect();
      this.leave();
    });
    this.link.send();
    this.follow();
  }

  get player() {
    const player = this.desk.main?.player;
    return player?.run && player.root.isConnected ? player : null;
  }

  about() {
    return this.player && { run: this.desk.place.run, step: this.player.look.step };
  }

  leave() {
    for (const name of ["data-asking", "data-open"]) this.node.parentNode?.removeAttribute(name);
    this.node.remove();
  }

  /** Keep up with the player. */
  follow() {
    const { player, link } = this;
    if (!player || this.over) return;
    const { step, presenting, fractions } = player.look;
    const where = `${this.desk.place.run} ${step} ${presenting}`;
    if (where === this.where && fractions === this.fractions && this.node.isConnected) return;
    if (!this.node.isConnected) player.root.querySelector(".guest").append(this.node);
    if (where !== this.where) {
      write(this.error, "");
      clearTimeout(this.settling);
      this.settling = setTimeout(() => link.sendSoon(), 100);
    }
    Object.assign(this, { where, fractions });
    if (link.kept("class presents")) {
      link.keep("class presents", null);
      player.present(true);
    }
    this.draw();
  }

  show({ screen, trouble }) {
    if (trouble || this.trouble) write(this.error, trouble);
    this.trouble = trouble;
    if (screen?.screen === "none") {
      this.over = true;
      this.link.keep("teaching", null, true);
      this.leave();
    }
    if (screen?.screen !== "room" || !this.player) return;
    this.screen = screen;
    const { look, last } = this.player;
    if (!look.presenting && !this.link.waiting.size && screen.step === look.step) {
      this.link.later(IDLE_PAUSE);
    }
    const ending = screen.ours && screen.step === last && this.desk.place.run;
    if (ending && ending !== this.ending) attempt(this.link, { do: "hand out" }, this.error);
    this.ending = ending;
    this.draw();
  }

  toggleDoor() {
    this.inviting = !this.inviting;
    this.draw();
  }

  draw() {
    const { screen, player, labels, inviting, fractions } = this;
    this.node.hidden = !screen;
    if (!screen) return;
    const { step, presenting } = player.look;
    const here = screen.sameRun && screen.question.step === step;
    // Once its answer is out, a question leaves the projector with its step. The phones keep it.
    const question = here || screen.question?.stage < REVEALED ? screen.question : null;
    const secret = question && question.stage < REVEALED;
    put(this.node.parentNode, "data-asking", secret && "");
    put(this.node.parentNode, "data-open", Boolean(question || inviting) && "");
    this.node.classList.toggle("alone", Boolean(inviting || question));
    this.conceal(Boolean(secret && here && presenting));
    this.invitation.show(inviting ? screen.invitation : null);
    this.poll.hidden = !question || inviting;
    if (question) {
      const { id, stage, prompt, bars, solution, count } = question;
      const other = screen.sameRun ? filled(labels.aboutStep, question) : labels.aboutOther;
      this.prompt.show({ prompt, solution, fractions, about: here ? "" : other });
      this.counter.show(count);
      this.tally.show({ bars, fractions });
      this.moves.show({ id, stage });
      put(this.poll, "data-stage", stage);
    }
    const current = screen.step === step && !question && !inviting;
    const sold = screen.sold && step === player.last;
    this.offers.show(current ? { offers: screen.offers, step, sold } : null);
    const name = `${labels.class} ${screen.invitation.code} · ${screen.students}`;
    write(this.door, inviting ? `${screen.students} · ${labels.hide}` : name);
    put(this.door, "aria-expanded", `${Boolean(inviting)}`);
  }

  /** As Ask first does, keep the cut and the coming edge out of the picture. */
  conceal(on) {
    const { player } = this;
    const changes = on !== player.asked && (on || this.concealing);
    this.concealing = on;
    if (!changes) return;
    player.pause();
    player.asked = on;
    player.draw();
  }

  does(label, action, attributes = {}) {
    const onclick = ({ currentTarget }) => attempt(this.link, action, this.error, currentTarget);
    return button({ onclick, ...attributes }, label);
  }

  offersPart({ offers, step, sold }) {
    if (!offers.length) return sold && words(this.labels.sold, { class: "saved" });
    const asks = offers.map(([kind, label]) => this.does(label, { do: "ask", step, kind }));
    return [html("b", {}, this.labels.askTitle), html("div", { class: "row" }, asks)];
  }

  promptPart({ prompt, solution, fractions, about }) {
    const text = words(solution || prompt, { class: solution ? "solution" : "prompt" }, fractions);
    return [words(about, { class: "soft" }), text];
  }

  tallyPart({ bars, fractions }) {
    const most = Math.max(1, ...bars.map(([, students]) => students));
    return bars.map(([said, students, right]) =>
      html(
        "p",
        { class: classes("votes", right && "right"), style: `--share:${(100 * students) / most}%` },
        html("span", {}, right ? "✓ " : null, sentence(said, fractions)),
        html("b", {}, `${students}`),
      ),
    );
  }

  movesPart({ id, stage }) {
    const { labels } = this;
    const onward = { do: "show", question: id, stage: stage + 1 };
    const label = stage === OPEN ? labels.tally : labels.reveal;
    return [
      stage < REVEALED && this.does(label, onward, { class: "primary" }),
      this.does(labels.close, { do: "put away" }),
    ];
  }
}
