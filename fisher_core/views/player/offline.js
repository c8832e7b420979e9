// Starts the player in the exported page. "#step=7" in the address opens that step.

import { Player } from "./player.js";

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const stored = JSON.parse(document.getElementById("run").textContent);
const recorded = typeof stored === "string" ? await unpack(stored) : stored;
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
offlinePlayer.load(recorded, Number(asked() ?? holder.dataset.start));
window.addEventListener("hashchange", () => offlinePlayer.jump(Number(asked())));
