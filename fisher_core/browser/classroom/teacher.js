// The teacher's Class page. It is on the projector, so it shows nobody's answers.

import { button, html, put, write } from "../player/dom.js";
import { randomHex } from "./link.js";
import {
  attempt,
  counter,
  errorLine,
  form,
  invitation,
  keptField,
  region,
  submitButton,
  words,
} from "./parts.js";

const FILES = ["market.xlsx", "market.csv", "answers.xlsx", "answers.csv"];

function save({ name, content }) {
  const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class TeachersPage {
  constructor({ desk, labels, link }) {
    Object.assign(this, { desk, labels, link, invitation: invitation(labels) });
    const door = html("div", { class: "door" }, this.invitation, this.addressPart());
    const parts = [this.rosterPart(), this.marketPart(), this.askPart(), this.resultsPart()];
    this.node = html("div", { class: "teacher" }, door, html("div", { class: "parts" }, parts));
  }

  /** A button that carries out an action, and gives its result to `then`. */
  does(label, action, error, then, attributes = {}) {
    const onclick = async ({ currentTarget }) => {
      const outcome = await attempt(this.link, action, error, currentTarget);
      if (outcome) then?.(outcome.result);
    };
    return button({ onclick, ...attributes }, label);
  }

  addressPart() {
    const { labels, link } = this;
    const [error, field] = [errorLine(), keptField(link, "address", { inputmode: "url" })];
    const choose = (label, text) => this.does(label, { do: "address", text }, error);
    this.addresses = region({ class: "row" }, ({ addresses, chosen }) => [
      addresses.length > 1 && addresses.map((text) => choose(text.split("//")[1], text)),
      chosen && choose(labels.automatic, ""),
    ]);
    const use = () => attempt(link, { do: "address", text: field.value }, error);
    const line = html("div", { class: "row" }, field, html("button", {}, labels.use));
    put(field, "aria-label", labels.address);
    put(field, "placeholder", labels.address);
    return html(
      "details",
      {},
      html("summary", {}, labels.otherAddress),
      words(labels.addressHelp, { class: "soft" }),
      this.addresses,
      form(use, line, error),
    );
  }

  rosterPart() {
    const error = errorLine();
    this.students = html("summary");
    this.roster = html("ul", { class: "roster" });
    this.nobody = words(this.labels.nobody, { class: "soft" });
    const all = [this.students, this.nobody, this.roster, error];
    this.rosterError = error;
    return html("details", { class: "students" }, all);
  }

  /** Rows are only added or changed, so that none moves from under the pointer. */
  showRoster(roster) {
    const { labels } = this;
    this.nobody.hidden = roster.length > 0;
    for (const [k, [student, nickname, removed]] of roster.entries()) {
      const [old, verb] = [this.roster.children[k], removed ? "readmit" : "remove"];
      if (old?.className === verb) continue;
      const about = { "aria-label": `${labels[verb]}: ${nickname}` };
      const change = this.does(labels[verb], { do: verb, student }, this.rosterError, null, about);
      const row = html("li", { class: verb }, html("bdi", {}, nickname), change);
      if (old) old.replaceWith(row);
      else this.roster.append(row);
    }
  }

  marketPart() {
    const { labels, link, desk } = this;
    const error = errorLine();
    this.goods = keptField(link, "goods", { id: "class-goods" }, labels.someGoods);
    this.goods.addEventListener("input", () => this.showGoods());
    this.sendGoods = submitButton();
    const send = async () => {
      if (this.sendGoods.hidden) return;
      if (await attempt(link, { do: "goods", text: this.goods.value }, error, this.sendGoods)) {
        this.goods.value = this.seen.goods.join(", ");
        link.keep("class goods", null);
        this.showGoods();
      }
    };
    const open = (order) => desk.obey([{ ...order, id: randomHex(8) }]);
    this.open = this.does(labels.makeMarket, { do: "market" }, error, open, { class: "primary" });
    Object.assign(this, { counter: counter(), made: html("p", { class: "soft" }) });
    this.progress = html("div", { class: "row" }, this.counter, this.open);
    return html(
      "section",
      {},
      html("h2", {}, labels.marketTitle),
      form(
        send,
        html("label", { for: "class-goods" }, labels.goods),
        html("div", { class: "row" }, this.goods, this.sendGoods),
      ),
      this.progress,
      this.made,
      error,
    );
  }

  showGoods() {
    const { goods, replace } = this.seen;
    write(this.sendGoods, replace || this.labels.sendGoods);
    this.sendGoods.hidden = goods.length > 0 && this.goods.value === goods.join(", ");
  }

  askPart() {
    const { labels, link, desk } = this;
    const onclick = () => {
      link.keep("class presents", true);
      desk.turnTo("");
    };
    this.asked = html("span");
    return html(
      "section",
      {},
      html("h2", {}, labels.askTitle),
      html(
        "div",
        { class: "row" },
        html("p", {}, `${labels.askAbout} `, this.asked),
        button({ onclick }, labels.present),
      ),
    );
  }

  downloads(error) {
    const one = (file) =>
      this.does(this.labels[file], { do: "download", file }, error, save, { "data-file": file });
    return html("div", { class: "row" }, FILES.map(one));
  }

  resultsPart() {
    const { labels, link } = this;
    const [error, lastError] = [errorLine(), errorLine()];
    const forget = () => link.keep("class goods", null);
    const dialog = html(
      "dialog",
      { "aria-label": labels.endTitle },
      html("h2", {}, labels.endTitle),
      words(labels.endAbout),
      this.downloads(lastError),
      lastError,
      html(
        "div",
        { class: "row last" },
        button({ onclick: () => dialog.close(), autofocus: "" }, labels.cancel),
        this.does(labels.endNow, { do: "end" }, lastError, forget, { class: "danger" }),
      ),
    );
    return html(
      "section",
      {},
      html("h2", {}, labels.resultsTitle),
      this.downloads(error),
      error,
      html(
        "div",
        { class: "row" },
        words(labels.kept, { class: "soft" }),
        button({ onclick: () => dialog.showModal() }, labels.end),
      ),
      dialog,
    );
  }

  show(screen) {
    const { goods, count, invitation: door } = screen;
    const untouched = this.link.kept("class goods") === undefined;
    if (goods.length && untouched && `${goods}` !== `${this.seen?.goods}`) {
      this.goods.value = goods.join(", ");
    }
    if (door.code !== this.seen?.invitation.code) this.roster.replaceChildren();
    this.seen = screen;
    this.invitation.show(door);
    this.addresses.show(door);
    write(this.students, screen.students);
    this.showRoster(screen.roster);
    this.showGoods();
    this.progress.hidden = !goods.length;
    this.counter.show(count);
    put(this.open, "aria-disabled", !count.answers && "true");
    write(this.made, screen.made);
    write(this.asked, screen.asked);
  }
}
