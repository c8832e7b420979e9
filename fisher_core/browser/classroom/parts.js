// Pieces that the screens share.

import { button, filled, html, put } from "../player/dom.js";
import { sentence } from "../player/numbers.js";
import { keep, kept } from "./kept.js";

/** An element that is filled anew only when its data changes, so typing in it is not disturbed. */
export function region(attributes, fill) {
  const node = html("div", attributes);
  node.show = (data) => {
    const text = JSON.stringify(data);
    if (text === node.shown) return;
    node.shown = text;
    node.replaceChildren(...[data ? fill(data) : []].flat(2).filter(Boolean));
  };
  return node;
}

export function words(text, attributes = {}, fractions = false) {
  return text ? html("p", attributes, sentence(text, fractions)) : null;
}

export function errorLine() {
  return html("p", { class: "error", role: "alert" });
}

export function form(onSubmit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    onSubmit();
  };
  return html("form", { onsubmit, novalidate: "" }, ...children);
}

export function submitButton(label) {
  return html("button", { type: "submit", class: "primary" }, label);
}

/** A text field whose content outlives a reload. */
export function keptField(name, attributes = {}, first = "") {
  const oninput = () => keep(`class ${name}`, field.value);
  const field = html("input", { type: "text", autocomplete: "off", oninput, ...attributes });
  field.value = kept(`class ${name}`) ?? first;
  return field;
}

/** Carry out an action, with its control busy meanwhile. An error goes to `line`, and to `failed`. */
export async function attempt(link, action, line, control, failed) {
  if (control?.hasAttribute("aria-busy")) return null;
  if (control) put(control, "aria-busy", "true");
  const outcome = await link.act(action);
  control?.removeAttribute("aria-busy");
  line.textContent = outcome.error ?? "";
  if (outcome.error) failed?.(outcome);
  return outcome.error ? null : outcome;
}

/** A button that carries out an action, and gives its result to `then`. */
export function does(link, label, action, line, then, attributes = {}) {
  const onclick = async ({ currentTarget }) => {
    const outcome = await attempt(link, action, line, currentTarget);
    if (outcome) then?.(outcome.result);
  };
  return button({ onclick, ...attributes }, label);
}

/** The first of those who wait to continue on another device. */
export function claims(link, labels, line) {
  return region({ class: "claims", role: "status" }, (waiting) => {
    if (!waiting.length) return [];
    const [[claim, text], count] = [waiting[0], waiting.length];
    const refuse = (label, ids) => does(link, label, { do: "refuse", claims: ids }, line);
    const everyone = waiting.map(([id]) => id);
    const answers = [
      does(link, labels.agree, { do: "agree", claim }, line, null, { class: "primary" }),
      refuse(labels.refuse, [claim]),
      count > 1 ? refuse(filled(labels.refuseAll, { count }), everyone) : null,
    ];
    return [words(text), html("div", { class: "row" }, answers)];
  });
}

export function doorSwitch(link, labels, line) {
  return region({ class: "row door-switch" }, ({ closed }) => [
    closed && words(labels.doorClosed, { class: "error" }),
    does(link, closed ? labels.openDoor : labels.closeDoor, { do: "door", closed: !closed }, line),
  ]);
}

export function counter() {
  return region({ class: "counter", role: "status" }, ({ answers, of, text }) => [
    html("b", { "data-answers": answers }, text),
    html("span", { class: "meter" }, html("i", { style: `width:${(100 * answers) / (of || 1)}%` })),
  ]);
}

/** A line may break between its words, but not at their hyphens. */
function commandLine(command) {
  return html(
    "code",
    {},
    command.split(" ").flatMap((word) => [html("span", {}, word), " "]),
  );
}

export function invitation(labels) {
  return region({ class: "invitation" }, ({ code, address, link, qr, command }) => [
    qr && html("img", { src: qr, alt: labels.qr, "data-link": link }),
    qr && html("p", {}, `${labels.goTo} `, html("b", { class: "address" }, address)),
    !qr && html("div", { class: "closed" }, words(labels.closed), commandLine(command)),
    html("p", { class: "class-code", "aria-label": `${labels.code} ${[...code].join(" ")}` }, code),
  ]);
}
