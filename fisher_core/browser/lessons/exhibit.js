// A player among a lesson's text. It goes no further than a question that is still open.

import { html, put } from "../player/dom.js";
import { Player } from "../player/player.js";
import { isAt } from "./book.js";

export class Exhibit {
  /** `place` is that of its part in the lesson. */
  constructor(reading, place) {
    const { course } = reading;
    Object.assign(this, { reading, course, place });
    this.holder = html("div");
    this.note = html("p", { class: "aside" }, course.data.labels.held);
    this.node = html("div", {}, this.holder, this.note);
    this.player = new Player(this.holder, {
      framed: true,
      moved: ({ fractions }) => this.moved(fractions),
      lookInside: (step) => course.lookInside(this.part.player.run, step),
      send: (move, anew) => course.move(this.part, move, anew),
      intercept: (action) => action === "next" && this.isBarred(),
      ends: () => (this.isBarred() ? [false, true] : null),
    });
    this.player.root.classList.add("short");
  }

  get part() {
    return this.course.book.parts[this.place];
  }

  /** Inside a step the whole run is there, so it is Next that stops at the end of a stretch. */
  isBarred() {
    const { stops } = this.part.player;
    const last = stops.at(-1);
    const isStretch = last.inner !== null && (stops.length > 1 || this.part.kind === "choice");
    return isStretch && isAt(this.player.look, last) && this.reading.isOpenFrom(this.place);
  }

  moved(fractions) {
    this.course.useFractions(fractions);
    this.drawNote();
  }

  draw() {
    const { player, course, part } = this;
    const { run, holds, stops, view } = part.player;
    this.hold = holds.find(({ until }) => this.reading.isOpen(until));
    const shown = course.book.runs[this.hold?.run ?? run];
    const isCut = !player.run || shown.frames.length <= player.look.step;
    const start = isCut || (this.hold?.until === part.key && shown !== player.run);
    player.ask(part.kind === "ask" ? course.taskOf(part) : null);
    player.load(shown, { ...(start && { ...stops[0], view }), fractions: course.fractions });
    for (const [step, flows] of shown.inside) player.addInside(step, flows);
    this.drawNote();
  }

  drawNote() {
    const { hold, player, part } = this;
    const waits = hold && hold.until !== part.key && player.look.step === hold.step;
    put(this.note, "hidden", !waits && "");
  }

  destroy() {
    this.player.destroy();
  }
}
