// Marks one x on each plotly chart in its container, and reports where a chart or a link is clicked.
//
// Streamlit rebuilds a chart whenever its figure changes, so a mark inside the figure would make it
// blink at every step. Its selections need a hit on a point, which a finger seldom makes.
//
// data: { marked: x, label: text, and either last: the last step, or choices: [[x, choice], …] }

const SVG = "http://www.w3.org/2000/svg";
const TAP_PIXELS = 8;
const PLOT_AREA = ".js-plotly-plot .nsewdrag";

const xRange = (area) => area.closest(".js-plotly-plot").layout.xaxis.range;

function svgElement(name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function mark(area, { marked, label }) {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((k) => +area.getAttribute(k));
  const [low, high] = xRange(area);
  const share = (marked - low) / (high - low);
  const drawn = [x, y, width, height, share, label].join();
  const old = area.parentNode.querySelector(".chart-mark");
  if (old?.dataset.drawn === drawn) return;
  old?.remove();
  const group = svgElement("g", { class: "chart-mark", "data-drawn": drawn });
  if (share >= 0 && share <= 1) {
    const at = x + share * width;
    const anchor = share < 0.2 ? "start" : share > 0.8 ? "end" : "middle";
    const text = svgElement("text", { x: at, y: y - 5, "text-anchor": anchor });
    text.textContent = label;
    group.append(svgElement("line", { x1: at, x2: at, y1: y, y2: y + height }), text);
  }
  area.after(group);
}

function choiceAt(area, clientX, { last, choices }) {
  const box = area.getBoundingClientRect();
  const [low, high] = xRange(area);
  const x = low + ((clientX - box.left) / box.width) * (high - low);
  if (!choices) return String(Math.max(0, Math.min(last, Math.round(x))));
  return choices.reduce((a, b) => (Math.abs(b[0] - x) < Math.abs(a[0] - x) ? b : a))[1];
}

const watching = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  const box = (parentElement.host ?? parentElement).closest('[class*="st-key-clickable-"]');
  watching.get(parentElement)?.abort();
  const ending = new AbortController();
  watching.set(parentElement, ending);
  const options = { signal: ending.signal, capture: true };

  const markAll = () => {
    for (const area of box.querySelectorAll(PLOT_AREA)) mark(area, data);
  };
  const observer = new MutationObserver(markAll);
  observer.observe(box, { subtree: true, childList: true, attributeFilter: ["width", "height"] });
  ending.signal.addEventListener("abort", () => observer.disconnect());
  markAll();

  // plotly covers the page while a button is down, so the release is heard on the document.
  let press = null;
  const onPress = (event) => {
    const area = event.composedPath()[0];
    press = !event.button && box.contains(area) && area.matches(PLOT_AREA) ? { area, event } : null;
  };
  const onRelease = ({ clientX, clientY }) => {
    if (!press) return;
    const moved = Math.hypot(clientX - press.event.clientX, clientY - press.event.clientY);
    if (moved < TAP_PIXELS) setTriggerValue("choice", choiceAt(press.area, clientX, data));
    press = null;
  };
  const onLink = ({ target }) => {
    const link = target.closest("[data-choice]");
    if (!link) return;
    setTriggerValue("choice", link.dataset.choice);
    box.closest('[data-testid="stMain"]').scrollTo({ top: 0 });
  };
  document.addEventListener("pointerdown", onPress, options);
  document.addEventListener("pointerup", onRelease, options);
  box.addEventListener("click", onLink, options);

  return () => watching.get(parentElement).abort();
}
