// The desk's host in the app, and all that the browser code knows of Streamlit.
//
// Streamlit has no public way to tell of its connection, its scroller or its dialogs. Each lookup
// in `SEEN` fails soft, and tests/browser/test_place.py names any that a new version has broken.

import { wakeClass } from "../classroom/hook.js";
import { Desk } from "./desk.js";

const SEEN = {
  down: '[data-test-connection-state]:not([data-test-connection-state="CONNECTED"])',
  running: '[data-test-script-state]:not([data-test-script-state="notRunning"])',
  scroller: '[data-testid="stMain"]',
  dialog: '[data-testid="stDialog"] [role="dialog"]',
  close: 'button[aria-label="Close"]',
};
const OWN_DIALOGS = ["export", "chart"];
const MOST_DONE = 40;

const find = (name) => document.querySelector(SEEN[name]);
const closeDialog = () => find("dialog")?.querySelector(SEEN.close)?.click();

class StreamlitHost {
  constructor({ config, version }) {
    Object.assign(this, { version, done: [], root: new URL(".", window.location.href) });
    this.desk = new Desk(config, this);
    // Streamlit also takes a dialog away for a moment in a full run, which is no wish to close it.
    for (const type of ["pointerdown", "click", "keydown"]) {
      window.addEventListener(type, (event) => this.noteInput(event), true);
    }
    new MutationObserver(() => this.watchDialog()).observe(document.body, { childList: true });
  }

  /** Streamlit has drawn a page, and `setAsk` reaches its script. */
  mount(parent, page, setAsk) {
    followTheme(parent);
    const { desk } = this;
    const [isFirst, isNew] = [!this.setAsk, page !== this.page || !parent.contains(desk.node)];
    Object.assign(this, { page, setAsk });
    // The first page's script guesses its answer from the address, so it need not be asked.
    if (isNew) desk.mount(parent, { ask: !isFirst || Boolean(page || desk.place.address.page) });
  }

  send(ask) {
    if (ask.page === this.page) this.setAsk({ ...ask, done: this.done });
    // Streamlit changes its page when it hears that the history has moved.
    else window.dispatchEvent(new PopStateEvent("popstate", { state: window.history.state }));
  }

  receive(part) {
    const { desk } = this;
    if (part.kind === "unasked") {
      if (desk.connection.serial === null || desk.connection.answered) desk.connection.ask();
    } else if (part.kind === "orders" && part.orders.every(({ id }) => id)) {
      const fresh = part.orders.filter(({ id }) => !this.done.includes(id));
      this.done = [...this.done, ...fresh.map(({ id }) => id)].slice(-MOST_DONE);
      if (fresh.length) desk.carryOut(...fresh);
    } else desk.receive(part);
  }

  isConnected() {
    // Streamlit's own notice of a lost connection would cover a player that still works.
    if (find("down") && find("dialog")?.textContent.startsWith("Connection error")) closeDialog();
    return !find("down");
  }

  isBusy() {
    return Boolean(find("running"));
  }

  scroller() {
    return find("scroller") ?? document.documentElement;
  }

  asset(name) {
    return new URL(`assets/${name}?v=${this.version}`, this.root).href;
  }

  dialogOpened() {
    Object.assign(this, { dialogSeen: false, leaving: false });
  }

  noteInput({ target, key }) {
    const inside = find("dialog")?.contains(target) && !target.closest(SEEN.close);
    this.leaving = key ? key === "Escape" : !inside;
    // A dialog hears Esc only while it has the focus, which a button that is redrawn takes with it.
    if (key === "Escape" && target === document.body) closeDialog();
  }

  watchDialog() {
    if (!OWN_DIALOGS.includes(this.desk.dialog)) return;
    if (find("dialog")) this.dialogSeen = true;
    else if (this.dialogSeen && this.leaving) this.desk.closeDialog();
  }
}

/** Streamlit gives its theme only as colours, so tell dark from light by the background. */
function followTheme(node) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = getComputedStyle(node).getPropertyValue("--st-background-color");
  document.body.classList.add("themed");
  document.body.classList.toggle("dark", Number.parseInt(context.fillStyle.slice(3, 5), 16) < 128);
}

export default function ({ parentElement, data, setStateValue }) {
  // Streamlit loads this script anew for each page, and other scripts in any order. The class of a
  // custom element is a place that all of them can find the host in, and wait for.
  const known = customElements.get("fisher-part")?.host;
  const host = known ?? new StreamlitHost(data);
  host.mount(parentElement, data.page, (ask) => setStateValue("ask", ask));
  if (known) return;
  const holder = Object.assign(class extends HTMLElement {}, { host, desk: host.desk });
  customElements.define("fisher-part", holder);
  wakeClass();
}
