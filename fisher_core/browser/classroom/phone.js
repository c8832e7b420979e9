// A student's phone: the question, what the goods are worth, their part in the run, and the basket.

import { button, classes, html, range, write } from "../player/dom.js";
import { sentence } from "../player/numbers.js";
import { keep, kept } from "./kept.js";
import { errorLine, form, region, submitButton, words } from "./parts.js";

/** More names than this stand in the alphabet's order, not the market's, and can be searched. */
const MOST_UNSORTED = 12;
const byName = new Intl.Collator(undefined, { numeric: true });

function option(type, name, value, text) {
  return html("label", { class: "option" }, html("input", { type, name, value }), text);
}

function group(kind, legend, options) {
  return html("fieldset", { class: kind }, legend && html("legend", {}, legend), options);
}

/** A field that hides the names beside it that do not hold its text, unless they are chosen. */
function finder(label) {
  const oninput = (event) => {
    event.stopPropagation(); // it is no part of the answer
    const sought = field.value.trim().toLowerCase();
    for (const name of field.parentNode.querySelectorAll(".option")) {
      name.hidden = !(name.control.checked || name.textContent.toLowerCase().includes(sought));
    }
  };
  const onkeydown = (event) => event.key !== "Enter" || event.preventDefault();
  const about = { "aria-label": label, placeholder: label, autocomplete: "off" };
  const field = html("input", { type: "text", ...about, oninput, onkeydown });
  return field;
}

function cells(head, rows, starred = [], hollow = []) {
  const star = (k) => (hollow.includes(k) ? " ☆" : " ★");
  const line = ([name, ...numbers], k) =>
    html(
      "tr",
      { class: starred.includes(k) && "best" },
      html("th", { scope: "row" }, html("bdi", {}, name), starred.includes(k) ? star(k) : null),
      numbers.map((number) => html("td", {}, sentence(number, false))),
    );
  const titles = head.map((title) => html("th", { scope: "col" }, title));
  return html("table", {}, html("thead", {}, html("tr", {}, titles)), rows.map(line));
}

function offersPart(labels, { offers, best, unjoined }) {
  return cells([labels.good, labels.worth, labels.price, labels.perCoin], offers, best, unjoined);
}

function standingPart(labels, standing) {
  const { place, frozen, state, left, buys, unjoined } = standing;
  const head = html("div", { class: "row" }, html("h2", {}, state), html("span", {}, place));
  const kind = classes("verdict", frozen ? "frozen" : "active");
  return [
    html("div", { class: kind }, head, words(left), words(buys)),
    offersPart(labels, standing),
    unjoined.length && words(labels.unjoined, { class: "soft" }),
  ];
}

function basketPart(labels, basket) {
  return [
    html("h2", {}, labels.basketTitle),
    cells([labels.good, labels.units, labels.cost], basket.bought),
    words(basket.cost),
    html("div", { class: "verdict right" }, words(basket.envy)),
    words(labels.offersTitle, { class: "soft" }),
    offersPart(labels, basket),
  ];
}

function headPart(page, who) {
  const leave = button({ onclick: () => page.turnTo(null) }, page.labels.leave);
  return html("div", { class: "row who" }, who, leave);
}

/** What this browser last heard from a class that is no more. */
export class Ended {
  constructor(page) {
    const [{ labels }, { who, basket, note }] = [page, kept("class seat")];
    this.node = html(
      "div",
      { class: "phone" },
      headPart(page, html("bdi", {}, who)),
      words(labels.ended, { class: "waiting", role: "status" }),
      basket && words(note, { class: "note" }),
      basket && html("div", { class: "basket" }, basketPart(labels, basket)),
    );
  }

  show() {}
}

/** A form that is posted through the outbox, and whose entries outlive a reload. */
class Slip {
  /** `topic` tells this form from an earlier one; `action(FormData)` is what it sends. */
  constructor(page, verb, topic, fields, action, first = []) {
    const { labels, link } = page;
    Object.assign(this, { page, verb, topic, error: errorLine() });
    this.status = html("p", { role: "status" });
    const send = () => {
      link.post({ do: verb, ...action(new FormData(this.node)) });
      this.remember(false);
    };
    const foot = html("div", { class: "foot" }, this.error, this.status, submitButton(labels.send));
    this.node = form(send, fields, foot);
    this.node.addEventListener("input", () => this.remember(true));
    const draft = kept(`class ${verb}`);
    this.unsent = draft?.topic === topic && draft.unsent;
    for (const [name, value] of draft?.topic === topic ? draft.entries : first) {
      for (const input of this.node.querySelectorAll(`[name="${name}"]`)) {
        if (input.type === "text") input.value = value;
        else input.checked ||= input.value === `${value}`;
      }
    }
  }

  remember(unsent) {
    const entries = [...new FormData(this.node)];
    keep(`class ${this.verb}`, { topic: this.topic, entries, unsent }, true);
    this.unsent = unsent;
    write(this.error, "");
    this.show(this.saved);
  }

  /** `saved` is what the server says that it has. */
  show(saved) {
    const { labels, link } = this.page;
    const sending = link.outbox.some((action) => action.do === this.verb);
    const pending = (sending && labels.sending) || (this.unsent && saved && labels.unsent);
    this.saved = saved;
    this.status.className = pending ? "soft" : "saved";
    const text = pending || saved || "";
    if (text !== this.said) this.status.replaceChildren(...sentence(text, false));
    this.said = text;
  }
}

