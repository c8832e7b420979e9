// How a board shares its room between goods, edges, buyers and utilities. Lengths are in pixels.

import { clamp, range, textWidth } from "./dom.js";
import { columnOf, rowOf } from "./sheet.js";

/** In em: the least that the graph needs, and the least in which a utility can be read. */
const [LEAST_GRAPH, LEAST_CELL] = [22, 2.2];

/** In em: what a graph would like whose cards hold the sums of several. */
const FOLDED_GRAPH = 30;

/** As long as the title of a card that several share. */
const TITLES = { goods: "00 other goods", buyers: "000 buyers" };

const widest = (texts, font) => Math.max(...texts.map((text) => textWidth(text, font)));

/** The longest of a name's forms that fits. */
export function fitName(forms, font, width) {
  return forms.find((form) => textWidth(form, font) <= width) ?? forms.at(-1);
}

/** A function from a good or buyer to its name as it fits. */
function namer(moment, side, font, width) {
  const names = [];
  return (k) => {
    names[k] ??= fitName(moment.forms(side, k), font, width);
    return names[k];
  };
}

/** A side's names, whole or without the words that they all share, and the titles of its groups. */
export function namesOf(moment, side, brief) {
  const names = range(moment.sheet.count[side]).map((k) => {
    const forms = moment.forms(side, k);
    return (brief && forms.findLast((form) => !form.includes("…"))) || forms[0];
  });
  return names.length > moment.run.largestWhole ? [...names, TITLES[side]] : names;
}

/** The size of type at which a graph of so many rows still has its utilities beside it. */
export function typeToFit({ width, height }, columns, rows, large) {
  const across = large ? FOLDED_GRAPH + 3 * columns : LEAST_GRAPH + LEAST_CELL * 1.12 * columns;
  return Math.min(width / across, height / (rows * 2 + 2.6));
}

/** The widths of the columns. Utilities get none if they cannot all be read beside the graph. */
export function fitColumns(moment, columns, { width, em, least, family }, network) {
  const { sheet, run } = moment;
  const names = (side) => widest(namesOf(moment, side, true), `600 ${em}px ${family}`);
  const longest = (i) => Math.max(...sheet.cells[rowOf(i)].slice(columnOf(0)).map((c) => c.length));
  const digits = Math.max(...range(sheet.count.buyers).map(longest));
  const wanted =
    clamp(
      run.manyGoods ? 3 : run.large ? 3.6 : 4.6,
      digits * 0.5 + (run.manyGoods ? 1.4 : 1.8),
      11,
    ) * em;
  const readable = Math.max(LEAST_CELL, Math.min(digits, 8) * 0.46 + 0.8) * em;
  const leaving = (graph) => Math.min(wanted, (width - graph * em) / columns);
  const font = `600 ${Math.max(0.9 * em, least)}px ${family}`;
  const head = widest(namesOf(moment, "goods", true).slice(0, sheet.count.goods), font) + 6;
  // The graph gives up some of its room for the goods' names to stand level, or the cells to be read.
  const needed = Math.max(head <= leaving(LEAST_GRAPH) ? head : 0, readable * 1.3);
  const roomy = leaving(run.large ? FOLDED_GRAPH : 26);
  let cell = Math.max(roomy, Math.min(leaving(LEAST_GRAPH), needed));
  if (network || cell < readable) cell = 0;
  cell = Math.floor(cell / 2) * 2; // a few sizes of type are quicker to set than ever new ones
  const graph = width - cell * columns;
  const narrow = graph < (network ? 31 : 34) * em;
  const ends = network ? (narrow ? 1.9 * em : Math.min(graph * 0.235, 11 * em)) : 0;
  const middle = graph - 2 * ends;
  const card = (side, beside, smallest, most) =>
    Math.min(clamp(middle * smallest, names(side) + beside * em, middle * most), 19 * em);
  const fewGoods = run.large && !run.manyGoods;
  const goods = card("goods", network ? 3.4 : 5.4, fewGoods ? 0.2 : 0.27, fewGoods ? 0.28 : 0.31);
  const buyers = card(
    "buyers",
    network ? 3.4 : 9,
    network ? 0.27 : 0.34,
    fewGoods ? 0.43 : cell && narrow ? 0.36 : 0.39,
  );
  const slanted = cell > 0 && head > cell + 3;
  const snug = !slanted && head + Math.max(0.6 * em, least) > cell + 3;
  const headOf = namer(moment, "goods", font, slanted ? 5.6 * em : cell - 3);
  const edges = middle - goods - buyers;
  return { ends, goods, edges, buyers, cell, narrow, slanted, snug, headOf };
}

/**
 * How one side's cards are laid out, and their names as they fit. A `tall` card has its amount
 * beside its name, a `stacked` one under it, a `deep` one its bar under that, and a `low` one has a single line.
 */
export function fitCards(moment, side, { width, height, em, least, family, amount }) {
  const font = (scale) => `600 ${Math.max(scale * em, least)}px ${family}`;
  const inner = width - (width < 11 * em ? 1 : 1.6) * em;
  const beside = inner - amount * em;
  const hasSpaces = namesOf(moment, side, true).some((name) => name.includes(" "));
  const twoLines = clamp(0.8, (height * 0.85 - 4) / 2 / em, 1);
  const layouts = [
    height >= 3.3 * em && { shape: "tall", scale: 1.15, room: beside - amount * em * 0.15 - em },
    height >= 5 * em && { shape: "stacked deep", scale: 1.25, room: inner - em * 1.2 },
    height >= 5 * em && { shape: "stacked deep", scale: 1, room: inner - em },
    height >= 3.1 * em && { shape: "stacked", scale: 1.05, room: inner - em },
    height >= 2.9 * em && { shape: "stacked", scale: 0.85, room: inner - em },
    height >= 3.6 * em &&
      hasSpaces && { shape: "stacked wrapped", scale: 0.85, room: (inner - em) * 1.7 },
    height < 2.9 * em && { shape: "low", scale: 1, room: beside - em },
    twoLines > 0.85 &&
      height < 2.9 * em && { shape: "low stacked", scale: twoLines, room: inner - em },
    height < 2.9 * em && { shape: "low", scale: 0.85, room: beside - em * 0.6 },
    height < 2.9 * em && { shape: "low stacked", scale: 0.8, room: inner - em * 0.8 },
  ].filter(Boolean);
  const holding = (brief) => {
    const names = namesOf(moment, side, brief);
    return layouts.find(({ scale, room }) => widest(names, font(scale)) <= room);
  };
  const { shape, scale, room } = holding(false) ?? holding(true) ?? layouts.at(-1);
  return { shape, scale, nameOf: namer(moment, side, font(scale), room) };
}
