// Reads what wire.py describes. Each frame there holds only the numbers that changed.

export const TABLES = ["goods", "buyers", "links", "captions", "costs", "left", "edges", "states"];
const KEEP_EVERY = 32;

/** The run in a payload, which is compressed if it is long. */
export async function unpack(payload) {
  const stored = JSON.parse(payload);
  if (typeof stored !== "string") return stored;
  const text = atob(stored);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

function patched(table, changes) {
  const entries = Object.entries(changes);
  if (table && !entries.length) return table;
  const next = new Map(table);
  for (const [key, value] of entries) {
    const index = Number.isNaN(Number(key)) ? key : Number(key);
    if (value === null) next.delete(index);
    else next.set(index, value);
  }
  return next;
}

export class Frames {
  constructor(sent) {
    this.sent = sent;
    this.length = sent.length;
    this.kept = [this.advance({}, 0)];
    this.latest = this.kept[0];
  }

  advance(before, index) {
    const frame = { ...this.sent[index], index };
    for (const name of TABLES) frame[name] = patched(before[name], frame[name]);
    return frame;
  }

  /** A whole frame, rebuilt from the nearest one that was kept. */
  at(index) {
    let frame = this.kept[Math.min(Math.floor(index / KEEP_EVERY), this.kept.length - 1)];
    if (this.latest.index <= index && this.latest.index > frame.index) frame = this.latest;
    while (frame.index < index) {
      frame = this.advance(frame, frame.index + 1);
      if (frame.index % KEEP_EVERY === 0) this.kept[frame.index / KEEP_EVERY] = frame;
    }
    this.latest = frame;
    return frame;
  }
}

export function endsOf(edge) {
  const [buyer, good] = edge.split(",").map(Number);
  return { buyer, good };
}
