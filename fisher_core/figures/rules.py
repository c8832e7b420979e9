"""Each algorithm as rules that a student can follow with nothing but the worksheet."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.exact import Rational
from fisher_core.teaching.words import in_decimals


class Rule(NamedTuple):
    name: str
    text: str


WORDS = Rule(
    "Words",
    "A good's cost is the price of its whole supply. A buyer's best buys are the goods with the "
    "most utility ÷ price. A max-flow spends as much as possible along the edges, within each "
    "budget and each cost. A set of active goods is tight when it costs exactly the budgets of "
    "the buyers with an edge to it.",
)
SPARE_MONEY = Rule(
    "Spare money",
    "In a max-flow, spare money reaches a good that has an edge to a buyer with money left, or "
    "to a buyer who pays for a good that spare money reaches. The goods that it cannot reach are "
    "the s-side of the maximal min-cut.",
)
BALANCE = Rule(
    "Balance",
    "Draw the graph afresh: an edge for each best buy, and no others. Find a balanced flow: a "
    "max-flow with the least sum of squares of the buyers' money left.",
)
START = Rule(
    "Start",
    "Leave out goods with no supply, buyers who can buy nothing of value, and goods that none of "
    "the others values. Let each of the n goods that remain cost min(1, smallest budget) / n. "
    "If a good is then no one's best buy, lower its price until it is. Draw an edge for each "
    "best buy. Everything is active.",
)
RISE = Rule(
    "Rise",
    "Multiply the active prices by x, from x = 1 upwards, until a set is tight or an active buyer "
    "gets as much per coin from a frozen good as from a best buy: a new edge. Either can happen "
    "at x = 1. If both happen at once, the set comes first. Of several new edges, take the first "
    "buyer in the table, and then the first good.",
)

_FREEZE = (
    "Every buyer with an edge to a frozen good is frozen. "
    "Erase the edges between frozen buyers and active goods."
)
_TIES = "Draw every missing edge between an active buyer and an active best buy."
_RISE_AGAIN = "While a good is active, rise again."
_ACTIVATE = (
    "The buyers in I and the goods with an edge to them are active, and all else is frozen. "
    "Erase the edges between active goods and buyers outside I."
)

_BASIC = [
    WORDS,
    START,
    RISE,
    Rule("Tight set", f"Freeze the largest tight set. {_FREEZE} This ends the phase."),
    Rule(
        "New edge",
        "Draw it. Thaw all that is now joined to it by a chain of edges, with or without money "
        f"on them. {_TIES} The phase goes on.",
    ),
    Rule("Then", f"{_RISE_AGAIN} When none is, the market clears."),
]
_SCALING = [
    WORDS,
    SPARE_MONEY,
    START,
    RISE,
    Rule(
        "Tight set",
        "Find a max-flow of the active part as if each active good cost ε more. Freeze the goods "
        f"that spare money cannot reach. {_FREEZE} This ends the phase.",
    ),
    Rule(
        "New edge",
        "Draw it. Find a max-flow of the whole graph as if each frozen good cost ε more. The "
        "goods that spare money reaches are now active. All others are frozen, even those that "
        f"were active, so a new edge can freeze its own buyer. {_FREEZE} {_TIES}",
    ),
    Rule(
        "Then",
        f"{_RISE_AGAIN} When none is, the phase and the epoch end. If no money is left, the "
        "market clears. Otherwise the next epoch starts with the next ε and everything active. "
        "Draw its graph afresh: an edge for each best buy, and no others.",
    ),
]
_BALANCED = [
    WORDS,
    START,
    BALANCE,
    Rule("New phase", f"Balance. Let I be the buyers with the most money left. {_ACTIVATE}"),
    RISE,
    Rule(
        "New edge",
        "Balance. Add to I whoever pays for a good with an edge to I, until no one else does. "
        f"{_ACTIVATE} Rise again.",
    ),
    Rule(
        "Tight set",
        "Freeze the largest tight set with its buyers, and erase their edges to active goods. "
        "This ends the phase. Start a new one while money is left.",
    ),
]


def rules_of(algorithm: str, epsilons: Sequence[Rational]) -> list[Rule]:
    """`epsilons` are those of the sheet's epochs. They are rounded, so a student is told them."""
    if algorithm != "scaling":
        return {"basic": _BASIC, "balanced": _BALANCED}[algorithm]
    values = ", then ".join(map(in_decimals, epsilons))
    return [*_SCALING, Rule("Epochs", f"Use ε = {values}.")]
