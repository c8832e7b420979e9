// Unpacks the run that payload.py wrote: each frame there holds only what changed.

function patched(cells, changes) {
  const entries = Object.entries(changes);
  if (!entries.length) return cells;
  const next = new Map(cells);
  for (const [key, cell] of entries) {
    if (cell === null) next.delete(Number(key));
    else next.set(Number(key), cell);
  }
  return next;
}

const KEEP_EVERY = 32;

export class Frames {
  constructor(run) {
    this.run = run;
    this.length = run.frames.length;
    const empty = { goods: new Map(), buyers: new Map(), edges: new Map() };
    this.kept = [this.advance(empty, 0)];
    this.latest = this.kept[0];
  }

  advance(before, step) {
    const { frozen, cut, focus, otherBest } = before;
    const frame = { frozen, cut, focus, otherBest, ...this.run.frames[step], step };
    for (const key of ["goods", "buyers", "edges"]) frame[key] = patched(before[key], frame[key]);
    return frame;
  }

  /** The whole frame at a step, rebuilt from the nearest one that was kept. */
  at(step) {
    let frame = this.kept[Math.min(Math.floor(step / KEEP_EVERY), this.kept.length - 1)];
    if (this.latest.step <= step && this.latest.step > frame.step) frame = this.latest;
    while (frame.step < step) {
      frame = this.advance(frame, frame.step + 1);
      if (frame.step % KEEP_EVERY === 0) this.kept[frame.step / KEEP_EVERY] = frame;
    }
    this.latest = frame;
    return frame;
  }

  /** The k-th inner step of a step: one max-flow, on the edges of the frame that it ran on. */
  inside(step, k) {
    const { steps, ofStep } = this.run.inner;
    const inner = steps[ofStep[step][k]];
    const base = this.at(inner.base);
    const paid = (edge) => inner.edges?.[this.run.edges[edge].join()] ?? [0, "0"];
    const flows = [...base.edges.keys()].map((edge) => [edge, paid(edge)]);
    return {
      ...this.at(step),
      ...inner,
      frozen: base.frozen,
      goods: patched(base.goods, inner.goods ?? {}),
      buyers: patched(base.buyers, inner.buyers ?? {}),
      edges: new Map(flows),
      bare: !inner.edges,
      focus: {},
      added: [],
      dropped: [],
    };
  }
}

export function goodAt(frame, good) {
  const [size, soldSize, price, cost = price, sold = cost] = frame.goods.get(good);
  return { size, soldSize, price, cost, sold };
}

export function buyerAt(run, frame, buyer) {
  const [size, left, spent, budget = run.buyers[buyer].budget] = frame.buyers.get(buyer);
  return { size, left, spent, budget };
}

/** A star for each pair "buyer,good" that is a best buy; hollow if it has no edge at this frame. */
export function bestBuys(run, frame) {
  return new Map([
    ...[...frame.edges.keys()].map((edge) => [String(run.edges[edge]), "★ "]),
    ...frame.otherBest.map((pair) => [String(pair), "☆ "]),
  ]);
}
