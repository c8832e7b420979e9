// One lesson to read: its text, players and questions, and the way on.

import { icon } from "../player/controls.js";
import { button, filled, html, put, write } from "../player/dom.js";
import { Menu } from "../player/menu.js";
import { written } from "./book.js";
import { Choice } from "./choice.js";
import { Exhibit } from "./exhibit.js";
import { Figure } from "./figure.js";

const CHEVRON = "M3 5.5h10L8 12z";

/** The bar over a lesson. It stays in sight, so that a term can be looked up in one's place. */
export function lessonBar(course) {
  const { book, data, host } = course;
  const { labels, course: contents } = data;
  const number = contents.lessons.findIndex(({ name }) => name === data.lesson) + 1;
  const place = number ? filled(labels.number, { number, all: contents.lessons.length }) : "";
  const glossary = new Menu({}, labels.glossary);
  glossary.panel.classList.add("glossary");
  put(glossary.panel, "tabindex", 0);
  glossary.panel.append(written("div", { class: "prose" }, book?.glossary ?? ""));
  const isGlossary = data.lesson === contents.glossary?.name;
  return html(
    "div",
    { class: "fisher-bar lesson-bar" },
    host.alone ? null : course.link(null, {}, labels.all),
    html("span", { class: "aside" }, place),
    book?.glossary && !isGlossary ? glossary.nodes : null,
    data.file ? downloads(course) : null,
    data.adopt && book ? button({ onclick: () => course.adopt() }, labels.adopt) : null,
    book ? button({ class: "primary", onclick: () => course.present() }, labels.present) : null,
  );
}

function downloads(course) {
  const { labels, exports } = course.data;
  const menu = new Menu({}, labels.download, icon(CHEVRON));
  const kinds = ["file", ...(course.book ? exports : [])];
  menu.panel.append(
    ...kinds.map((kind) => button({ onclick: () => course.download(kind) }, labels[kind])),
  );
  menu.panel.addEventListener("click", () => menu.close());
  return menu.nodes;
}

export class Reading {
  constructor(course) {
    Object.assign(this, { course, views: [] });
    this.boxes = course.book.parts.map((part, place) => this.box(part, place));
    this.tally = html("p", { role: "status" });
    this.node = html("article", { class: "lesson" }, this.boxes, this.tally, this.wayOn());
  }

  box(part, place) {
    const kept = (view) => this.views.push(view) && view.node;
    if (part.kind === "text") return kept(new Text(this.course, place));
    if (part.kind === "mark")
      return html("div", { class: "prose" }, part.line ? html("h2", {}, part.line) : null);
    if (part.spec || part.frames) return kept(new Frames(this.course, part));
    return html(
      "div",
      { class: "box", "data-question": part.key },
      part.player ? kept(new Exhibit(this, place)) : null,
      part.kind === "choice" ? kept(new Choice(this, place)) : null,
    );
  }

  wayOn() {
    const { course } = this;
    const [{ labels }, next] = [course.data, course.neighbour(1)];
    if (course.host.alone) return null;
    const label = next ? filled(labels.nextLesson, next) : labels.toList;
    return course.link(next?.name ?? null, { class: "action primary" }, label);
  }

  /** Whether this question waits for its answer. A prediction can be opened again. */
  isOpen(key) {
    const { course } = this;
    const part = course.book.parts.find((one) => one.key === key);
    return part.kind === "ask" ? !course.taskOf(part).closed : !course.answered().includes(key);
  }

  isOpenFrom(place) {
    return this.course.book.parts.slice(place).some(({ key }) => key && this.isOpen(key));
  }

  draw() {
    const { course } = this;
    const { labels } = course.data;
    for (const view of this.views) view.draw();
    const [done, all] = [course.answered().length, course.entry.questions.length];
    const tally = done === all ? labels.allAnswered : filled(labels.answered, { done, all });
    write(this.tally, all ? tally : "");
  }

  destroy() {
    for (const view of this.views) view.destroy?.();
    this.node.remove();
  }
}

class Text {
  constructor(course, place) {
    Object.assign(this, { course, place, node: html("div", { class: "prose" }) });
  }

  draw() {
    const markup = this.course.book.parts[this.place].html;
    if (markup !== this.markup) this.node.innerHTML = markup;
    this.markup = markup;
  }
}

/** A figure, with Back and Next if it has several frames. */
class Frames {
  constructor(course, part) {
    const { labels } = course.data;
    Object.assign(this, { figure: new Figure(part, course.host.plotly), frame: 0 });
    this.last = (part.frames?.length ?? 1) - 1;
    this.buttons = [-1, 1].map((by) =>
      button({ class: "action", onclick: () => this.move(by) }, by < 0 ? labels.back : labels.next),
    );
    this.node = html("div", { class: "frames" }, this.figure.node, this.last ? this.buttons : null);
  }

  move(by) {
    if (this.frame + by >= 0 && this.frame + by <= this.last) this.frame += by;
    this.draw();
  }

  draw() {
    if (this.drawn !== this.frame) this.figure.draw(this.frame);
    this.drawn = this.frame;
    for (const [k, end] of [0, this.last].entries()) {
      put(this.buttons[k], "aria-disabled", this.frame === end && "true");
    }
  }
}
