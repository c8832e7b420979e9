// Where buyers share cards, a step changes the rows. Cards glide, and a name flies to its new group.

import { html } from "./dom.js";

const MOST_FLYING = 3;

/** The milliseconds that a step's motion may take; 0 if it is not animated. */
function paceOf(node) {
  if (!node.closest(".glide")) return 0;
  const pace = getComputedStyle(node).getPropertyValue("--glide");
  return Number.parseFloat(pace) * (pace.endsWith("ms") ? 1 : 1000);
}

/** `before` and `now` are the buyers' cards, and `nodesOf(row)` what stands in a row of `column`. */
export function moveBuyers(moment, before, now, column, height, nodesOf) {
  const duration = paceOf(column);
  if (!duration) return;
  const timing = { duration, easing: "ease" };
  const level = (cards, row) => ((row + 0.5) / cards.length) * height;
  const rowBefore = (buyer) => before.findIndex(({ members }) => members.includes(buyer));
  const flying = [];
  for (const [row, { members, arrived }] of now.entries()) {
    const from = rowBefore(members.find((i) => !arrived.includes(i)) ?? members[0]);
    const by = level(before, from) - level(now, row);
    for (const node of from >= 0 && by ? nodesOf(row) : []) {
      node.animate({ translate: [`0 ${by}px`, "0 0"] }, timing);
    }
    const newcomers = arrived.filter((i) => ![from, -1].includes(rowBefore(i)));
    flying.push(...newcomers.map((i) => [i, level(before, rowBefore(i)), level(now, row)]));
  }
  for (const [buyer, from, to] of flying.slice(0, MOST_FLYING)) {
    const name = html("bdi", { class: "flying" }, moment.sheet.name("buyers", buyer));
    column.append(name);
    const way = { top: [`${from}px`, `${to}px`, `${to}px`], opacity: [1, 1, 0], offset: [0, 0.7] };
    const flight = name.animate(way, { ...timing, duration: duration * 1.6 });
    flight.onfinish = flight.oncancel = () => name.remove();
  }
}
