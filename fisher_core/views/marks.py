"""What each mark in the picture means, and the words that explain it. Painters decide none."""

from collections.abc import Collection
from typing import Literal

State = Literal["active", "frozen", "done", "absent", "out", "unsold", "unspent"]
"""A good or buyer is "absent" from the market, or "out" of one max-flow. At a student's prices a
good may be "unsold", and a buyer's money "unspent"."""

LETTERS: dict[State, str] = {
    "active": "a", "frozen": "f", "done": "d", "absent": "-", "out": "o",
    "unsold": "x", "unspent": "m",
}  # fmt: skip

SIGNS = {"frozen": "❄", "done": "✓", "unsold": "✗", "near": "◇"}
"""Before a name: for a state, or for an active buyer who is drawn for being near a new edge."""

BEST, TIE = "★", "☆"
"""A best buy with an edge, and one that has none for now."""

NEARLY_FULL = 0.9
"""The longest bar of a good that is not a best buy, so that a near tie does not look like a tie."""

WORDS = {
    "edges": "Spent", "buyers": "Money left", "utilities": "Utility",
    "toEdit": " · click to change", "toEditByTouch": " · tap a budget to edit",
    "left": "left", "middle": "capacity ∞",
    "goodsName": "Goods", "buyersName": "Buyers", "bang": "Bang per buck: utility ÷ price",
    "of": "of", "inAll": "in all", "full": "full", "within": "≤", "supply": "supply",
    "budget": "budget", "price": "price", "pays": "pays {money}", "takenBack": "↩ now {money}",
    "best": BEST, "tie": TIE, "picked": "☑", "addGood": "+ good", "addBuyer": "+ buyer",
    "remove": "Remove {name}", "removeKey": "Alt+Delete",
    "overview": "All {goods} prices, up to {highest}",
    "find": "Find a buyer or good", "notFound": "No buyer or good has that name.",
    "open": "Show them one by one", "close": "← Back to the picture",
    "buyersOf": "{name}, and the buyers with an edge to it",
}  # fmt: skip
"""The picture's words, apart from its legend."""

LEGEND = {
    "active": "active",
    "frozen": "❄ frozen",
    "done": "✓ sold, or spent",
    "unsold": "✗ cannot all sell",
    "unspent": "can spend more",
    "absent": "takes no part",
    "out": "not in this flow",
    "near": "◇ near a new edge",
    "s-side": "s-side of the maximal min-cut",
    "crossing": "edge in that cut",
    "unused": "unused edge",
    "added": "new edge",
    "dropped": "dropped edge",
    "sent": "more money",
    "taken-back": "money taken back",
    "could-take": "could take more",
    "could-give": "could give back",
    "bar": "utility per coin",
    "per-coin": "Bold: utility ÷ price",
    "best": f"{BEST} best buy",
    "tie": f"{TIE} as good, no edge",
    "invariant": "✓ Invariant: all goods sell",
    "broken": "✗ The Invariant is broken",
}
"""Each mark's entry, in the legend's order."""

_OF_EDGES = {"unused", "added", "dropped", "sent", "taken-back", "could-take", "could-give"}

EXPLAINED: dict[str, Collection[str]] = {
    "graph": {*LETTERS, *_OF_EDGES, "near", "bar", "best", "tie", "broken"},
    "network": {"frozen", "absent", "out", "s-side", "crossing", *_OF_EDGES, "invariant", "broken"},
    "table": {*LETTERS, "per-coin", "best", "tie", "broken"},
}
"""The marks that each view draws. A view that is not here has no legend."""


def legend(marks: Collection[str], view: str) -> list[str]:
    """Those of a frame's marks that a view explains. "Active" means nothing until some are not.

    >>> legend({"best", "active"}, "graph"), legend({"frozen", "active", "bar"}, "network")
    (['best'], ['frozen'])
    """
    shown = [mark for mark in LEGEND if mark in marks and mark in EXPLAINED.get(view, ())]
    return [mark for mark in shown if mark != "active" or "frozen" in shown]
