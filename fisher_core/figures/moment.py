"""One frame as every view needs it: who is on show, in what state, with which numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import ONE, ZERO, Rational, fast, spell
from fisher_core.market import Market, Participants
from fisher_core.teaching.words import alike
from fisher_core.views.scene import Frame, Picture
from fisher_core.views.spotlight import Spotlight
from fisher_core.views.theme import LABELS

K = TypeVar("K")


class Look(NamedTuple):
    """A card's state. Shape and sign repeat the colour, for greyscale print."""

    colour: str
    fill: str
    rounding: float  # the radius of a corner, as a share of the card's height
    tag: str = ""
    sign: str = ""  # the tag when short of room
    dashes: tuple[float, ...] = ()


ACTIVE = Look("rise", "rise-fill", 0.3, LABELS["active"])
FROZEN = Look("freeze", "freeze-fill", 0.03, LABELS["frozen"], "❄")
SOLD = Look("edge", "edge-fill", 0.16, LABELS["sold"], "✓")
SPENT = SOLD._replace(tag=LABELS["spent"])
ABSENT = Look("soft", "panel", 0.16, LABELS["absent"], dashes=(4, 3))
LEFT_OUT = ABSENT._replace(tag="not in this flow")
BLANK = Look("soft", "paper", 0.16)

BEST, BEST_WITHOUT_EDGE = "★", "☆"


class Buy(NamedTuple):
    """What one good offers one buyer."""

    per_coin: Rational
    of_best: float  # as a share of the buyer's best
    star: str


@dataclass(frozen=True)
class Moment:
    market: Market
    taking_part: Participants
    frame: Frame
    shown: Spotlight
    money_scale: Rational
    fractions: bool
    blank: bool = False  # for a student to fill in: nothing that depends on the run

    def spelled(self, values: Mapping[K, Rational]) -> dict[K, str]:
        """Numbers that are compared by eye."""
        return dict(zip(values, side_by_side(list(values.values()), self.fractions), strict=True))

    def share(self, money: Rational) -> float:
        return float(min(money / self.money_scale, ONE))

    def price(self, j: int) -> Rational:
        supply = self.market.supplies[j]
        return self.frame.picture.costs[j] / fast(supply) if supply else ZERO

    @cached_property
    def money(self) -> dict[Rational, str]:
        """Every amount on show. A cost that is just short of a budget must not look tight."""
        goods, buyers, picture = self.shown.goods, self.shown.buyers, self.frame.picture
        amounts = [self.budgets[i] for i in buyers]
        if not self.blank:
            sold = sold_in(picture)
            amounts += [x for j in goods for x in (self.price(j), picture.costs[j], sold[j])]
            amounts += [x for i in buyers for x in (picture.left[i], self.spent(i))]
            amounts += self.edges.values()
        return self.spelled({amount: amount for amount in amounts})

    @cached_property
    def prices(self) -> dict[int, str]:
        """Per unit. A good of which there is none has no price."""
        supplies = self.market.supplies
        return {j: self.money[self.price(j)] if supplies[j] else "–" for j in self.shown.goods}

    @cached_property
    def budgets(self) -> Sequence[Rational]:
        return self.frame.picture.budgets or [fast(budget) for budget in self.market.budgets]

    def spent(self, i: int) -> Rational:
        return self.budgets[i] - self.frame.picture.left[i]

    @cached_property
    def edges(self) -> dict[Edge, Rational]:
        """The edges with both ends on show."""
        return {e: money for e, money in self.frame.picture.edges.items() if self.shows(e)}

    @cached_property
    def hidden_edges(self) -> list[Edge]:
        """The edges with only one end on show."""
        goods, buyers = self.shown.goods, self.shown.buyers
        return [(i, j) for i, j in self.frame.picture.edges if (i in buyers) != (j in goods)]

    def shows(self, edge: Edge) -> bool:
        return edge[0] in self.shown.buyers and edge[1] in self.shown.goods

    def utilities(self, i: int) -> dict[int, str]:
        return self.spelled({j: self.market.utilities[i][j] for j in self.shown.goods})

    def buys(self, i: int) -> dict[int, Buy]:
        """The goods on show that take part, against the buyer's best in the whole market."""
        if self.blank or i not in self.taking_part.buyers:
            return {}
        row, edges = self.market.utilities[i], self.frame.picture.edges
        per_coin = {j: fast(row[j]) / self.price(j) for j in self.taking_part.goods}
        best = max(per_coin.values())
        return {
            j: Buy(
                per_coin=per_coin[j],
                of_best=float(per_coin[j] / best),
                star="" if per_coin[j] < best else BEST if (i, j) in edges else BEST_WITHOUT_EDGE,
            )
            for j in self.shown.goods
            if j in per_coin
        }

    def look_of_good(self, j: int) -> Look:
        picture = self.frame.picture
        if picture.in_play and j not in picture.in_play.goods:
            return LEFT_OUT
        return self._look(j in self.taking_part.goods, j in picture.frozen_goods, SOLD)

    def look_of_buyer(self, i: int) -> Look:
        picture = self.frame.picture
        if picture.in_play and i not in picture.in_play.buyers:
            return LEFT_OUT
        return self._look(i in self.taking_part.buyers, i in picture.frozen_buyers, SPENT)

    def _look(self, takes_part: bool, frozen: bool, at_the_end: Look) -> Look:
        if self.blank:
            return BLANK
        if not takes_part:
            return ABSENT
        if self.frame.kind == "finished":
            return at_the_end
        return FROZEN if frozen else ACTIVE


def side_by_side(values: Sequence[Rational], fractions: bool) -> list[str]:
    """As `alike`, with a power of ten written out where its neighbour is as long.

    >>> side_by_side([fast(10**9), fast(10**9 + 1)], fractions=False)
    ['1000000000', '1000000001']
    """
    texts = alike(values, fractions)
    longest = max(map(len, texts), default=0)
    return [
        spell(value) if value.denominator == 1 and value < 10**longest and "e" in text else text
        for value, text in zip(values, texts, strict=True)
    ]


def sold_in(picture: Picture) -> list[Rational]:
    """The money that each good takes in."""
    sold = [ZERO] * len(picture.costs)
    for (_, j), money in picture.edges.items():
        sold[j] += money
    return sold
