"""The colours and fixed labels that the player, the charts and the figures share."""

LIGHT = {
    "paper": "#ffffff", "panel": "#f3f5f8", "band": "#e7eaef", "rule": "#cfd5de",
    "ink": "#1b2330", "soft": "#525d6e",
    "rise": "#b04a06", "rise-fill": "#fff3e6",
    "freeze": "#1764ab", "freeze-fill": "#e2effb",
    "edge": "#11753a", "edge-fill": "#dcf5e3",
    "cut": "#7236b8", "cut-fill": "#f0e7fb",
    "bad": "#b3261e", "bad-fill": "#fde9e7",
}  # fmt: skip

DARK = {
    "paper": "#11151c", "panel": "#1b212b", "band": "#262e3b", "rule": "#3c4657",
    "ink": "#eef1f6", "soft": "#a9b3c3",
    "rise": "#ffa45c", "rise-fill": "#33230f",
    "freeze": "#7cbcf7", "freeze-fill": "#122a42",
    "edge": "#62d68b", "edge-fill": "#12331f",
    "cut": "#c9a2f7", "cut-fill": "#2d1f42",
    "bad": "#ff9a91", "bad-fill": "#3d1815",
}  # fmt: skip

TONES = {"plain": "ink", "rise": "rise", "freeze": "freeze", "edge": "edge", "done": "edge"}
"""The colour of each tone of narration."""

LABELS = {
    "goods": "GOODS · price", "edges": "equality edges · money", "buyers": "BUYERS · money left",
    "source": "capacity = price", "middle": "capacity ∞", "sink": "capacity = budget",
    "utilities": "UTILITIES", "utilitiesToEdit": "UTILITIES · click any number to change it",
    "active": "↑ active", "frozen": "❄ frozen", "absent": "no part", "sold": "✓ sold",
    "spent": "✓ spent", "unsold": "✗ unsold", "unspent": "can spend more",
    "of": "of", "supply": "supply", "budget": "budget", "price": "price",
    "surplus": "surplus", "surplusIs": "all the money left", "norm": "‖γ‖²", "dashed": "(dashed)",
    "race": "As active prices rise by a factor x",
    "invariant": "✓ Invariant: every good sells out", "broken": "✗ The Invariant is broken",
    "legendActive": "active", "legendFrozen": "frozen",
    "legendMoney": "money spent", "legendEdge": "unused edge",
    "legendBar": "utility per coin · ★ best · ☆ as good",
    "legendCut": "s-side of the maximal min-cut", "legendCutEdge": "edge in that cut",
    "legendFlow": "numbers: flow, then capacity",
    "legendPath": "more money", "legendTakenBack": "money taken back",
    "legendCouldTake": "could take more", "legendCouldGive": "could give back",
    "takenBack": "↩ now {money}", "maxFlow": "flow", "part": "part",
    "legendBest": "Utility ÷ price. ★ a best buy · ☆ just as good, but with no edge for now",
    "bang": "Bang per buck: utility ÷ price", "buyer": "Buyer",
    "goodNumber": "Good {number}", "buyerNumber": "Buyer {number}",
    "supplyName": "Supply", "budgetName": "Budget", "addGood": "+ good", "addBuyer": "+ buyer",
    "remove": "Remove {name}", "removeKey": "Alt+Delete",
    "overview": "All {goods} prices, up to {highest} · {frozen} frozen",
    "find": "Find a buyer or good", "notFound": "No buyer or good has that name.",
    "found": "Drawn: {name}, with its edges",
    "foundSome": "Drawn: {name}, with some of its {edges} edges",
    "first": "First step", "back": "Back", "play": "Play", "pause": "Pause", "next": "Next",
    "phase": "Next phase", "last": "Last step", "speed": "Speed", "step": "step",
    "firstKey": "Home", "backKey": "← or PageUp", "playKey": "Space", "nextKey": "→ or PageDown",
    "phaseKey": "Shift + →", "lastKey": "End", "speedKey": "+ and −",
    "view": "Choose a view", "graph": "Graph", "network": "Network", "table": "Bang per buck",
    "utilitiesButton": "Utilities", "more": "More", "fractions": "Fractions",
    "askFirst": "Ask first", "askFirstKey": "Pause with a question before each event",
    "unanswered": "Nothing to show yet",
    "yourTurn": "What happens next?", "code": "Pseudocode",
    "how": "How was this found?", "return": "↩ Back to the run",
    "paths": "Path by path", "wholeFlow": "↩ Whole max-flow",
    "present": "Present", "leave": "Leave", "timeline": "Surplus over the run; choose a step",
    "player": "Fisher market player",
}  # fmt: skip
"""Every word of the player that is not narration."""


def css_colours() -> str:
    """The two palettes as CSS variables, on whatever has the class `themed`."""
    light, dark = ("".join(f"--{k}:{v};" for k, v in colours.items()) for colours in (LIGHT, DARK))
    return f".themed{{{light}color-scheme:light}}\n.themed.dark{{{dark}color-scheme:dark}}\n"
