// Draws a plotly figure, as views/plotting.py makes them, in the page's colours and at its width.

const USUAL_FONT = 15;

let loading = null;
const drawn = new Map();

/** Calling this early saves the wait later. A page that holds plotly.js itself needs no `url`. */
export function loadPlotly(url) {
  if (window.Plotly) return Promise.resolve(window.Plotly);
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = null;
      reject(new Error(`${url} did not load`));
    };
    document.head.append(script);
  });
  return loading;
}

/** A copy, since plotly writes into what it is given, with every font's size times `scale`. */
function scaled(value, scale, inFont = false) {
  if (Array.isArray(value)) return value.map((item) => scaled(item, scale));
  if (!value || typeof value !== "object") return value;
  const entries = Object.entries(value).map(([name, inner]) => [
    name,
    inFont && name === "size" ? inner * scale : scaled(inner, scale, name.endsWith("font")),
  ]);
  return Object.fromEntries(entries);
}

function template(node, fontSize) {
  const style = getComputedStyle(node);
  const [ink, rule, band, paper] = ["ink", "rule", "band", "paper"].map((name) =>
    style.getPropertyValue(`--${name}`),
  );
  const font = { color: ink, family: style.fontFamily, size: fontSize };
  const axis = { gridcolor: band, zerolinecolor: rule, spikecolor: ink, spikethickness: 1 };
  const layout = {
    font,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    xaxis: { ...axis, showgrid: false, zeroline: false, title: { standoff: 10 } },
    yaxis: { ...axis, ticklabelstandoff: 4, title: { standoff: 10 } },
    hoverlabel: { bgcolor: paper, bordercolor: rule, font },
  };
  return { layout };
}

function paint(node) {
  const entry = drawn.get(node);
  const { spec, fontSize = USUAL_FONT, height = spec.layout.height, painted } = entry;
  const { data, layout } = scaled(spec, fontSize / USUAL_FONT);
  entry.width = node.clientWidth;
  if (!entry.width) return Promise.resolve();
  const whole = { ...layout, width: entry.width, height, template: template(node, fontSize) };
  return window.Plotly.react(node, data, whole, { displayModeBar: false }).then(painted);
}

function forgetRemoved() {
  for (const node of drawn.keys()) {
    if (node.isConnected) continue;
    drawn.delete(node);
    widths.unobserve(node);
    window.Plotly.purge(node);
  }
}

const widths = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const { width } = drawn.get(target) ?? {};
    if (width === undefined || target.clientWidth === width) continue;
    requestAnimationFrame(() => drawn.has(target) && paint(target));
  }
});

let wasDark = null;
const themes = new MutationObserver(() => {
  if (document.body.classList.contains("dark") === wasDark) return;
  wasDark = !wasDark;
  forgetRemoved();
  for (const node of drawn.keys()) paint(node);
});

/** `options` may have a `fontSize`, a `height`, and `painted`, to be called after each drawing. */
export async function drawChart(node, spec, url, options = {}) {
  node.style.minHeight = `${options.height ?? spec.layout.height}px`;
  await loadPlotly(url);
  // One chart at a time, so that the first of several is painted without waiting for the rest.
  const turn = (drawChart.last ?? Promise.resolve()).then(async () => {
    forgetRemoved();
    drawn.set(node, { spec, ...options });
    widths.observe(node);
    wasDark ??= document.body.classList.contains("dark");
    themes.observe(document.body, { attributeFilter: ["class"] });
    await paint(node);
  });
  const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
  drawChart.last = turn.then(pause, pause);
  return turn;
}
