// Keeps the market and the algorithm in the address. The player adds its step.

import { replaceQuery, scroller } from "./host.js";

const topics = new WeakMap();

export default function ({ data, parentElement }) {
  const query = new URLSearchParams(data.query);
  const step = new URLSearchParams(window.location.search).get("step");
  if (data.withStep && step !== null) query.set("step", step);
  replaceQuery(query);
  if ((topics.get(parentElement) ?? data.topic) !== data.topic) scroller()?.scrollTo(0, 0);
  topics.set(parentElement, data.topic);
}
