// Starts the player in the exported page. "#step=7" in the address opens that step.

import { Player } from "./player.js";

const holder = document.getElementById("player");
const asked = () => /step=(\d+)/.exec(window.location.hash)?.[1];
const fill = () => holder.getBoundingClientRect().top + window.scrollY + 8;
const offlinePlayer = new Player(holder, { fill });
const darkScheme = window.matchMedia("(prefers-color-scheme: dark)");

function followScheme() {
  for (const node of [document.body, offlinePlayer.root]) {
    node.classList.toggle("dark", darkScheme.matches);
  }
}

followScheme();
darkScheme.addEventListener("change", followScheme);
const recorded = JSON.parse(document.getElementById("run").textContent);
offlinePlayer.load(recorded, Number(asked() ?? holder.dataset.start));
window.addEventListener("hashchange", () => offlinePlayer.jump(Number(asked())));
