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
    "player": "Fisher market player", "timeline": "Surplus over the run; choose a step",
    "surplus": "surplus", "surplusIs": "(unspent money)", "norm": "‖γ‖²", "dashed": "(dashed)",
    "race": "As prices rise by a factor x",
    "goodNumber": "Good {number}", "buyerNumber": "Buyer {number}",
    "supplyName": "Supply", "budgetName": "Budget",
    "step": "step", "maxFlow": "flow", "part": "part",
    "first": "First step", "back": "Back", "play": "Play", "pause": "Pause", "next": "Next",
    "phase": "Next phase", "last": "Last step", "speed": "Speed",
    "firstKey": "Home", "backKey": "← or PageUp", "playKey": "Space", "nextKey": "→ or PageDown",
    "phaseKey": "Shift + →", "lastKey": "End", "speedKey": "+ and −",
    "view": "Choose a view", "graph": "Graph", "network": "Network", "table": "Bang per buck",
    "utilitiesButton": "Utilities", "more": "More", "fractions": "Fractions", "code": "Pseudocode",
    "askFirst": "Ask first", "askFirstKey": "Pause with a question before each event",
    "yourTurn": "What happens next?", "unanswered": "Nothing to show yet",
    "meanwhile": "Watch what happens…",
    "how": "How was this found?", "return": "↩ Back to the run",
    "paths": "Path by path", "wholeFlow": "↩ Whole max-flow",
    "present": "Present", "leave": "Leave",
}  # fmt: skip
"""The words of the player's frame. The picture's are in `marks.py`."""


def css_colours() -> str:
    """The two palettes as CSS variables, on whatever has the class `themed`."""
    light, dark = ("".join(f"--{k}:{v};" for k, v in colours.items()) for colours in (LIGHT, DARK))
    return f".themed{{{light}color-scheme:light}}\n.themed.dark{{{dark}color-scheme:dark}}\n"
