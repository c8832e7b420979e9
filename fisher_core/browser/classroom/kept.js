// What a class keeps in the browser: its key, answers that are on their way, and what was typed.

import { lastingShelf, tabShelf } from "../desk/storage.js";

export function kept(name) {
  return { ...lastingShelf.get("kept"), ...tabShelf.get("kept") }[name];
}

function put(shelf, name, value) {
  const { [name]: _, ...others } = shelf.get("kept") ?? {};
  return shelf.set("kept", value === null ? others : { ...others, [name]: value });
}

/** Null drops it. What should be `lasting` is kept for the tab if there is no room elsewhere. */
export function keep(name, value, lasting = false) {
  const isSafe = put(lastingShelf, name, lasting ? value : null) && lasting;
  put(tabShelf, name, isSafe ? null : value);
}

export function randomHex(bytes) {
  const values = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(values, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** This browser's key. One that had to stay in the tab is saved as soon as there is room. */
export function ownKey() {
  const key = kept("class key") ?? randomHex(32);
  if (!lastingShelf.get("kept")?.["class key"]) keep("class key", key, true);
  return key;
}

/** The name of the warning that is due if the key would not outlive this tab. */
export function keyWarning() {
  const isIn = (storage) => {
    try {
      return window[storage].getItem("fisher kept").includes(kept("class key"));
    } catch {
      return false;
    }
  };
  if (isIn("localStorage")) return null;
  return isIn("sessionStorage") ? "tabOnly" : "pageOnly";
}
