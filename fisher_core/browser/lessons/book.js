// The lessons that this page holds, as answers/lessons/document.py makes them, ready to be shown.

import { html } from "../player/dom.js";
import { unpack } from "../player/frames.js";

const MOST_BOOKS = 8;

/** By name. Each is a promise, since a long run must be unpacked. */
export const heldBooks = new Map();

/** The lesson that an answer holds or names. */
export function bookOf({ name, document }) {
  const book = heldBooks.get(name) ?? (document && opened(document));
  heldBooks.delete(name);
  if (book) heldBooks.set(name, book);
  if (heldBooks.size > MOST_BOOKS) heldBooks.delete(heldBooks.keys().next().value);
  return book;
}

async function opened(document) {
  const runs = {};
  for (const [name, { payload, inside }] of Object.entries(document.runs)) {
    runs[name] = await unpack(payload);
    runs[name].inside = new Map(runs[name].inside?.entries());
    for (const [step, flows] of Object.entries(inside)) {
      runs[name].inside.set(Number(step), JSON.parse(flows));
    }
  }
  return { ...document, runs };
}

/** An element with HTML that Python wrote. Nothing else is ever set as HTML here. */
export function written(tag, attributes, markup) {
  const node = html(tag, attributes);
  node.innerHTML = markup;
  return node;
}

export function isAt(look, stop) {
  return ["step", "inner", "path"].every((level) => look[level] === stop[level]);
}

export function save(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
