// The player of a lecture. It shows what was prepared, or a detour: the run of an edited market.

import { html } from "../player/dom.js";
import { unpack } from "../player/frames.js";
import { Player } from "../player/player.js";
import { isAt } from "./book.js";

export class LecturePlayer {
  constructor(presenter) {
    const { course } = presenter;
    Object.assign(this, { presenter, course, node: html("div", { class: "player-room" }) });
    const owner = {
      edit: (cells) => this.edit(cells, []),
      paste: (row, column, text) => this.edit(this.player.sheet.cells, [{ row, column, text }]),
    };
    this.player = new Player(this.node, {
      framed: true,
      owner: course.host.alone ? null : owner,
      intercept: (action) => presenter.take(action),
      veiled: () => this.isVeiled && !this.detour,
      moved: (look) => presenter.moved(look),
      lookInside: (step) => this.lookInside(step),
    });
    // The player hears its own swipes, and they must not count twice.
    for (const type of ["touchstart", "touchend"]) {
      this.node.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
    }
  }

  /** `part` has the player. Of a question, it shows the picture before or after the answer. */
  show(part, beat, isNewScene) {
    const { player, course } = this;
    const { run, holds, stops, view } = part.player;
    const isAnswered = Boolean(part.key) && beat > 0;
    const stop = isAnswered ? (part.answeredAt ?? stops[0]) : stops[beat];
    // Only a question about this very stretch's end cuts the run short. Otherwise the chart is veiled.
    const reach = isAnswered ? stop.step : stops.at(-1).step;
    const waiting = holds.filter(({ until }) => !(isAnswered && until === part.key));
    const shown = course.book.runs[waiting.find(({ step }) => step === reach)?.run ?? run];
    const askFirst = course.host.keys().ask === "1";
    const look = { presenting: true, fractions: course.fractions, askFirst };
    this.part = part;
    this.isVeiled = waiting.length > 0;
    if (isNewScene || shown !== player.run) {
      player.asked = false;
      player.load(shown, { ...look, ...stop, ...(isNewScene && { view }) });
      player.announce(null);
    } else if (!isAt(player.look, stop)) {
      if (stop.inner === null) player.jump(stop.step);
      else player.change(stop, true);
    }
    for (const [step, flows] of shown.inside) player.addInside(step, flows);
  }

  /** Whether the teacher has opened a max-flow, or a path, that is not in the scene. */
  isDeeperThan(stop) {
    const { look } = this.player;
    return ["inner", "path"].some((level) => look[level] !== null && stop[level] === null);
  }

  lookInside(step) {
    const { course, detour } = this;
    if (!detour) return course.lookInside(this.part.player.run, step);
    if (detour.inside !== step) course.want("detour", Object.assign(detour, { inside: step }));
  }

  edit(cells, pastes) {
    const { player } = this;
    const atEnd = player.last > 0 && player.look.step === player.last;
    this.detour = { id: Math.random(), run: this.part.player.run, cells, pastes, atEnd };
    player.load(player.run, {}, { cells, faults: player.sheet.faults });
    this.course.want("detour", this.detour);
    this.presenter.draw();
  }

  async receive({ id, payload, cells, fault, faultyCells, moved, inside }) {
    const { player, detour } = this;
    if (id !== detour?.id) return;
    if (this.shownId !== id) {
      const run = payload ? await unpack(payload) : player.run;
      if (detour !== this.detour) return;
      this.shownId = id;
      const step = detour.atEnd && payload ? run.frames.length : player.look.step;
      const draft = fault ? { cells, faults: faultyCells, unanswered: fault } : null;
      player.load(run, { step, inner: null, path: null }, draft);
      player.announce(moved);
    }
    if (inside?.flows) player.addInside(inside.step, JSON.parse(inside.flows));
  }

  endDetour() {
    this.detour = null;
    delete this.course.wants.detour;
  }

  destroy() {
    this.endDetour();
    this.player.destroy();
  }
}
