"""The one number of a market that is varied."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from fisher_core.errors import MarketError
from fisher_core.exact import to_fraction
from fisher_core.market import Market
from fisher_core.teaching.words import Names


class Quantity(NamedTuple):
    """A buyer's budget, a good's supply, or a buyer's utility for a good."""

    buyer: int | None = None
    good: int | None = None

    @property
    def kind(self) -> Literal["budget", "supply", "utility"]:
        return "budget" if self.good is None else "supply" if self.buyer is None else "utility"

    @property
    def key(self) -> str:
        """Its name in an address, where buyers and goods count from 1.

        >>> Quantity(buyer=0, good=1).key
        'utility-1-2'
        """
        return "-".join([self.kind, *[str(k + 1) for k in self if k is not None]])

    def name_in(self, market: Market) -> str:
        names = Names(market)
        buyer, good = names.buyer[self.buyer or 0], names.good[self.good or 0]
        return {
            "budget": f"{buyer}'s budget",
            "supply": f"Supply of {good}",
            "utility": f"{buyer}'s utility for {good}",
        }[self.kind]

    def value_in(self, market: Market) -> Fraction:
        numbers, index = self.among(market)
        return numbers[index]

    def among(self, market: Market) -> tuple[tuple[Fraction, ...], int]:
        """The row of numbers that this is one of, and its place there."""
        if self.good is None:
            return market.budgets, self.buyer or 0
        return market.supplies if self.buyer is None else market.utilities[self.buyer], self.good

    def set_in(self, market: Market, value: Fraction) -> Market:
        """
        >>> Quantity(good=1).set_in(Market([1], [[2, 3]]), Fraction(5)).supplies
        (Fraction(1, 1), Fraction(5, 1))
        """
        numbers, index = self.among(market)
        changed = (*numbers[:index], value, *numbers[index + 1 :])
        rows = list(market.utilities)
        if self.kind == "utility":
            rows[self.buyer or 0] = changed
        return Market(
            budgets=changed if self.kind == "budget" else market.budgets,
            utilities=rows,
            supplies=changed if self.kind == "supply" else market.supplies,
            buyers=market.buyers,
            goods=market.goods,
            title=market.title,
        )


def quantity_named(key: str, market: Market) -> Quantity | None:
    """The quantity with this key, if the market has one.

    >>> market = Market([1], [[2, 3]])
    >>> quantity_named("supply-2", market), quantity_named("budget-2", market)
    (Quantity(buyer=None, good=1), None)
    """
    places = [int(digits) - 1 for digits in re.findall("[1-9][0-9]{0,5}", key)[:2]]
    if not places:
        return None
    buyer = places[0] if places[0] < len(market.buyers) else None
    good = places[-1] if places[-1] < len(market.goods) else None
    options = Quantity(buyer=buyer), Quantity(good=good), Quantity(buyer, good)
    return next((option for option in options if option.key == key), None)


def is_allowed(value: Fraction) -> bool:
    """Whether a market would take this number."""
    try:
        to_fraction(value)
    except MarketError:
        return False
    return True
