// All that the desk knows of the Streamlit page around it.

const app = () => document.querySelector('[data-testid="stApp"]');

/** Streamlit gives its theme only as colours, so tell dark from light by the background. */
export function followTheme(node) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = getComputedStyle(node).getPropertyValue("--st-background-color");
  document.body.classList.add("themed");
  document.body.classList.toggle("dark", Number.parseInt(context.fillStyle.slice(3, 5), 16) < 128);
}

export function scroller() {
  return document.querySelector('[data-testid="stMain"]');
}

export function isConnected() {
  return navigator.onLine && app()?.dataset.testConnectionState === "CONNECTED";
}

export function isBusy() {
  return app()?.dataset.testScriptState !== "notRunning";
}

export function openDialog() {
  return document.querySelector('[data-testid="stDialog"] [role="dialog"]');
}

export function closeDialog() {
  openDialog()?.querySelector('button[aria-label="Close"]')?.click();
}

/** Streamlit's own notice of a lost connection would cover a player that still works. */
export function dismissConnectionError() {
  if (openDialog()?.textContent.startsWith("Connection error")) closeDialog();
}

/** Streamlit changes its page when it hears that the history has moved. */
export function followPath() {
  window.dispatchEvent(new PopStateEvent("popstate", { state: window.history.state }));
}
