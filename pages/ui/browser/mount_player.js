// The player as a Streamlit component. This runs again whenever the data or the theme changes.

import { Player } from "../../../fisher_core/views/player/player.js";
import { isDark, replaceQuery, scroller } from "./host.js";

const mounted = new WeakMap();

function mount(parent, data) {
  const own = { sent: 0 };
  const writeStep = (step) => {
    const query = new URLSearchParams(window.location.search);
    query.set("step", step);
    query.set("view", own.player.view);
    if (own.player.view === "graph") query.delete("view");
    replaceQuery(query);
  };
  own.player = new Player(parent, {
    // A count makes every message differ, so that the same answer twice is heard twice.
    send: (message) => own.tell("message", { ...message, count: [Date.now(), ++own.sent] }),
    onStep: (step) => {
      if (!data.keepsStep) return;
      window.fisherPlace = { version: own.version, step };
      // Browsers limit how often the address may change, so a burst of steps writes its last.
      clearTimeout(own.timer);
      const hurried = performance.now() - (own.written ?? -1000) < 350;
      const write = () => {
        own.written = performance.now();
        writeStep(step);
      };
      if (hurried) own.timer = setTimeout(write, 120);
      else write();
    },
    fill: () => {
      const top = own.player.root.getBoundingClientRect().top + (scroller()?.scrollTop ?? 0);
      return data.short || top > 260 ? 170 : top + 8;
    },
  });
  const { signal } = own.player.life;
  const above = new ResizeObserver(() => own.player.resize());
  above.observe(scroller()?.firstElementChild ?? document.body);
  signal.addEventListener("abort", () => {
    above.disconnect();
    clearTimeout(own.timer);
  });
  if (data.keepsStep) {
    document.addEventListener("click", (e) => followLink(e, own.player), { signal, capture: true });
    window.addEventListener("fisher-inner", () => takeInnerSteps(own), { signal });
  }
  return own;
}

/** They and the run may arrive in either order. */
function takeInnerSteps({ player, version }) {
  if (window.fisherInner?.version !== version || player.innerCount()) return;
  player.run.inner = JSON.parse(window.fisherInner.steps);
  player.draw();
}

/** A link on the page to "#step-7" shows that step. */
function followLink(event, player) {
  const link = event.target.closest?.('a[href^="#step-"]');
  if (!link) return;
  event.preventDefault();
  event.stopPropagation();
  player.jump(Number(link.hash.slice(6)));
  player.root.scrollIntoView({ block: "end" });
}

function firstStep(player, data) {
  if (data.keepsStep && window.fisherPlace?.version === data.version)
    return window.fisherPlace.step;
  if (data.start !== null || !player.run) return data.start ?? 0;
  return player.step === player.last ? Number.POSITIVE_INFINITY : player.step;
}

function firstView(player, data) {
  if (player.run && (data.task || data.keepsStep)) return player.view;
  return data.keepsStep ? new URLSearchParams(window.location.search).get("view") : data.view;
}

export default function ({ data, parentElement, setStateValue }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, mount(parentElement, data));
  const own = mounted.get(parentElement);
  const { player } = own;
  own.tell = setStateValue;
  player.root.classList.toggle("dark", isDark(player.root));
  if (own.version !== data.version) {
    const step = firstStep(player, data);
    own.version = data.version;
    player.view = firstView(player, data);
    player.load(JSON.parse(data.run), step, data.views);
    if (data.keepsStep) takeInnerSteps(own);
    if (data.task?.playOn && player.step < player.last) player.play();
  }
  player.ask(data.task);
  return () => {
    player.destroy();
    mounted.delete(parentElement);
  };
}
