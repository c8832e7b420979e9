// Before a class: join one, wait to continue in one, or start one.

import { button, html, write } from "../player/dom.js";
import { attempt, does, errorLine, form, keptField, region, submitButton, words } from "./parts.js";

export class Entrance {
  constructor(page) {
    const { labels, link } = page;
    const exactly = { autocapitalize: "characters", autocorrect: "off", spellcheck: "false" };
    this.code = keptField("code", { ...exactly, class: "code-field" });
    this.error = errorLine();
    const [nickname, join] = [keptField("nickname"), submitButton(labels.join)];
    const enter = async (verb, control) => {
      const action = { do: verb, code: this.code.value, nickname: nickname.value };
      const outcome = await attempt(link, action, this.error, control, ({ taken }) => {
        claim.hidden = !taken;
      });
      if (outcome) page.turnTo(outcome.result);
    };
    const claim = button({ hidden: "", onclick: () => enter("claim", claim) }, labels.claim);
    nickname.addEventListener("input", () => claim.setAttribute("hidden", ""));
    this.returns = region({ class: "row" }, (classes) =>
      classes.map(([code, label]) => button({ onclick: () => page.turnTo(code) }, label)),
    );
    const refusal = errorLine();
    this.start = does(link, labels.start, { do: "start" }, refusal, () => page.teach());
    this.teach = html(
      "section",
      {},
      html("h2", {}, labels.teachTitle),
      words(labels.teachAbout),
      html("div", { class: "row" }, this.start, page.home),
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
          () => enter("join", join),
          html("label", {}, labels.code, this.code),
          html("label", {}, labels.nickname, nickname),
          this.error,
          claim,
          join,
        ),
        this.returns,
        words(labels.privacy, { class: "soft" }),
      ),
      this.teach,
    );
    this.labels = labels;
  }

  show({ code, returns, teaches, problem, gone }) {
    if (code !== this.invited) {
      this.invited = code;
      if (code) this.code.value = code;
      write(this.error, problem);
    }
    this.teach.hidden = Boolean(code) && !gone;
    write(this.start, teaches || this.labels.start);
    this.returns.show(returns);
  }
}

export class Waiting {
  constructor({ labels, link }) {
    this.node = region({ class: "phone claiming" }, ({ code, text, number }) => {
      const onclick = () => {
        this.givesUp = true;
        link.act({ do: "withdraw", code });
      };
      return [
        words(text, { class: "waiting", role: "status" }),
        html("p", { class: "class-code" }, `${number}`),
        button({ onclick }, labels.stopWaiting),
      ];
    });
  }

  show(screen) {
    this.node.show(screen);
  }
}
