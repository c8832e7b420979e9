// The host is the page around the desk: Streamlit's (streamlit.js) or the static site's.
//
//   send(ask)         passes it to Python, whose parts go to `desk.receive`
//   isConnected()     whether an ask could be answered now
//   isBusy()          whether one is being answered; if not, an unanswered ask is repeated
//   scroller()        the element that scrolls
//   asset(name)       the URL of a large file, such as "plotly.min.js"
//   dialogOpened?()   for a host that draws some dialogs itself, and calls `desk.closeDialog`
//
// It also gives <body> the class "themed", and "dark" in a dark theme.

let current = null;

export function useHost(host) {
  current = host;
}

export function scroller() {
  return current.scroller();
}
