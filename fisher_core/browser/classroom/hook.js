// All that the rest of the app knows of a live class. Without a class, none of it does anything.

import { lastingShelf, tabShelf } from "../desk/storage.js";

/** Several bundles hold a copy of this module, so what they share is on the window. */
window.fisherClass ??= { scene: null, room: null };
export const shared = window.fisherClass;

/** The teacher's scripts come from the class's routes, and only to a browser that needs them. */
export function teachersScripts() {
  // A browser remembers a failed import, so each try has an address of its own.
  const address = new URL(`class/teaching.js?${Date.now()}`, window.location.href);
  shared.scripts ??= import(address.href).catch((error) => {
    shared.scripts = null;
    throw error;
  });
  return shared.scripts;
}

/** Bring the class beside the player, if this browser is teaching one or comes to. */
export function wakeClass() {
  const { teaching } = { ...lastingShelf.get("kept"), ...tabShelf.get("kept") };
  if (teaching) teachersScripts().then(({ openRoom }) => openRoom(), wakeLater);
  if (!shared.listening) window.addEventListener("storage", wakeClass);
  shared.listening = true;
}

function wakeLater() {
  setTimeout(wakeClass, 3000);
}

/**
 * A lesson's question is on the screen, or with null, no longer. An open class is asked it at once.
 *
 * The scene has the `question`, as classroom/posing.py reads it; a `seat`, the element in which the
 * count and the tally are drawn; and `onStage(stage)`, which is told "open", "tally" and "answer",
 * and null when there is no class any more.
 */
export function showQuestion(scene) {
  shared.scene = scene;
  shared.room?.follow();
}

/** Offer the class a press of Next. True if it showed the tally or the answer with it. */
export function classTakesNext() {
  return shared.room?.next() ?? false;
}
