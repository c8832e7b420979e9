// The class on the projector: beside the main player, or at a lesson's question.

import { button, filled, html, put, write } from "../player/dom.js";
import { shared } from "./hook.js";
import { keep } from "./kept.js";
import { Link } from "./link.js";
import { claims, doorSwitch, errorLine, invitation, region, words } from "./parts.js";
import { OPEN, Poll, REVEALED } from "./poll.js";

const STAGES = ["open", "tally", "answer"];
/** The player's actions that would go on to the answer. */
const ONWARD = ["next", "play", "phase"];
/** Milliseconds. A run that plays faster than this is followed only at some of its steps. */
const BETWEEN_STEPS = 150;

export class Room {
  constructor(desk, labels) {
    this.life = new AbortController();
    const { signal } = this.life;
    const [link, error] = [new Link("room", this, signal), errorLine()];
    Object.assign(this, { desk, labels, link, error, poll: new Poll(this, labels) });
    this.offers = region({ class: "offers" }, (data) => this.offersPart(data));
    Object.assign(this, { invitation: invitation(labels), claims: claims(link, labels, error) });
    this.doorSwitch = doorSwitch(link, labels, error);
    this.door = button({ class: "door", onclick: () => this.toggleDoor() });
    const parts = [this.invitation, this.doorSwitch, this.poll.node, this.offers, this.claims];
    this.node = html("div", { class: "fisher-class room" }, parts, error, this.door);
    document.addEventListener("fisher-drawn", () => this.follow(), { signal });
    link.send();
  }

  /** The main player, unless a lesson's question is on the screen. */
  get player() {
    const player = !shared.scene && this.desk.main?.player;
    return player?.run && player.root.isConnected ? player : null;
  }

  show({ screen, trouble }) {
    if (trouble || this.trouble) write(this.error, trouble);
    this.trouble = trouble;
    if (screen?.screen === "entrance") return this.close();
    if (!screen) return;
    this.screen = screen;
    // The teacher may have reloaded, or asked from another tab.
    const { id } = screen.question ?? {};
    if (!shared.scene && !this.vote?.isPending && id !== this.vote?.id) {
      this.vote = id && { id, sent: Promise.resolve(id), stage: OPEN };
    }
    this.follow();
  }

  close() {
    this.life.abort();
    shared.room = null;
    keep("teaching", null, true);
    this.conceal(false);
    this.sit(null);
    this.scene?.onStage?.(null);
  }

  /** Keep up with what is on the screen. */
  follow() {
    if (!this.screen || this.life.signal.aborted) return;
    if (shared.scene !== this.scene) this.changeScene();
    const { player } = this;
    this.sit(this.scene?.seat ?? player?.guest);
    if (player && player !== this.followed) {
      this.followed = player;
      player.intercept((action) => this.take(action), this.life.signal);
    }
    if (player && !this.isTelling && !this.isAt(this.told)) this.tell(player);
    this.draw();
  }

  changeScene() {
    const isUnsettled = this.scene && this.vote && this.stage < REVEALED;
    Object.assign(this, { scene: shared.scene, staged: null, inviting: false, vote: null });
    write(this.error, "");
    if (this.scene) this.ask({ do: "ask", question: this.scene.question });
    else if (isUnsettled) this.putAway();
  }

  sit(seat) {
    if (seat === this.node.parentNode) return;
    for (const name of ["data-asking", "data-open"]) this.node.parentNode?.removeAttribute(name);
    if (!seat) return this.node.remove();
    seat.append(this.node);
    // A player with a class beside it hides what comes next.
    queueMicrotask(() => seat.closest(".fisher-player")?.player.draw());
  }

  get here() {
    const { player } = this;
    return player && { player, played: player.run, step: player.look.step };
  }

  isAt(place) {
    const { player } = this;
    const isSameRun = player && place?.player === player && place.played === player.run;
    return Boolean(isSameRun) && place.step === player.look.step;
  }

  /** The run on the projector, as classroom/posing.py reads it. */
  run() {
    const { title, algorithm } = this.desk.reply;
    const { long } = this.desk.place.address.keys;
    return { sheet: { title, cells: this.player.run.cells }, algorithm, long };
  }

  /** Tell the server of the step, for the phones. It answers with the questions at that step. */
  async tell(player) {
    const [{ run: played, look }, place] = [player, this.here];
    const action = { do: "follow", run: this.run(), step: played.whole ? look.step : null };
    Object.assign(this, { isTelling: true, told: place });
    const { result, error } = await this.link.act(action);
    this.place = { ...place, offers: [], ...result };
    write(this.error, error ?? "");
    this.follow();
    setTimeout(() => {
      this.isTelling = false;
      this.follow();
    }, BETWEEN_STEPS);
  }

  /** The question of the vote that this panel steers. */
  get question() {
    const { question } = this.screen ?? {};
    return question && question.id === this.vote?.id ? question : null;
  }

