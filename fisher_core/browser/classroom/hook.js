// All that the rest of the app knows of a live class. Without a class, none of it does anything.

import { kept } from "./kept.js";

/** Several bundles hold a copy of this module, so what they share is on the window. */
window.fisherClass ??= { scene: null, room: null };
export const shared = window.fisherClass;

/** The teacher's scripts come from the class's routes, and only to a browser that needs them. */
export function teachersScripts() {
  shared.scripts ??= customElements.whenDefined("fisher-part").then(() => fetchScripts(0));
  return shared.scripts;
}

async function fetchScripts(tries) {
  try {
    // A browser remembers a failed import, so each try has an address of its own.
    return await import(new URL(`class/teaching.js?${tries}`, window.location.href).href);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    await new Promise((resolve) => setTimeout(resolve, 2000));
    return fetchScripts(tries + 1);
  }
}

/** Bring the class beside the player, if this browser is teaching one or comes to. */
export function wakeClass() {
  if (kept("teaching")) teachersScripts().then(({ openRoom }) => openRoom());
  window.addEventListener("storage", wakeClass);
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
