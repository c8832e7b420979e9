// What hovering or focusing a card shows: a buyer's bang per buck, or a good's exact price.

import { html } from "./dom.js";
import { bestBuys, buyerAt, goodAt } from "./frames.js";
import { quotient, short } from "./numbers.js";

function exactly(run, exact) {
  const shown = exact.length > 240 ? `${exact.slice(0, 110)}…${exact.slice(-110)}` : exact;
  return short(exact).startsWith("≈")
    ? html("p", { class: "exact" }, `${run.labels.exactly} ${shown}`)
    : null;
}

function aboutBuyer(run, frame, i) {
  const { labels } = run;
  const { left, budget } = buyerAt(run, frame, i);
  const best = bestBuys(run, frame);
  const many = run.goods.length > 14;
  const rows = run.goods.map((good, j) => {
    const [utility, price] = [run.utilities[i][j], goodAt(frame, j).price];
    const star = best.get(`${i},${j}`) ?? "";
    return html(
      "li",
      { class: star ? "best" : null },
      html("bdi", {}, star, good.name),
      many ? null : html("span", { class: "sum" }, `${short(utility)} ÷ ${short(price)} =`),
      html("b", {}, short(quotient(utility, price))),
    );
  });
  const columns = Math.ceil(run.goods.length / (many ? 20 : 14));
  return [
    html("p", {}, `${short(left)} ${labels.leftOf} ${short(budget)}`),
    exactly(run, left),
    html("p", { class: "about" }, labels.bang),
    html("ul", { class: many ? "many" : null, style: `columns:${Math.min(columns, 5)}` }, rows),
  ];
}

function aboutGood(run, frame, j) {
  const { price } = goodAt(frame, j);
  const supply = `${run.labels.supply} ${short(run.goods[j].supply)}`;
  return [html("p", {}, `${run.labels.price} ${short(price)} · ${supply}`), exactly(run, price)];
}

export function drawTip(tip, run, frame, spot) {
  tip.hidden = !spot;
  if (!spot) return;
  const { side, index } = spot;
  const body = (side === "buyers" ? aboutBuyer : aboutGood)(run, frame, index);
  tip.className = `tip over-${side}`;
  tip.replaceChildren(html("h3", {}, run[side][index].name), ...body.filter(Boolean));
}
