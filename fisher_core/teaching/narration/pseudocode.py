"""Each algorithm in a few lines, with the kinds of event that light each line."""

from typing import NamedTuple


class Line(NamedTuple):
    text: str
    kind: str = ""


PSEUDOCODE = {
    "basic": [
        Line("start with low prices, all active", "started"),
        Line("while some good is active:"),
        Line("  raise the active prices × x, until", "prices_raised"),
        Line("  a set goes tight: freeze it", "tight_set_frozen"),
        Line("  or a new edge appears: add it,", "equality_edge_added"),
        Line("    thaw its component, add active ties", "thawed"),
        Line("the market clears", "finished"),
    ],
    "scaling": [
        Line("start with low prices, ε ← M / (n·e)", "started"),
        Line("while some good is active:"),
        Line("  raise the active prices × x, until", "prices_raised"),
        Line("  a set goes tight: with ε added,"),
        Line("    freeze what spare money cannot reach", "tight_set_frozen"),
        Line("  or a new edge appears: add it; with ε,", "equality_edge_added"),
        Line("    thaw goods, or else freeze its buyer", "thawed"),
        Line("money left? ε ← ε / e, rebuild, thaw all", "epsilon_reduced"),
        Line("the market clears", "finished"),
    ],
    "balanced": [
        Line("start with low prices", "started"),
        Line("while surplus is left: balance the flow", "flow_balanced"),
        Line("  I ← most money left, J ← their goods", "active_set_chosen"),
        Line("  raise the prices of J × x, until", "prices_raised"),
        Line("  a set goes tight: the phase ends", "tight_set_frozen"),
        Line("  or a new edge appears: add it, balance,", "equality_edge_added"),
        Line("    grow I and J, and go on raising", "active_set_grown"),
        Line("the market clears", "finished"),
    ],
}


def line_of(algorithm: str, kind: str, previous_kind: str) -> int:
    if (previous_kind, kind) == ("equality_edge_added", "flow_balanced"):
        kind = previous_kind
    return [line.kind for line in PSEUDOCODE[algorithm]].index(kind)
