// The Open dialog, as answers/opening.py describes it. The desk keeps what was last given, so that
// it can be read again another way.

import { Dialog } from "../desk/dialog.js";
import { button, html, write } from "../player/dom.js";
import { roleTable } from "./role_table.js";

function inBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}

function correct(desk) {
  desk.openDialog("open");
  desk.handIn("open", desk.opening.given);
}

export class Opening extends Dialog {
  constructor(node, desk, key) {
    super(node, desk, key);
    desk.opening ??= { text: "", given: null };
    Object.assign(this, { desk, kept: desk.opening, content: this.blocks.node });
    this.holder = html("div", { class: "roles" });
    this.status = html("p", { role: "status" });
    this.node.classList.add("opening");
  }

  settle() {
    const [{ labels, mostBytes, review }] = this.data.blocks;
    Object.assign(this, { labels, mostBytes });
    write(this.title, this.data.title);
    write(this.status, "");
    if (review?.plain && this.isNew) return this.open(review);
    this.isNew = false;
    if (review) this.review(review);
    else if (this.shown !== "asking") this.ask();
    if (!this.node.open) this.node.showModal();
  }

  give(given) {
    this.kept.given = given;
    write(this.status, this.labels.reading);
    this.content.querySelector(".primary")?.toggleAttribute("disabled", this.shown !== "asking");
    this.desk.handIn("open", given);
  }

  giveNew(source) {
    this.isNew = true;
    this.give({ ...source, how: { changes: [] } });
  }

  change(how) {
    const { given } = this.kept;
    this.give({ ...given, how: { ...given.how, ...how } });
  }

  async take(file) {
    if (!file) return;
    try {
      // One byte past the limit is enough for Python to refuse it.
      this.giveNew({ name: file.name, data: await inBase64(file.slice(0, this.mostBytes + 1)) });
    } catch {
      write(this.status, this.labels.unreadable);
    }
  }

  ask() {
    const { labels, kept, desk } = this;
    const file = html("input", { type: "file", onchange: () => this.take(file.files[0]) });
    const text = html("textarea", { rows: 5, placeholder: labels.example, wrap: "off" }, kept.text);
    text.addEventListener("input", () => Object.assign(kept, { text: text.value }));
    const read = () => this.giveNew({ name: labels.pasted, text: text.value });
    const again = () => this.give(kept.given);
    const asking = html(
      "div",
      {
        ondragover: (event) => event.preventDefault(),
        ondrop: (event) => {
          if (event.dataTransfer.files.length) event.preventDefault();
          this.take(event.dataTransfer.files[0]);
        },
      },
      html("label", { class: "source" }, labels.file, file),
      html("label", { class: "source" }, labels.paste, text),
      html(
        "div",
        { class: "ways" },
        button({ class: "fisher-button primary", onclick: read }, labels.read),
        kept.given && button({ class: "fisher-button", onclick: again }, labels.correct),
      ),
    );
    desk.form = null;
    this.shown = "asking";
    this.content.replaceChildren(asking, this.status);
  }

  review(review) {
    const { labels, kept, holder } = this;
    const shown = JSON.stringify([review, kept.given.how]);
    if (shown === this.shown) {
      this.content.querySelector(".primary").disabled = !review.orders;
      return;
    }
    const isFirst = !holder.isConnected;
    const focused = this.content.contains(document.activeElement) && document.activeElement.name;
    const { scrollLeft, scrollTop } = holder;
    const choose = (side, number, role) =>
      this.change({ changes: [...kept.given.how.changes, { side, number, role }] });
    if (review.table) {
      holder.replaceChildren(roleTable(review.table, review.roles, labels.roleOf, choose));
    }
    const said = (kind, text) => (text ? html("p", { class: kind }, text) : "");
    const notices = (review.notices ?? []).map((notice) => html("li", {}, notice));
    this.shown = shown;
    this.content.replaceChildren(
      said("verdict bad", review.refusal),
      ...(review.doubts ?? []).map((doubt) => said("doubt", doubt)),
      said("about", review.about),
      review.table ? holder : "",
      this.ways(review),
      said("size", review.size),
      notices.length ? html("ul", { class: "notices" }, notices) : "",
      this.status,
    );
    holder.scrollTo(scrollLeft, scrollTop);
    if (isFirst || review.refusal) this.revealMark();
    const named = focused && this.content.querySelector(`[name="${focused}"]`);
    (named || this.content.querySelector("button:enabled")).focus({ preventScroll: true });
  }

  revealMark() {
    const { holder } = this;
    requestAnimationFrame(() => {
      const mark = holder.querySelector("[data-marked]")?.getBoundingClientRect();
      const room = holder.getBoundingClientRect();
      if (!mark) return;
      const beyond = (end, limit) => (end > limit ? end - limit + 40 : 0);
      holder.scrollBy(beyond(mark.right, room.right), beyond(mark.bottom, room.bottom));
    });
  }

  ways(review) {
    const { labels } = this;
    const { how, text } = this.kept.given;
    const menus = review.menus.map(({ key, label, options }) => {
      // Roles were chosen for one sheet's rows and columns.
      const anew = key === "sheet" ? { changes: [], transpose: false } : {};
      const select = html(
        "select",
        { name: key, onchange: () => this.change({ ...anew, [key]: select.value || null }) },
        options.map(([value, name]) =>
          html("option", { value, selected: value === how[key] }, name),
        ),
      );
      return html("label", {}, label, select);
    });
    const swap = html("input", {
      type: "checkbox",
      name: "transpose",
      checked: Boolean(how.transpose),
      onchange: () => this.change({ transpose: swap.checked, changes: [] }),
    });
    const open = { class: "fisher-button primary", disabled: !review.orders };
    const back = text === undefined ? labels.otherFile : labels.otherText;
    return html(
      "div",
      { class: "ways" },
      button({ ...open, onclick: () => this.open(review) }, labels.open),
      review.swaps ? html("label", {}, swap, labels.swap) : null,
      menus,
      button({ class: "fisher-button", onclick: () => this.ask() }, back),
    );
  }

  open({ orders, size }) {
    const { desk, labels } = this;
    if (!size) this.kept.given = null; // a lesson has no reading to correct
    desk.noteAction = { note: orders[0].note, label: labels.correct, onclick: () => correct(desk) };
    desk.carryOut(...orders);
  }
}
