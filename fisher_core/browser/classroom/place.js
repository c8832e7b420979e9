// The Class page's place in Streamlit.

import { teachersScripts } from "./hook.js";

export default function ({ parentElement }) {
  // This runs again when the theme changes, and Streamlit calls only the last clean-up.
  if (!parentElement.life || parentElement.life.signal.aborted) {
    parentElement.life = new AbortController();
    const { signal } = parentElement.life;
    teachersScripts().then(({ openPage }) => signal.aborted || openPage(parentElement, signal));
  }
  return () => parentElement.life.abort();
}