  /** A press counts at once, and so before the server has confirmed it. */
  get stage() {
    return Math.max(this.vote?.stage ?? OPEN, this.question?.stage ?? OPEN);
  }

  get isAboutThisRun() {
    return this.place?.played === this.player?.run && this.place?.run === this.question?.run;
  }

  /** Whether the vote is about what is on the screen. */
  get isHere() {
    const { vote, question, player } = this;
    if (!vote || !(vote.isPending || question)) return false;
    if (this.scene || this.isAt(vote.place)) return true;
    return Boolean(player && question && this.isAboutThisRun) && question.step === player.look.step;
  }

  ask(action) {
    const { here: place } = this;
    const vote = {
      isPending: true,
      stage: OPEN,
      place: action.do === "ask" ? place : this.vote.place,
    };
    vote.sent = this.does(action).then(({ result }) => {
      Object.assign(vote, { id: result, isPending: false });
      this.draw();
      return result;
    });
    Object.assign(this, { vote, inviting: false });
    this.draw();
  }

  async does(action) {
    const outcome = await this.link.act(action);
    write(this.error, outcome.error ?? "");
    return outcome;
  }

  advance() {
    const [{ vote }, stage] = [this, Math.min(this.stage + 1, REVEALED)];
    Object.assign(vote, { stage, advancedAt: this.here });
    vote.sent.then((question) => question && this.does({ do: "show", question, stage }));
    this.inviting = false;
    this.draw();
  }

  voteAgain() {
    if (this.question) this.ask({ do: "vote again", question: this.vote.id });
  }

  putAway() {
    this.does({ do: "put away" });
  }

  /** Next shows the tally, and then the answer. Returns whether it did either. */
  next() {
    const takes = this.isHere && this.stage < REVEALED;
    if (takes) this.advance();
    return takes;
  }

  take(action) {
    const { player } = this;
    if (!player || !ONWARD.includes(action) || player.look.inner !== null) return false;
    if (this.next()) return true;
    if (!this.isHere || action !== "next") return false;
    player.jump(player.look.step + 1); // Ask first would put its own question again
    return true;
  }

  toggleDoor() {
    this.inviting = !this.inviting;
    this.draw();
  }

  draw() {
    const { screen, player, labels, inviting, isHere, stage, scene, node } = this;
    if (!node.parentNode || !(player || scene) || this.life.signal.aborted) return;
    const place = this.isAt(this.place) ? this.place : null;
    if (place?.offers.length && !place.wasAsked && !isHere && this.isAskingFirst()) {
      return this.offer(place.offers[0][0]);
    }
    // Once its answer is out, a question leaves the projector with its step. The phones keep it.
    const stays = isHere || stage < REVEALED || this.isAt(this.vote?.advancedAt);
    const question = stays ? this.question : null;
    const secret = (question || isHere) && stage < REVEALED;
    const isOpen = Boolean(question || isHere || inviting);
    put(node.parentNode, "data-asking", Boolean(secret) && "");
    put(node.parentNode, "data-open", isOpen && "");
    node.classList.toggle("alone", isOpen);
    this.invitation.show(inviting ? screen.invitation : null);
    this.doorSwitch.show(inviting ? { closed: screen.closed } : null);
    this.claims.show(screen.claims);
    this.poll.node.hidden = !question || inviting;
    if (question) {
      const other = this.isAboutThisRun ? filled(labels.aboutStep, question) : labels.aboutOther;
      const fractions = this.desk.place.address.keys.numbers === "fractions";
      this.poll.show(question, { stage, about: isHere ? "" : other, fractions, closable: !scene });
    }
    this.offers.show(place && !isOpen ? { offers: place.offers, sold: place.sold } : null);
    const name = `${labels.class} ${screen.code} · ${screen.students}`;
    write(this.door, inviting ? `${screen.students} · ${labels.hide}` : name);
    put(this.door, "aria-expanded", `${Boolean(inviting)}`);
    const staged = scene && isHere ? STAGES[stage] : null;
    if (staged !== this.staged) {
      this.staged = staged;
      scene?.onStage?.(staged);
    }
    this.conceal(Boolean(secret && isHere));
  }

  /** With Ask first, the question that the player has just put goes to the room. */
  isAskingFirst() {
    const { asked, look } = this.player;
    return asked && !this.concealing && look.askFirst && look.presenting;
  }

  conceal(on) {
    const { player } = this;
    const changes = player && on !== player.asked && (on || this.concealing);
    this.concealing = on;
    if (changes) queueMicrotask(() => this.concealing === on && player.conceal(on));
  }

  offer(kind) {
    if (this.place) this.place.wasAsked = true;
    this.ask({ do: "ask", question: { ...this.run(), step: this.player.look.step, kind } });
  }

  offersPart({ offers, sold }) {
    if (!offers.length) return sold && words(this.labels.sold, { class: "saved" });
    const asks = offers.map(([kind, label]) => button({ onclick: () => this.offer(kind) }, label));
    return [html("b", {}, this.labels.askTitle), html("div", { class: "row" }, asks)];
  }
}