export class Phone {
  constructor(page) {
    Object.assign(this, { page, labels: page.labels, slips: {}, who: html("bdi") });
    this.error = errorLine();
    this.question = region({ class: "question" }, (data) => this.questionPart(data));
    this.valuing = region({ class: "valuing" }, (data) => this.valuingPart(data));
    this.standing = region({ class: "standing" }, (data) => standingPart(page.labels, data));
    this.basket = region({ class: "basket" }, (data) => basketPart(page.labels, data));
    this.status = html("p", { class: "waiting", role: "status" });
    this.note = html("p", { class: "note", role: "status" });
    const parts = [this.note, this.valuing, this.standing, this.basket, this.status];
    this.market = html("div", { class: "market" }, parts);
    const head = headPart(page, this.who);
    this.node = html("div", { class: "phone" }, head, this.error, this.question, this.market);
  }

  questionPart({ code, id, open, again, prompt, choices, field, sides, ...outcome }) {
    const { labels } = this;
    const heading = [words(again, { class: "note" }), words(prompt, { class: "prompt" })];
    this.slips.answer = null;
    if (id !== this.lastQuestion) window.scrollTo(0, 0);
    this.lastQuestion = id;
    if (!open) {
      const { said, right, why, solved, solution } = outcome;
      const mark = right !== null && html("h2", {}, right ? labels.right : labels.wrong);
      const verdict = [
        mark,
        words(said),
        words(why),
        words(solved),
        words(solution, { class: "solution" }),
      ];
      const kind = classes("verdict", right === true && "right", right === false && "wrong");
      return [heading, html("div", { class: kind, role: "status" }, verdict.filter(Boolean))];
    }
    const type = Object.keys(sides).length === 2 ? "radio" : "checkbox";
    const among = (kind, name, numbered) => {
      const entries = [...numbered];
      if (entries.length > MOST_UNSORTED) entries.sort(([, a], [, b]) => byName.compare(a, b));
      return entries.map(([k, text]) =>
        option(kind, name, k, html("bdi", {}, sentence(text, false))),
      );
    };
    const number = html("input", { type: "text", name: "text", autocomplete: "off" });
    const fields = [
      choices.length && group("choices", null, among("radio", "choice", choices.entries())),
      field && html("label", { class: "number-field" }, field, number),
      ...Object.entries(sides).map(([side, names]) =>
        group("names", labels[`${side}Side`], [
          names.length > MOST_UNSORTED ? finder(labels.find) : null,
          ...among(type, side, names),
        ]),
      ),
    ].filter(Boolean);
    const action = (data) => {
      const [goods, buyers, [choice = null]] = ["goods", "buyers", "choice"].map((name) =>
        data.getAll(name).map(Number),
      );
      return {
        code,
        question: id,
        answer: { choice, text: data.get("text") ?? "", goods, buyers },
      };
    };
    this.slips.answer = new Slip(this.page, "answer", `${code} ${id}`, fields, action);
    return [heading, this.slips.answer.node];
  }

  valuingPart({ code, goods }) {
    const { labels } = this;
    const scale = range(Number(labels.topUtility) + 1);
    const fields = goods.map((good, j) =>
      group(
        "scale",
        good,
        scale.map((worth) => option("radio", `good${j}`, worth, `${worth}`)),
      ),
    );
    const action = (data) => {
      const worth = (_, j) => (data.has(`good${j}`) ? Number(data.get(`good${j}`)) : null);
      return { code, goods, utilities: goods.map(worth) };
    };
    // When the goods change, what was tapped for those that stay is kept, sent or not.
    const before = new FormData(this.slips.value?.node);
    const tapped = (good) => before.get(`good${this.rated?.indexOf(good)}`);
    const first = goods.map((good, j) => [`good${j}`, tapped(good) ?? this.utilities[j]]);
    this.rated = goods;
    this.slips.value = new Slip(this.page, "value", `${code} ${goods}`, fields, action, first);
    const about = words(labels.valueAbout, { class: "soft" });
    return [html("h2", {}, labels.valueTitle), about, this.slips.value.node];
  }

  show({ code, who, status, goods, utilities, note, standing, basket, question }, outcomes) {
    const { slips } = this;
    const news = `${question?.id} ${goods}`;
    if (news !== this.news) write(this.error, "");
    Object.assign(this, { utilities, news });
    write(this.who, who);
    this.question.show(question && { ...question, code, said: question.open ? "" : question.said });
    this.valuing.show(goods.length ? { code, goods } : null);
    this.standing.show(standing);
    this.basket.show(standing ? null : basket);
    write(this.note, note);
    write(this.status, goods.length || standing || basket || question ? "" : status);
    // Beside a question there is room for the student's part in the run, but not for a form.
    this.market.hidden = Boolean(question?.open) && !standing;
    this.node.classList.toggle("gone-on", Boolean(question?.past));
    slips.answer?.show(question?.said);
    slips.value?.show(status);
    for (const { action, error } of outcomes) {
      if (action?.code !== code || !error) continue;
      const slip = slips[action.do];
      const isOnShow = slip?.node.checkVisibility?.() ?? slip?.node.isConnected;
      write(isOnShow ? slip.error : this.error, error);
    }
  }
}
