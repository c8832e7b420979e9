// What a player shows of its run, and how an address says so.

import { VIEWS } from "./stage.js";

/** `inner` counts the step's max-flows from 0, and `path` the parts of one. */
export const FIRST_LOOK = {
  step: 0,
  inner: null,
  path: null,
  view: "graph",
  fractions: false,
  speed: 1,
  askFirst: false,
  code: false,
  presenting: false,
};

/** From an object of an address's keys. */
export function lookIn(address) {
  const count = (name) => (/^\d+$/.test(address[name] ?? "") ? Number(address[name]) : null);
  return {
    step: count("step") ?? 0,
    inner: count("inner"),
    path: count("inner") === null ? null : count("path"),
    view: VIEWS.includes(address.view) ? address.view : "graph",
    fractions: address.numbers === "fractions",
    presenting: address.present === "1",
    askFirst: address.ask === "1",
  };
}

/** The keys of an address, with null for those that it leaves out. */
export function addressOf({ step, inner, path, view, fractions, presenting, askFirst }) {
  return {
    step: step || null,
    view: view === "graph" ? null : view,
    inner,
    path,
    numbers: fractions ? "fractions" : null,
    present: presenting ? 1 : null,
    ask: askFirst ? 1 : null,
  };
}
