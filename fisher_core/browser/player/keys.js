// The keyboard and swipes. Keys work without a click, and go to the player that is most in sight.

const ACTIONS = {
  ArrowRight: "next",
  PageDown: "next",
  ArrowLeft: "back",
  PageUp: "back",
  Home: "first",
  End: "last",
  " ": "play",
  "+": "faster",
  "=": "faster",
  "-": "slower",
  Escape: "escape",
};

export const TYPING =
  "input:not([type=checkbox], [type=radio], [type=file], .resting), textarea, select, [contenteditable=true]";
export const OVERLAY = "[role=dialog], [role=listbox], [role=menu], :popover-open";
const USES_SPACE = "button, summary, input, [role=button], [role=checkbox], [role=tab]";
const USES_ARROWS = "[role=radio], [role=tab], [type=radio], .table";
const STARTS_AN_EDIT = /^\S$/;
const LEAST_SWIPE = 50;

const players = new Set();
let focusedByPointer = false;

function shareInSight(player) {
  const { top, bottom, height } = player.root.getBoundingClientRect();
  return (Math.min(bottom, window.innerHeight) - Math.max(top, 0)) / (height || 1);
}

function onKey(event) {
  if (event.key === "Tab") focusedByPointer = false;
  const action = event.key === "ArrowRight" && event.shiftKey ? "phase" : ACTIONS[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  const path = event.composedPath();
  const [target] = path;
  if (target.matches?.(TYPING) || document.querySelector(OVERLAY)) return;
  // A control reached by Tab keeps its own keys. One that was merely clicked does not.
  const own = action === "play" ? USES_SPACE : USES_ARROWS;
  const resting = target.matches?.(".resting");
  if (resting && (action === "escape" || STARTS_AN_EDIT.test(event.key))) return;
  if (!resting && !focusedByPointer && action !== "escape" && target.matches?.(own)) return;
  const inSight = [...players].filter((each) => each.steps && shareInSight(each) > 0.15);
  const player =
    inSight.find((each) => path.includes(each.root)) ??
    inSight.sort((a, b) => shareInSight(b) - shareInSight(a))[0];
  if (!player) return;
  player.act(action);
  if (action === "escape") return;
  event.preventDefault();
  event.stopPropagation();
}

function onPointer() {
  focusedByPointer = true;
}

/** Give a player the keyboard until `signal` aborts. */
export function listenForKeys(player, signal) {
  players.add(player);
  signal.addEventListener("abort", () => players.delete(player));
  // Adding the same listener again does nothing, so they never pile up.
  window.addEventListener("keydown", onKey, true);
  window.addEventListener("pointerdown", onPointer, true);
}

/** A swipe to the left is Next. The table and the chart have their own use for one. */
export function listenForSwipes(player) {
  let start = null;
  const touched = (type, handle) => player.root.addEventListener(type, handle, { passive: true });
  touched("touchstart", ({ touches, target }) => {
    const own = target.closest(".table, .timeline, .task, .guest");
    start = touches.length === 1 && !own && window.visualViewport.scale < 1.05 ? touches[0] : null;
  });
  touched("touchend", ({ changedTouches: [end] }) => {
    if (!start || !player.steps) return;
    const [across, down] = [end.clientX - start.clientX, end.clientY - start.clientY];
    if (Math.abs(across) < Math.max(LEAST_SWIPE, 2 * Math.abs(down))) return;
    player.act(across < 0 ? "next" : "back");
  });
}
