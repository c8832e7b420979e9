// The list of lessons, with how far the student has got.

import { button, filled, html } from "../player/dom.js";
import { Menu } from "../player/menu.js";
import { written } from "./book.js";

export function listing(course) {
  const { labels, course: contents, notice } = course.data;
  const { lessons, glossary, lectures } = contents;
  const { progress } = course;
  const begun = lessons.some((lesson) => progress.answered(lesson).length);
  const asking = lessons.filter((lesson) => lesson.questions.length);
  const due = asking.find((lesson) => !progress.isDone(lesson));
  const tally = {
    done: asking.filter((lesson) => progress.isDone(lesson)).length,
    all: asking.length,
  };
  const row = (lesson, label, note = "", state = "text") =>
    html(
      "li",
      { "data-state": state },
      course.link(lesson.name, {}, label, note && html("em", {}, note)),
    );
  const numbered = (lesson, k) => {
    const [done, all] = [progress.answered(lesson).length, lesson.questions.length];
    const label = `${k + 1}. ${lesson.title}`;
    if (progress.isDone(lesson)) return row(lesson, label, labels.done, "done");
    if (done) return row(lesson, label, filled(labels.someAnswered, { done, all }), "begun");
    return row(lesson, label, "", all ? "new" : "text");
  };
  const invitation = due && filled(begun ? labels.continue : labels.start, due);
  return html(
    "div",
    { class: "course-list" },
    notice ? html("p", { class: "problem", role: "alert" }, notice) : null,
    html(
      "div",
      {},
      written("div", { class: "prose" }, contents.introduction),
      due ? course.link(due.name, { class: "action primary" }, invitation) : null,
      html("h2", {}, labels.lectures),
      html(
        "ul",
        {},
        lectures.map((lecture) => row(lecture, lecture.title, "", "lecture")),
      ),
      html("p", { class: "aside" }, labels.howToBuild),
    ),
    html(
      "div",
      {},
      tally.all
        ? html(
            "label",
            {},
            filled(labels.lessonsDone, tally),
            html("progress", { value: tally.done, max: tally.all }),
          )
        : null,
      html("ul", {}, lessons.map(numbered), row(glossary, glossary.title)),
      begun ? startAgain(course) : null,
    ),
  );
}

function startAgain(course) {
  const { labels } = course.data;
  const menu = new Menu({}, labels.startAgain);
  const onclick = () => course.forget();
  menu.panel.append(
    html("p", { class: "aside" }, labels.keptHere),
    button({ onclick }, labels.forget),
  );
  return html("div", { class: "fisher-bar" }, menu.nodes);
}
