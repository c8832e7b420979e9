"""The definitions, written out with no code of the package."""

from fractions import Fraction


def worth(market, buyer, basket):
    return sum(u * units for u, units in zip(market.utilities[buyer], basket, strict=True))


def taking_part(market):
    return [i for i, e in enumerate(market.budgets) if e and worth(market, i, market.supplies)]


def any_allocation(market, draw):
    """Every good, split at random among those who take part."""
    buyers = taking_part(market)
    baskets = [[Fraction(0)] * len(market.goods) for _ in market.buyers]
    for j, supply in enumerate(market.supplies):
        for i in draw.choices(buyers, k=6):
            baskets[i][j] += supply / 6
    return baskets
