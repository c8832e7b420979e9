// The view of each kind of part. It is made as `new View(node, desk, key)`. Whenever the latest
// answer holds its part, it is given that as `data` and told to `settle()`; at last, to `leave()`.
// If it has a `refresh()`, that is called when the address or the connection changes.

import { LessonsPart } from "../lessons/part.js";
import { Opening } from "../opening/dialog.js";
import { Blocks } from "../tabs/blocks.js";
import { Dialog } from "./dialog.js";
import { MainSeat, Seat } from "./seats.js";

const KINDS = {
  player: Seat,
  "player main": MainSeat,
  blocks: Blocks,
  dialog: Dialog,
  "dialog open": Opening,
  lessons: LessonsPart,
};

export function viewOf({ kind, key }) {
  return KINDS[`${kind} ${key}`] ?? KINDS[kind];
}
