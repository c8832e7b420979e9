"""One frame as every view needs it: the scene's drawing, with its numbers spelled."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from fisher_core.exact import ZERO, Rational, fast, spell
from fisher_core.formats.draft import as_shown
from fisher_core.market import Market
from fisher_core.teaching.words import alike
from fisher_core.views.illustration import Card, Drawing
from fisher_core.views.marks import BEST, NEARLY_FULL, SIGNS, TIE, State
from fisher_core.views.scene import Frame

K = TypeVar("K")


class Look(NamedTuple):
    """How a state is painted. Shape and sign repeat the colour, for greyscale print."""

    colour: str
    fill: str
    rounding: float  # the radius of a corner, as a share of the card's height
    dashes: tuple[float, ...] = ()


LOOKS: dict[str, Look] = {
    **dict.fromkeys(["active", "unspent"], Look("rise", "rise-fill", 0.3)),
    **dict.fromkeys(["absent", "out"], Look("soft", "panel", 0.3, (4, 3))),
    "frozen": Look("freeze", "freeze-fill", 0.03),
    "done": Look("edge", "edge-fill", 0.3),
    "unsold": Look("bad", "bad-fill", 0.3),
}
BLANK = Look("soft", "paper", 0.16)


class Buy(NamedTuple):
    """What one good offers one buyer."""

    per_coin: Rational
    bar: float
    star: str


@dataclass(frozen=True)
class Moment:
    market: Market
    frame: Frame
    drawing: Drawing
    fractions: bool
    blank: bool = False  # for a student to fill in: nothing that depends on the run

    @cached_property
    def goods(self) -> list[int]:
        """Those with cards of their own."""
        return [card.members[0] for card in self.drawing.goods if not card.title]

    def spelled(self, values: Mapping[K, Rational]) -> dict[K, str]:
        """Numbers that are compared by eye."""
        return dict(zip(values, side_by_side(list(values.values()), self.fractions), strict=True))

    def price(self, j: int) -> Rational:
        supply = self.market.supplies[j]
        return self.frame.picture.costs[j] / fast(supply) if supply else ZERO

    @cached_property
    def money(self) -> dict[Rational | None, str]:
        """Every amount on show. A cost that is just short of a budget must not look tight."""
        drawing = self.drawing
        amounts = [card.capacity for card in drawing.buyers]
        if not self.blank:
            for card in (*drawing.goods, *drawing.buyers):
                amounts += [card.amount or ZERO, card.flow, card.capacity]
            amounts += [link.money for link in drawing.links.values()]
        return {None: "–", **self.spelled({amount: amount for amount in amounts})}

    @cached_property
    def prices(self) -> dict[int, str]:
        """Per unit. A good of which there is none has no price."""
        return {c.members[0]: self.money[c.amount] for c in self.drawing.goods if not c.title}

    def utilities(self, i: int) -> dict[int, str]:
        row = [self.market.utilities[i][j] for j in self.goods]
        return dict(zip(self.goods, as_typed(row, self.fractions), strict=True))

    def buys(self, i: int) -> dict[int, Buy]:
        """The goods on show that take part, against the buyer's best in the whole market."""
        if self.blank or self.drawing.buyer_states[i] == "absent":
            return {}
        row, picture = self.market.utilities[i], self.frame.picture
        sold = [j for j, state in enumerate(self.drawing.good_states) if state != "absent"]
        per_coin = {j: fast(row[j]) / self.price(j) for j in sold}
        best, buys = max(per_coin.values()), {}
        for j in filter(per_coin.__contains__, self.goods):
            star = BEST if (i, j) in picture.edges else TIE if (i, j) in picture.other_best else ""
            bar = 1 if star else min(float(per_coin[j] / best), NEARLY_FULL)
            buys[j] = Buy(per_coin[j], bar, star)
        return buys

    def look(self, state: State) -> Look:
        return BLANK if self.blank else LOOKS[state]

    def sign(self, state: str) -> str:
        return "" if self.blank else SIGNS.get(state, "")


def name_on(card: Card, names: Sequence[str]) -> str:
    return card.title or names[card.members[0]]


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


def as_typed(values: Sequence[Rational], fractions: bool) -> list[str]:
    """The market's own numbers side by side, which are not rounded if they were short to type."""
    return list(map(as_shown, values, side_by_side(values, fractions)))
