"""How fair an equilibrium is: envy, proportional shares, and Nash welfare beside other rules.

Only those who take part are compared: a buyer with no money has no basket per coin, and one who
wants nothing has no opinion.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import ZERO, Rational, fast, fraction
from fisher_core.market import Market, participants
from fisher_core.teaching.economics.welfare import Welfare, nash_welfare
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.teaching.words import Names, either

Allocation = Sequence[Sequence[Fraction]]

ENVY = (
    "Each row is one buyer's view: what every basket would be worth to them, per coin of its "
    "owner's budget. A buyer envies the owner of any basket that beats their own. With unequal "
    "budgets this is called weighted envy: a richer buyer's whole basket may well be better."
)
SHARES = (
    "A proportional share is a slice of every good, as large as the buyer's part of all the money."
)
RULES = (
    "Nash welfare is the geometric mean of the utilities, weighted by budgets. Giving each good to "
    "whoever values it most makes the total utility largest, but can leave buyers with nothing."
)


class Envy(NamedTuple):
    """One buyer's view of all the baskets."""

    buyer: int
    per_coin: Mapping[int, Fraction]
    """By owner: this buyer's utility for that basket, over the owner's budget."""

    @property
    def own(self) -> Fraction:
        return self.per_coin[self.buyer]

    @property
    def envied(self) -> list[int]:
        """Those whose basket is better, coin for coin. At an equilibrium there are none."""
        return [owner for owner, value in self.per_coin.items() if value > self.own]

    @property
    def tied(self) -> list[int]:
        """The others whose basket is just as good."""
        return [k for k, value in self.per_coin.items() if value == self.own and k != self.buyer]


class Share(NamedTuple):
    """A buyer's utility at the equilibrium, and from a proportional share."""

    buyer: int
    utility: Fraction
    proportional: Fraction

    @property
    def gain(self) -> Fraction:
        """As a part of the proportional share: 1/4 is 25% more."""
        return self.utility / self.proportional - 1


class Rule(NamedTuple):
    """A way to hand out the goods, and how it does."""

    name: str
    welfare: Welfare
    total: Fraction
    empty_handed: tuple[int, ...]  # the buyers whose utility is 0


def envy_of_all(
    market: Market, allocation: Allocation, progress: Progress = no_progress
) -> list[Envy]:
    """
    >>> [view.envied for view in envy_of_all(Market([1, 2], [[3, 1], [1, 3]]), [[0, 1], [1, 0]])]
    [[1], [0]]
    """
    baskets, views = _baskets(market, allocation), list[Envy]()
    for i in baskets:
        progress(len(views) / len(baskets), "Comparing the baskets")
        views.append(_envy(market, baskets, i))
    return views


def shares(market: Market, result: Equilibrium) -> list[Share]:
    buyers = participants(market).buyers
    money = sum(market.budgets[i] for i in buyers)
    return [
        Share(i, result.utilities[i], _worth_of_all(market, i) * market.budgets[i] / money)
        for i in buyers
    ]


def rules(market: Market, result: Equilibrium) -> list[Rule]:
    """The equilibrium, an equal split, and each good to whoever values it most (ties share it)."""
    buyers, goods = participants(market).buyers, participants(market).goods
    equal, keenest = [Fraction(0)] * len(market.buyers), [Fraction(0)] * len(market.buyers)
    for i in buyers:
        equal[i] = _worth_of_all(market, i) / len(buyers)
    for j in goods:
        most = max(market.utilities[i][j] for i in buyers)
        winners = [i for i in buyers if market.utilities[i][j] == most]
        for i in winners:
            keenest[i] += most * market.supplies[j] / len(winners)
    outcomes = {
        "The equilibrium": result.utilities,
        "An equal split of every good": equal,
        "Each good to whoever values it most": keenest,
    }
    return [
        Rule(
            name=name,
            welfare=nash_welfare(market, utilities),
            total=sum(utilities, Fraction(0)),
            empty_handed=tuple(i for i in buyers if not utilities[i]),
        )
        for name, utilities in outcomes.items()
    ]


def left_out(market: Market) -> str:
    """A sentence on the buyers who count in none of this, if there are any."""
    idle = set(range(len(market.buyers))) - set(participants(market).buyers)
    if not idle:
        return ""
    verbs = either(idle, "takes no part, and is", "take no part, and are")
    return f"{Names(market).buyers(idle)} {verbs} not counted here, nor is any money of theirs."


_Baskets = Mapping[int, Sequence[tuple[int, Rational]]]


def _baskets(market: Market, allocation: Allocation) -> _Baskets:
    """Each owner's goods, in units per coin of budget."""
    return {
        k: [(j, fast(x) / fast(market.budgets[k])) for j, x in enumerate(allocation[k]) if x]
        for k in participants(market).buyers
    }


def _envy(market: Market, baskets: _Baskets, buyer: int) -> Envy:
    row = [fast(utility) for utility in market.utilities[buyer]]
    return Envy(buyer, {owner: _worth(row, basket) for owner, basket in baskets.items()})


def _worth_of_all(market: Market, buyer: int) -> Fraction:
    return _worth(
        [fast(utility) for utility in market.utilities[buyer]], enumerate(market.supplies)
    )


def _worth(utilities: Sequence[Rational], basket: Iterable[tuple[int, Rational]]) -> Fraction:
    return fraction(sum([utilities[j] * units for j, units in basket], ZERO))
