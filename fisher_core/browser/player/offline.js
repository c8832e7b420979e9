// Starts the player in the exported page. "#step=7&view=network" in the address opens that picture.

import { lastingShelf } from "../desk/storage.js";
import { unpack } from "./frames.js";
import { addressOf, lookIn } from "./look.js";
import { Player } from "./player.js";

const PAUSE_BEFORE_WRITING = 400;

const holder = document.getElementById("player");
const darkScheme = window.matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.body.classList.toggle("dark", darkScheme.matches);
followScheme();
darkScheme.addEventListener("change", followScheme);

/** The page's own first step, view and numbers stand where the address has none, so it has all. */
function writeAddress(look) {
  const numbers = look.fractions ? "fractions" : "decimals";
  const keys = Object.entries({ ...addressOf(look), step: look.step, view: look.view, numbers });
  const hash = new URLSearchParams(keys.filter(([, value]) => value !== null));
  window.history.replaceState(null, "", `#${hash}`);
}

let writing = null;

function moved(look) {
  clearTimeout(writing);
  writing = setTimeout(() => {
    lastingShelf.set("pseudocode", look.code || null);
    if (window.top === window) writeAddress(look); // a notebook's frame has no address
  }, PAUSE_BEFORE_WRITING);
}

const recorded = await unpack(document.getElementById("run").textContent);
const offlinePlayer = new Player(holder, {
  fills: () => holder.getBoundingClientRect().top + window.scrollY + 8,
  moved,
});

function followAddress() {
  const asked = Object.fromEntries(new URLSearchParams(window.location.hash.slice(1)));
  const code = Boolean(lastingShelf.get("pseudocode"));
  offlinePlayer.pause();
  offlinePlayer.load(recorded, { ...lookIn({ ...holder.dataset, ...asked }), code });
}

followAddress();
window.addEventListener("hashchange", followAddress);
