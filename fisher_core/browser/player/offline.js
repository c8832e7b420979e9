// Starts the player in the exported page. "#step=7&view=network" in the address opens that picture.

import { unpack } from "./frames.js";
import { lookIn } from "./look.js";
import { Player } from "./player.js";

const holder = document.getElementById("player");
const darkScheme = window.matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.body.classList.toggle("dark", darkScheme.matches);
followScheme();
darkScheme.addEventListener("change", followScheme);

const recorded = await unpack(document.getElementById("run").textContent);
const offlinePlayer = new Player(holder, {
  fills: () => holder.getBoundingClientRect().top + window.scrollY + 8,
});

function followAddress() {
  const asked = Object.fromEntries(new URLSearchParams(window.location.hash.slice(1)));
  offlinePlayer.pause();
  offlinePlayer.load(recorded, lookIn({ ...holder.dataset, ...asked }));
}

followAddress();
window.addEventListener("hashchange", followAddress);
