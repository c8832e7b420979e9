// How a board shares its room between goods, edges, buyers and utilities. Lengths are in pixels.

import { clamp, fitText, textWidth } from "./dom.js";
import { columnOf, rowOf } from "./sheet.js";

/** In em: the least that the graph needs, and the least in which a utility can be read. */
const [LEAST_GRAPH, LEAST_CELL] = [26, 2.2];

const widest = (texts, font) => Math.max(...texts.map((text) => textWidth(text, font)));

/** The widths of the columns. Utilities get none if they cannot all be read beside the graph. */
export function fitColumns(moment, part, { width, em, family }, network) {
  const { sheet } = moment;
  const briefs = (side) => part[side].map((k) => moment.brief(side, k));
  const names = (side) => widest(briefs(side), `600 ${em}px ${family}`);
  const digits = Math.max(
    ...part.buyers.flatMap((i) => part.goods.map((j) => sheet.cells[rowOf(i)][columnOf(j)].length)),
  );
  const wanted = clamp(4.6, digits * 0.5 + 1.8, 11) * em;
  let cell = Math.min(wanted, (width - LEAST_GRAPH * em) / part.goods.length);
  if (network || cell < Math.max(LEAST_CELL, Math.min(digits, 8) * 0.46 + 0.8) * em) cell = 0;
  cell = Math.floor(cell / 4) * 4; // a few sizes of type are quicker to set than ever new ones
  const graph = width - cell * part.goods.length;
  const narrow = graph < 34 * em;
  const ends = network ? (narrow ? 1.9 * em : Math.min(graph * 0.2, 11 * em)) : 0;
  const middle = graph - 2 * ends;
  const card = (side, beside, least, most) =>
    Math.min(clamp(middle * least, names(side) + beside * em, middle * most), 19 * em);
  const goods = card("goods", network ? 2.6 : 5.4, 0.27, narrow ? 0.35 : 0.33);
  const buyers = card("buyers", network ? 2.6 : 7, network ? 0.27 : 0.34, 0.39);
  const headFont = `600 ${0.9 * em}px ${family}`;
  const slanted = cell > 0 && widest(briefs("goods"), headFont) > cell - 3;
  const heads = briefs("goods").map((name) => (slanted ? fitText(name, headFont, 5.6 * em) : name));
  return { ends, goods, edges: middle - goods - buyers, buyers, cell, narrow, slanted, heads };
}

/**
 * How one side's cards are laid out, and their names as they fit. A `tall` card has its amount
 * beside its name, a `stacked` one under it, and a `low` one has a single line.
 */
export function fitCards(moment, side, members, { width, height, em, family, amount }) {
  const whole = members.map((k) => moment.sheet.name(side, k));
  const brief = members.map((k) => moment.brief(side, k));
  const font = (scale) => `600 ${scale * em}px ${family}`;
  const inner = width - (width < 11 * em ? 1 : 1.6) * em;
  const beside = inner - amount * em;
  const layouts = [
    height >= 3.3 * em && { shape: "tall", scale: 1.15, room: beside - amount * em * 0.15 },
    height >= 3.1 * em && { shape: "stacked", scale: 1.05, room: inner - em },
    height >= 2.9 * em && { shape: "stacked", scale: 0.85, room: inner - em },
    height >= 3.6 * em && { shape: "stacked wrapped", scale: 0.85, room: (inner - em) * 1.7 },
    height < 2.9 * em && { shape: "low", scale: 1, room: beside - em },
    height < 2.9 * em && { shape: "low", scale: 0.85, room: beside - em * 0.6 },
    height < 2.9 * em && { shape: "low stacked", scale: 0.8, room: inner - em * 0.8 },
  ].filter(Boolean);
  for (const names of [whole, brief]) {
    const fitting = layouts.find(({ scale, room }) => widest(names, font(scale)) <= room);
    if (fitting) return { ...fitting, names };
  }
  const { shape, scale, room } = layouts.at(-1);
  return { shape, scale, names: brief.map((name) => fitText(name, font(scale), room)) };
}
