"""A variant in words: all that a student is told, each part's key, and its worked solution."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from fisher_core.algorithms.events import EqualityEdgeAdded
from fisher_core.algorithms.state import State
from fisher_core.exact import decimal
from fisher_core.homework.moments import components, thaw_after
from fisher_core.homework.variants import Variant
from fisher_core.market import Market, listing
from fisher_core.teaching.practice.questions import Factor, Freezing, NewEdge, Prediction, Thawing
from fisher_core.teaching.words import either, in_decimals, plain

POINTS = 2
"""For each part but the last, in which each price earns one."""

ABOUT = "There is one unit of each good. The table gives each buyer's budget and utilities."
TYPING = "Type numbers in digits, with a point for any decimals: 2.5, not 2,5 or 5/2."

_WORDS = (
    "A buyer's best buys are the goods with the most utility ÷ price. An edge joins a buyer to a "
    "best buy. A set of active goods is tight when its prices add up to the budgets of the buyers "
    "with an edge to it.",
    "In a rise, all active prices are multiplied by x, from 1 upwards. It stops when a set is "
    "tight, or at a new edge: an active buyer gets as much per coin from a frozen good as from a "
    "best buy.",
)
RULES = {
    "basic": (
        *_WORDS,
        "A tight set freezes. At a new edge, every frozen good that a chain of edges joins to it "
        "thaws.",
    ),
    "scaling": (
        *_WORDS,
        "Spend as much as possible along the edges, within each budget and price. Spare money "
        "reaches a good with an edge to a buyer who has money left, or who pays for a good that "
        "spare money reaches.",
        "When a set is tight, add ε to each active price: the goods that spare money cannot reach "
        "freeze. At a new edge, add ε to each frozen price: the frozen goods that it reaches thaw.",
    ),
    "balanced": (
        *_WORDS,
        "A tight set freezes. At a new edge, draw every best buy, and sell all goods along the "
        "edges so that the sum of squares of the buyers' money left is least. Whoever pays for a "
        "best buy of an active buyer becomes active, and so on. The active buyers' best buys thaw.",
    ),
}

Table = Sequence[Sequence[str]]
"""Its first row and first column are headings."""


class Part(NamedTuple):
    """Either `choices`, of which the `right` ones are to be picked, or a box for each of `keys`."""

    name: str
    prompt: str
    solution: str
    choices: Sequence[str] = ()
    right: Collection[str] = ()
    only_one: bool = False
    keys: Sequence[tuple[str, str]] = ()  # a box's label, and the number that goes in it

    @property
    def points(self) -> int:
        return len(self.keys) if len(self.keys) > 1 else POINTS


class Pause(NamedTuple):
    """A moment of the run, stated in full, and what is asked about it."""

    title: str
    prices: Table
    text: str
    parts: Sequence[Part]
    state: State
    drawn: bool  # its edges are given, so a picture may show them


class Assignment(NamedTuple):
    number: int
    market: Market
    table: Table
    rules: Sequence[str]
    pauses: Sequence[Pause]

    @property
    def parts(self) -> list[Part]:
        return [part for pause in self.pauses for part in pause.parts]

    @property
    def points(self) -> int:
        return sum(part.points for part in self.parts)


def assignment(variant: Variant) -> Assignment:
    """A prompt leans on no other part, since Canvas draws each part from another variant."""
    recording, moments = variant.recording, variant.moments
    market, events = recording.market, recording.events
    asked = {moments.tight: _about_a_set(variant), moments.edge: _about_an_edge(variant)}
    first, later = (events[step].state for step in sorted(asked))
    edges = [f"{market.buyers[i]}–{market.goods[j]}" for i, j in sorted(first.edges)]
    last_parts = [_best_buys(variant), *asked[moments.later], _final_prices(variant)]
    rows = zip(market.buyers, market.budgets, market.utilities, strict=True)
    return Assignment(
        number=variant.number,
        market=market,
        table=[
            ["Buyer", "Budget", *market.goods],
            *([name, *map(_exactly, (budget, *row))] for name, budget, row in rows),
        ],
        rules=RULES[recording.algorithm],
        pauses=[
            Pause(
                "Early in the run",
                _prices(market, first),
                f"{_status(market, first)} The edges are {', '.join(edges)}.",
                asked[min(asked)],
                first,
                drawn=True,
            ),
            Pause(
                "Late in the run",
                _prices(market, later),
                f"{_status(market, later)} Every best buy is an edge.",
                last_parts,
                later,
                drawn=False,
            ),
        ],
    )


def _prices(market: Market, state: State) -> Table:
    states = ["frozen" if j in state.frozen_goods else "active" for j in range(len(market.goods))]
    return [["Good", *market.goods], ["Price", *map(_exactly, state.prices)], ["State", *states]]


def _status(market: Market, state: State) -> str:
    active = [name for i, name in enumerate(market.buyers) if i not in state.frozen_buyers]
    epsilon = f"ε = {in_decimals(state.epsilon)}. " if state.epsilon else ""
    return f"{epsilon}Active buyers: {', '.join(active)}."


def _about_a_set(variant: Variant) -> list[Part]:
    step = variant.moments.tight
    factor = Factor(variant.recording, step, step + 2)
    return [
        Part(
            "x",
            "The next rise stops at a tight set. At what x?",
            _solution(factor),
            keys=[("x", _exactly(factor.race.winner.factor))],
        ),
        _of_goods(
            "Freezes",
            "Which goods freeze when the next rise stops?",
            Freezing(variant.recording, step, step + 2),
        ),
    ]


def _about_an_edge(variant: Variant) -> list[Part]:
    recording, step = variant.recording, variant.moments.edge
    market, state = recording.market, recording.events[step].state
    edge, thaw = recording.events[step + 2], thaw_after(recording.events, step)
    assert isinstance(edge, EqualityEdgeAdded)
    pairs = {
        (i, j): f"{buyer}–{market.goods[j]}"
        for i, buyer in enumerate(market.buyers)
        for j in sorted(state.frozen_goods)
        if i not in state.frozen_buyers
    }
    return [
        Part(
            "New edge",
            "The next rise stops at a new edge. Which one?",
            _solution(NewEdge(recording, step, step + 2)),
            choices=[*pairs.values()],
            right=[pairs[edge.buyer, edge.good]],
            only_one=True,
        ),
        _of_goods(
            "Thaws",
            "Which goods thaw at the next new edge?",
            Thawing(recording, thaw - 1, thaw),
        ),
    ]


def _of_goods(name: str, prompt: str, question: Prediction) -> Part:
    goods = question.sums.market.goods
    right = [goods[j] for j in sorted(question.answer.goods)]
    return Part(name, prompt, _solution(question), choices=goods, right=right)


def _best_buys(variant: Variant) -> Part:
    market, i = variant.recording.market, variant.moments.buyer
    state = variant.recording.events[variant.moments.later].state
    right = [market.goods[j] for buyer, j in sorted(state.edges) if buyer == i]
    sums = [
        f"{good} {_exactly(utility)} ÷ {_exactly(price)}"
        for good, utility, price in zip(
            market.goods, market.utilities[i], state.prices, strict=True
        )
    ]
    return Part(
        "Best buys",
        f"What are {market.buyers[i]}'s best buys at these prices?",
        f"Per coin, {market.buyers[i]} gets: {', '.join(sums)}. {listing(right)} give the most.",
        choices=market.goods,
        right=right,
    )


def _final_prices(variant: Variant) -> Part:
    recording = variant.recording
    market, prices = recording.market, recording.equilibrium.prices
    state, sentences = recording.events[variant.moments.later + 2].state, []
    for goods in components(state.edges, range(len(prices))):
        buyers = sorted({i for i, j in state.edges if j in goods})
        payers = listing([market.buyers[i] for i in buyers], len(buyers))
        money = f"{payers} {either(buyers, 'has', 'have')} {sum(market.budgets[i] for i in buyers)}"
        names = listing([market.goods[j] for j in sorted(goods)], len(goods))
        if len(goods) == 1:
            sentences.append(f"{money} for {names} alone, so that is its price.")
            continue
        ratio = " : ".join(_exactly(state.prices[j]) for j in sorted(goods))
        final = listing([_exactly(prices[j]) for j in sorted(goods)], len(goods))
        sentences.append(f"{money} for {names}, whose edges keep the ratio {ratio}. So {final}.")
    return Part(
        "Final prices",
        "At the end, every budget is spent, every good is sold, and the best buys are the same as "
        "when the next rise stops. What are the final prices?",
        " ".join(sentences),
        keys=list(zip(market.goods, map(_exactly, prices), strict=True)),
    )


def _solution(question: Prediction) -> str:
    return plain(question.working, fractions=True)


def _exactly(value: Fraction | None) -> str:
    """A decimal if that is exact, as every key is, and otherwise a fraction."""
    text = decimal(value or Fraction(0), 8)
    return str(value) if "≈" in text else text
