// A tap on a rounded number, anywhere on the page, shows its exact value. Hovering shows its title.

import { clamp, html } from "./dom.js";

const LONGEST_TIP = 240;
let tip = null;

function showExact({ target }) {
  tip?.remove();
  const number = target.closest?.(".rounded[title]");
  if (!number || number.closest("button, label, [role=checkbox], .timeline")) return;
  const exact = number.title;
  const text = exact.length > LONGEST_TIP ? `${exact.slice(0, 110)}…${exact.slice(-110)}` : exact;
  tip = html("div", { class: "fisher-exact", role: "status" }, text);
  document.body.append(tip);
  const { left, top } = number.getBoundingClientRect();
  tip.style.left = `${clamp(4, left, window.innerWidth - tip.offsetWidth - 4)}px`;
  tip.style.top = `${Math.max(top - tip.offsetHeight - 4, 4)}px`;
}

function hideExact() {
  tip?.remove();
}

/** Adding the same listener again does nothing, so any number of players may call this. */
export function offerExactValues() {
  document.addEventListener("click", showExact);
  for (const type of ["keydown", "scroll"]) document.addEventListener(type, hideExact, true);
}
