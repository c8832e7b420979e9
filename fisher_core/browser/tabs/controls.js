// The blocks that hold no others and no chart: each function makes the element of one kind.

import { button, html, write } from "../player/dom.js";

const plainButton = (about, label) => button({ class: "fisher-button", ...about }, label);

function save({ name, mime, data }) {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: mime }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function field({ name, type, label, value, most, options }) {
  if (type === "Whole") {
    const input = html("input", { name, type: "number", min: 1, max: most, required: "", value });
    return html("label", { class: "field" }, html("span", {}, label), input);
  }
  const chosen = [value].flat();
  const inputs = Object.entries(options).map(([option, words]) => {
    const about = { name, value: option, checked: chosen.includes(option) && "" };
    const input = html("input", { ...about, type: type === "OneOf" ? "radio" : "checkbox" });
    return html("label", {}, input, words);
  });
  return html("fieldset", { class: type }, html("legend", {}, label), inputs);
}

export const CONTROLS = {
  html({ html: markup }) {
    return Object.assign(html("div"), { innerHTML: markup });
  },

  button({ label, orders, primary }, desk) {
    const node = plainButton({ onclick: () => desk.carryOut(...orders) }, label);
    node.classList.toggle("primary", primary);
    return node;
  },

  switch({ label, key, on }, desk) {
    const onchange = ({ target }) =>
      desk.carryOut({ changes: { [key]: target.checked ? 1 : null } });
    const input = html("input", { type: "checkbox", checked: on && "", onchange });
    return html("label", { class: "switch" }, input, label);
  },

  choice({ label, options, chosen }, desk) {
    const buttons = options.map(([words, order], k) =>
      plainButton(
        { "aria-pressed": `${k === chosen}`, onclick: () => desk.carryOut(order) },
        words,
      ),
    );
    return html("div", { class: "choice", role: "group", "aria-label": label }, buttons);
  },

  menu({ label, options, chosen }, desk) {
    const onchange = ({ target }) => desk.carryOut(options[target.selectedIndex][1]);
    const entries = options.map(([words], k) =>
      html("option", { selected: k === chosen && "" }, words),
    );
    const menu = html("select", { "aria-label": label, onchange }, entries);
    return html("label", { class: "switch" }, label, menu);
  },

  download(block) {
    return plainButton({ onclick: () => save(block) }, block.label);
  },

  copy({ text }, { config: { labels } }) {
    const shown = html("pre", { tabindex: 0 }, text);
    // The clipboard's own interface is closed to a page that a room reaches over plain HTTP.
    const onclick = ({ target }) => {
      window.getSelection().selectAllChildren(shown);
      if (document.execCommand("copy")) write(target, labels.copied);
    };
    return html("div", { class: "copy" }, shown, plainButton({ onclick }, labels.copy));
  },

  form({ name, fields, submit }, desk) {
    const onsubmit = (event) => {
      event.preventDefault();
      const data = new FormData(event.target);
      const read = (one) => (one.type === "SomeOf" ? data.getAll(one.name) : data.get(one.name));
      desk.handIn(name, Object.fromEntries(fields.map((one) => [one.name, read(one)])));
    };
    const go = html("button", { class: "fisher-button primary", type: "submit" }, submit);
    return html("form", { onsubmit }, fields.map(field), go);
  },
};
