// What our components need to know of the Streamlit page around them.

/** Streamlit gives its theme only as colours, so tell dark from light by the background. */
export function isDark(node) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = getComputedStyle(node).getPropertyValue("--st-background-color");
  return Number.parseInt(context.fillStyle.slice(3, 5), 16) < 128;
}

export function scroller() {
  return document.querySelector('[data-testid="stMain"]');
}

export function replaceQuery(query) {
  if (window.location.search === `?${query}`) return;
  window.history.replaceState(window.history.state, "", `?${query}`);
}
