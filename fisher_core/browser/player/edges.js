// A column of edges between two columns of cards, with their amounts.

import { classes, html, put, style, svg } from "./dom.js";
import { writeNumber } from "./numbers.js";

const PLACES = [0.5, 0.72, 0.28, 0.82, 0.18, 0.61, 0.39, 0.9, 0.1];

/** The share of their column that amounts may cover before they hide the edges. */
const MOST_COVER = 0.2;

/** Where cards are shared, the amounts are how the picture is seen to add up. */
const MOST_COVER_OF_FOLDED = 0.5;

/** An edge from s or to t levels out early, so that it passes under no amount but its own. */
const CURVES = {
  middle: (from, to) => `M0 ${from}C.5 ${from} .5 ${to} 1 ${to}`,
  end: (from, to) => `M0 ${from}C.12 ${from} .05 ${to} .3 ${to}H1`,
  start: (from, to) => `M0 ${from}H.7C.95 ${from} .88 ${to} 1 ${to}`,
};

/** The point at t of the curve from (0, from) to (1, to). */
function along({ from, to }, t) {
  const x = 1.5 * t * (1 - t) + t ** 3;
  return [x, from + (to - from) * t * t * (3 - 2 * t)];
}

/** A place near that end of an edge at which fewer amounts have to stand. */
function clearEnd(edge, edges) {
  const at = (end) => edges.filter((other) => other.text && other[end] === edge[end]).length;
  return at("from") < at("to") ? 0.18 : 0.82;
}

export class Edges {
  /** With `side`, "start" or "end", amounts stand at that end of their edges. */
  constructor(side = null) {
    this.side = side;
    this.drawn = new Map();
    this.paths = svg("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none" });
    const about = { class: classes("edges", side), "aria-hidden": "true" };
    this.node = html("div", about, this.paths);
  }

  /**
   * Each edge has a `key`, heights `from` and `to`, a `kind`, a `size`, a `text` and its `exact`.
   * In a crowd, amounts stand only on edges that the step is `about`, or that are pointed at.
   */
  draw(edges, { width, height, em, folded }) {
    const keys = new Set(edges.map((edge) => edge.key));
    for (const [key, { path, pill }] of this.drawn) {
      if (keys.has(key)) continue;
      path.remove();
      pill.remove();
      this.drawn.delete(key);
    }
    const taken = [];
    const halves = ({ text }) => [((text.length * 0.27 + 0.45) * em) / width, (0.62 * em) / height];
    const cover = edges.reduce(
      (sum, e) => sum + ((e.text && 4 * halves(e)[0] * halves(e)[1]) || 0),
      0,
    );
    const few = edges.filter((edge) => edge.about).length <= edges.length / 2;
    for (const edge of edges) {
      const drawn = this.drawn.get(edge.key) ?? this.add(edge);
      const { from, to } = edge;
      put(drawn.path, "d", CURVES[this.side ?? "middle"](from, to));
      if (this.side) style(drawn.pill, "top", `${(this.side === "end" ? to : from) * 100}%`);
      put(drawn.path, "class", `link ${edge.kind}`);
      style(drawn.path, "--size", edge.size);
      put(drawn.pill, "class", classes("pill", edge.kind, edge.text.includes("≈") && "rounded"));
      writeNumber(drawn.pill, edge.text, edge.exact);
      if (!edge.text || this.side) continue;
      const crowded =
        cover > (folded ? MOST_COVER_OF_FOLDED : MOST_COVER) &&
        edges.length > 12 &&
        !(few && edge.about);
      const hidden = crowded || halves(edge)[0] > 0.55;
      put(drawn.pill, "data-crowded-out", hidden && "");
      const [x, y] = this.place(
        edge,
        drawn,
        halves(edge),
        hidden ? [] : taken,
        folded && clearEnd(edge, edges),
      );
      style(drawn.pill, "left", `${(x * 100).toFixed(1)}%`);
      style(drawn.pill, "top", `${(y * 100).toFixed(1)}%`);
    }
  }

  add({ key }) {
    const drawn = { path: svg("path", { "data-edge": key }), pill: html("span") };
    put(drawn.pill, "data-edge", key);
    this.paths.append(drawn.path);
    this.node.append(drawn.pill);
    this.drawn.set(key, drawn);
    return drawn;
  }

  /** Where it is `wanted` or stood before, if that is free, or else the place that overlaps least. */
  place(edge, drawn, [halfWidth, halfHeight], taken, wanted) {
    // A slanting edge is told from the others near its buyer, where few edges meet.
    const usual = wanted || (Math.abs(edge.from - edge.to) > 0.12 ? 0.76 : 0.5);
    let best = null;
    for (const t of [(!wanted && drawn.t) || usual, usual, ...PLACES]) {
      const [free, y] = along(edge, t);
      const x = Math.max(Math.min(free, 1 - halfWidth), Math.min(halfWidth, 0.5));
      let overlap = Math.abs(x - free) * halfHeight;
      for (const other of taken) {
        const across = halfWidth + other.halfWidth - Math.abs(x - other.x);
        const down = halfHeight + other.halfHeight - Math.abs(y - other.y);
        if (across > 0 && down > 0) overlap += across * down * 4;
      }
      if (!best || overlap < best.overlap) best = { t, x, y, overlap, halfWidth, halfHeight };
      if (!overlap) break;
    }
    drawn.t = best.t;
    taken.push(best);
    return [best.x, best.y];
  }
}
