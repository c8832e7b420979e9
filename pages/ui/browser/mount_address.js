// Keeps the market and the algorithm in the address. The player adds its step and view.

import { replaceQuery, scroller } from "./host.js";

const topics = new WeakMap();

export default function ({ data, parentElement }) {
  const query = new URLSearchParams(data.query);
  const before = new URLSearchParams(window.location.search);
  for (const key of ["step", "view"]) {
    if (data.withStep && before.has(key)) query.set(key, before.get(key));
  }
  replaceQuery(query);
  if ((topics.get(parentElement) ?? data.topic) !== data.topic) scroller()?.scrollTo(0, 0);
  topics.set(parentElement, data.topic);
}
