// The Lessons page as a part of the desk.

import { Course } from "./course.js";

const PAGE = "lessons";

export class LessonsPart {
  constructor(node, desk) {
    const { place } = desk;
    const leaving = { scene: null, present: null };
    this.desk = desk;
    this.course = new Course(node, {
      plotly: desk.host.asset("plotly.min.js"),
      keys: () => place.address.keys,
      change: (keys) => place.change(keys),
      href: (lesson) => place.address.href(PAGE, place.address.with({ ...leaving, lesson })),
      open: (lesson, keys) => desk.carryOut({ changes: { ...leaving, lesson, ...keys } }),
      kept: () => place.kept(),
      keep: (name, value, lasting) => place.keep(name, value, lasting),
      ask: () => desk.connection.ask(),
      trouble: () => desk.connection.offline && desk.config.labels.offline,
      move: (name, move, anew) => desk.move(name, move, anew),
    });
    desk.extras.lessons = () => this.course.wanted();
  }

  settle() {
    return this.course.show(this.data);
  }

  /** Back and Forward within one lesson need no answer. */
  refresh() {
    const { course, desk } = this;
    if (course.data?.lesson === (desk.place.address.keys.lesson ?? "")) course.draw();
    course.presenter?.drawTrouble();
  }

  leave() {
    delete this.desk.extras.lessons;
    this.course.destroy();
  }
}
