// What each key, button and swipe does to a player.

import { VIEWS } from "./stage.js";

const SPEEDS = [0.5, 1, 2, 4, 16, 64];

/** One step on or back. Going past either end of a level returns to the level above. */
function move(player, by) {
  const { look, asked } = player;
  const level = player.level();
  if (level) {
    const next = look[level.key] + by;
    player.change({ [level.key]: next >= 0 && next < level.frames.length ? next : null }, true);
  } else if (by < 0) player.jump(look.step - (asked ? 0 : 1));
  else if (!player.pose()) player.jump(look.step + 1);
}

function playOrPause(player) {
  if (player.playing) return player.halt();
  if (player.look.step < player.last) return player.play();
  if (player.last) player.playSoon();
  player.goTo(0);
}

function changeSpeed(player, by, wrap = false) {
  const at = SPEEDS.indexOf(player.look.speed) + by;
  player.change({ speed: SPEEDS[wrap ? at % SPEEDS.length : at] ?? player.look.speed });
  if (player.playing) player.play();
}

/** Open or close a level inside the step. */
function toggleLevel(player, key) {
  player.pause();
  player.asked = false;
  player.change({ path: null, [key]: player.look[key] === null ? 0 : null });
}

function toggle(player, name) {
  if (name === "askFirst") player.asked = false;
  player.change({ [name]: !player.look[name] });
}

function goUp(player) {
  const { inner, path } = player.look;
  if (player.stage.close()) return;
  if (inner === null) player.present(false);
  else toggleLevel(player, path === null ? "inner" : "path");
}

const showView = (view) => (player) => player.change({ view, inner: null, path: null });

export const ACTIONS = {
  next: (player) => move(player, 1),
  back: (player) => move(player, -1),
  scrub: (player, step) => player.jump(step),
  first: (player) => player.jump(0),
  last: (player) => player.jump(player.last),
  phase: (player) =>
    player.jump(player.run.phaseEnds.find((k) => k > player.look.step) ?? player.last),
  play: playOrPause,
  speed: (player) => changeSpeed(player, 1, true),
  faster: (player) => changeSpeed(player, 1),
  slower: (player) => changeSpeed(player, -1),
  how: (player) => toggleLevel(player, "inner"),
  paths: (player) => toggleLevel(player, "path"),
  fractions: (player) => toggle(player, "fractions"),
  code: (player) => toggle(player, "code"),
  askFirst: (player) => toggle(player, "askFirst"),
  present: (player) => player.present(!player.look.presenting),
  escape: goUp,
  ...Object.fromEntries(VIEWS.map((view) => [view, showView(view)])),
};
