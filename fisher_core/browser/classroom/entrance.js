// Before a class: join one, or start one.

import { button, html, write } from "../player/dom.js";
import { attempt, errorLine, form, keptField, region, submitButton, words } from "./parts.js";

function hasStorage() {
  try {
    return window.localStorage.length > 0;
  } catch {
    return false;
  }
}

export class Entrance {
  constructor(page) {
    const { labels, link } = page;
    const exactly = { autocapitalize: "characters", autocorrect: "off", spellcheck: "false" };
    this.code = keptField(link, "code", { ...exactly, class: "code-field" });
    this.error = errorLine();
    const [nickname, join] = [keptField(link, "nickname"), submitButton(labels.join)];
    const enter = async () => {
      const action = { do: "join", code: this.code.value, nickname: nickname.value };
      const outcome = await attempt(link, action, this.error, join);
      if (outcome) page.turnTo(outcome.result);
    };
    this.returns = region({ class: "row" }, (classes) =>
      classes.map(([code, label]) => button({ onclick: () => page.turnTo(code) }, label)),
    );
    const refusal = errorLine();
    const onclick = async ({ target }) => {
      if (await attempt(link, { do: "start" }, refusal, target)) page.turnTo(null);
    };
    this.teach = html(
      "section",
      {},
      html("h2", {}, labels.teachTitle),
      words(labels.teachAbout),
      html("div", { class: "row" }, button({ onclick }, labels.start)),
      refusal,
    );
    this.node = html(
      "div",
      { class: "entrance" },
      html(
        "section",
        {},
        html("h2", {}, labels.joinTitle),
        form(
          enter,
          html("label", {}, labels.code, this.code),
          html("label", {}, labels.nickname, nickname),
          this.error,
          join,
        ),
        this.returns,
        words(labels.privacy, { class: "soft" }),
        hasStorage() ? null : words(labels.noStorage, { class: "error" }),
      ),
      this.teach,
    );
  }

  show({ code, returns, problem }) {
    if (code !== this.invited) {
      this.invited = code;
      if (code) this.code.value = code;
      write(this.error, problem);
    }
    this.teach.hidden = Boolean(code) && !problem;
    this.returns.show(returns);
  }
}
