// A student's phone: the question, what the goods are worth, and the basket.

import { button, classes, html, range, write } from "../player/dom.js";
import { sentence } from "../player/numbers.js";
import { errorLine, form, region, submitButton, words } from "./parts.js";

/** More names than the projector draws stand in the alphabet's order, not the market's. */
const MOST_UNSORTED = 12;
const byName = new Intl.Collator(undefined, { numeric: true });

function option(type, name, value, text) {
  return html("label", { class: "option" }, html("input", { type, name, value }), text);
}

function group(kind, legend, options) {
  return html("fieldset", { class: kind }, legend && html("legend", {}, legend), options);
}

function cells(head, rows, starred = []) {
  const line = ([name, ...numbers], k) =>
    html(
      "tr",
      { class: starred.includes(k) && "best" },
      html("th", { scope: "row" }, html("bdi", {}, name), starred.includes(k) ? " ★" : null),
      numbers.map((number) => html("td", {}, sentence(number, false))),
    );
  const titles = head.map((title) => html("th", { scope: "col" }, title));
  return html("table", {}, html("thead", {}, html("tr", {}, titles)), rows.map(line));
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
    const draft = link.kept(`class ${verb}`);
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
    this.page.link.keep(`class ${this.verb}`, { topic: this.topic, entries, unsent }, true);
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
    this.basket = region({ class: "basket" }, (data) => this.basketPart(data));
    this.status = html("p", { class: "waiting", role: "status" });
    this.market = html("div", {}, this.valuing, this.basket, this.status);
    const leave = button({ onclick: () => page.turnTo(null) }, this.labels.leave);
    const head = html("div", { class: "row who" }, this.who, leave);
    this.node = html("div", { class: "phone" }, head, this.error, this.question, this.market);
  }

  questionPart({ code, id, open, prompt, choices, field, sides, said, right, why, solution }) {
    const { labels } = this;
    const heading = words(prompt, { class: "prompt" });
    this.slips.answer = null;
    if (id !== this.lastQuestion) this.node.scrollIntoView({ block: "nearest" });
    this.lastQuestion = id;
    if (!open) {
      const mark = right !== null && html("h2", {}, right ? labels.right : labels.wrong);
      const verdict = [mark, words(said), words(why), words(solution, { class: "solution" })];
      const kind = classes("verdict", right === true && "right", right === false && "wrong");
      return [heading, html("div", { class: kind, role: "status" }, verdict.filter(Boolean))];
    }
    const type = Object.keys(sides).length === 2 ? "radio" : "checkbox";
    const among = (kind, name, texts) => {
      const entries = [...texts.entries()];
      if (entries.length > MOST_UNSORTED) entries.sort(([, a], [, b]) => byName.compare(a, b));
      return entries.map(([k, text]) => option(kind, name, k, html("bdi", {}, text)));
    };
    const number = html("input", { type: "text", name: "text", autocomplete: "off" });
    const fields = [
      choices.length && group("choices", null, among("radio", "choice", choices)),
      field && html("label", { class: "number-field" }, field, number),
      ...Object.entries(sides).map(([side, names]) =>
        group("names", labels[`${side}Side`], among(type, side, names)),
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
    const first = (this.utilities ?? []).map((worth, j) => [`good${j}`, worth]);
    this.slips.value = new Slip(this.page, "value", `${code} ${goods}`, fields, action, first);
    const about = words(labels.valueAbout, { class: "soft" });
    return [html("h2", {}, labels.valueTitle), about, this.slips.value.node];
  }

  basketPart({ bought, cost, envy, offers, best }) {
    const { labels } = this;
    return [
      html("h2", {}, labels.basketTitle),
      cells([labels.good, labels.units, labels.cost], bought),
      words(cost),
      html("div", { class: "verdict right" }, words(envy)),
      words(labels.offersTitle, { class: "soft" }),
      cells([labels.good, labels.worth, labels.price, labels.perCoin], offers, best),
    ];
  }

  show({ code, who, status, goods, utilities, basket, question }, outcomes) {
    const { slips } = this;
    const news = `${question?.id} ${goods}`;
    if (news !== this.news) write(this.error, "");
    Object.assign(this, { utilities, news });
    write(this.who, who);
    this.question.show(question && { ...question, code, said: question.open ? "" : question.said });
    this.valuing.show(goods.length ? { code, goods } : null);
    this.basket.show(basket);
    write(this.status, goods.length || basket || question ? "" : status);
    this.market.hidden = Boolean(question) && !question.solution;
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
