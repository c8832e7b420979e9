// Which questions a student has answered. Each lesson has an entry of its own in the browser's
// storage, so that two open tabs do not undo each other's answers.

const PREFIX = "lesson ";

export class Progress {
  constructor(host) {
    this.host = host;
  }

  /** The storage can hold anything, and a lesson may have lost a question. Neither counts. */
  answered({ name, questions }) {
    const keys = this.host.kept()[PREFIX + name];
    return Array.isArray(keys) ? questions.filter((key) => keys.includes(key)) : [];
  }

  isDone(lesson) {
    return lesson.questions.length > 0 && this.answered(lesson).length === lesson.questions.length;
  }

  add(lesson, key) {
    const before = this.answered(lesson);
    if (!before.includes(key)) this.host.keep(PREFIX + lesson.name, [...before, key], true);
  }

  forget() {
    const names = Object.keys(this.host.kept()).filter((name) => name.startsWith(PREFIX));
    for (const name of names) this.host.keep(name, null, true);
  }
}
