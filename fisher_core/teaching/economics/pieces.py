"""The equilibrium as an exact function of one number r of the market, piece by piece.

Take the edges that carry money, as a forest. It fixes the price ratios within each tree, and the
tree's money fixes their level. Only one tree depends on r, and multiplied by that tree's
denominator, every price, purchase and shortfall from an equality is linear in r. So the forest is
right on an interval with rational ends, and a solve in each gap finds the next forest.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from fisher_core.equilibrium import Equilibrium, equilibrium_of
from fisher_core.exact import ONE, ZERO, Rational, fast, fraction, significant
from fisher_core.market import Market, participants
from fisher_core.teaching.economics.quantity import Quantity, is_allowed
from fisher_core.teaching.recording import Progress, no_progress

MOST_PAIRS, MOST_PAIRS_SOLVED = 600, 100_000
"""Buyer–good pairs in the market, and over all the solves. Past either, no pieces are given."""

Node = int
"""A good j, or a buyer i as ~i."""

Forest = Mapping[Node, Mapping[Node, Rational]]
"""The money on each edge, under both of its ends."""


class Line(NamedTuple):
    at_zero: Rational
    slope: Rational

    def at(self, r: Rational) -> Rational:
        return self.at_zero + self.slope * fast(r)


class Piece(NamedTuple):
    """The equilibrium for r from `low` to `high`, but not at 0."""

    low: Fraction
    high: Fraction | None  # None for no end
    market: Market
    quantity: Quantity
    denominator: Line
    levels: Mapping[Node, Line]  # a good's price per unit; what a unit of utility costs a buyer
    paid: Line  # by the buyer for the good, if the quantity is a utility

    def holds(self, r: Fraction) -> bool:
        return self.low <= r and (self.high is None or r <= self.high)

    def prices(self, r: Fraction) -> tuple[Fraction | None, ...]:
        _, good = self.quantity
        supplied = good if self.quantity.kind == "supply" else None
        return tuple(
            fraction(self._level(j, r)) if supply or j == supplied else None
            for j, supply in enumerate(self.market.supplies)
        )

    def utilities(self, r: Fraction) -> tuple[Fraction, ...]:
        return tuple(self._utility(i, r) for i in range(len(self.market.buyers)))

    @property
    def terms(self) -> tuple[Fraction, Fraction, Fraction]:
        """(a, b, c), where the report r truly brings its buyer a + b·r + c/r."""
        one, two, three = [r * self._true_utility(Fraction(r)) for r in (1, 2, 3)]
        b = (one - 2 * two + three) / 2
        a = two - one - 3 * b
        return a, b, one - a - b

    def payoff(self, r: Fraction) -> Fraction:
        """What the report r truly brings. At the piece's ends this is only a limit."""
        return self._true_utility(r) if r else self.terms[0]

    def _true_utility(self, r: Fraction) -> Fraction:
        buyer, good = self.quantity
        assert buyer is not None and good is not None
        paid = self.paid.at(r)
        units = fraction(paid and paid / self.levels[good].at(r))
        return self._utility(buyer, r) + (self.quantity.value_in(self.market) - r) * units

    def _utility(self, buyer: int, r: Fraction) -> Fraction:
        budget = r if self.quantity == Quantity(buyer) else self.market.budgets[buyer]
        return fraction(fast(budget) / self._level(~buyer, r) if ~buyer in self.levels else ZERO)

    def _level(self, node: Node, r: Fraction) -> Rational:
        return self.levels[node].at(r) / self.denominator.at(r) if node in self.levels else ZERO


def pieces_of(
    market: Market,
    quantity: Quantity,
    up_to: Fraction | None = None,
    progress: Progress = no_progress,
) -> list[Piece]:
    """In order, from 0 on, and no two neighbours alike. There are none if that is too much work.

    >>> [piece.high for piece in pieces_of(Market([1, 1], [[3, 1], [1, 3]]), Quantity(0, 1))]
    [Fraction(3, 1), Fraction(9, 1), None]
    """
    if (pairs := len(market.buyers) * len(market.goods)) > MOST_PAIRS:
        return []
    at_one, at_two = [quantity.set_in(market, Fraction(r)) for r in (1, 2)]
    gaps: list[tuple[Fraction, Fraction | None]] = [(Fraction(0), up_to)]
    found = list[Piece]()

    def still_searching(share: float, doing: str) -> None:
        progress(len(found) / (len(found) + 2 * len(gaps) + 2), "Finding the breakpoints")

    while gaps:
        low, high = gaps.pop()
        r = somewhere_in(low, high)
        if len(found) * pairs > MOST_PAIRS_SOLVED or not is_allowed(r):
            return []
        result = equilibrium_of(quantity.set_in(market, r), progress=still_searching)
        forest = _forest_of(result)
        first, second = _along(forest, at_one, quantity), _along(forest, at_two, quantity)
        start, end = _where_right(first.margins, second.margins, low, high)
        levels = {node: _line(level, second.levels[node]) for node, level in first.levels.items()}
        denominator = _line(first.denominator, second.denominator)
        paid = _line(first.paid, second.paid)
        found.append(Piece(start, end, market, quantity, denominator, levels, paid))
        if low < start:
            gaps.append((low, start))
        if end is not None and end != high:
            gaps.append((end, high))
    return _joined(sorted([p for p in found if p.low != p.high], key=lambda piece: piece.low))


def somewhere_in(low: Fraction, high: Fraction | None) -> Fraction:
    """A round number well inside.

    >>> somewhere_in(Fraction(3), Fraction(9)), somewhere_in(Fraction(40), None)
    (Fraction(5, 1), Fraction(100, 1))
    """
    quarter = ((5 * low or 4) - low if high is None else high - low) / 4
    return roundest(low + quarter, low + 3 * quarter)


def roundest(low: Fraction, high: Fraction) -> Fraction:
    """A decimal with as few digits as can be, strictly between the two."""
    step = Fraction(10) ** (significant(high - low, 1)[1] + 1)
    while (above := (low // step + 1) * step) >= high:
        step /= 10
    return above


class _Values(NamedTuple):
    """What a forest gives at one value of r, right or not, all multiplied by the denominator."""

    denominator: Rational
    levels: dict[Node, Rational]
    paid: Rational
    margins: list[Rational]  # the forest is right if none is negative


def _along(forest: Forest, market: Market, quantity: Quantity) -> _Values:
    buyer, good = quantity
    # From the varied buyer, r stands only above the bar in the ratios of the prices.
    varied = ~buyer if buyer is not None else good or 0
    levels: dict[Node, Rational] = {}
    money: dict[tuple[Node, Node], Rational] = {}
    denominator = ONE
    for root in sorted(forest, key=lambda node: node != varied):
        if root not in levels:
            tree = list(_tree(forest, root))
            ratios = _ratios(market, tree)
            cost = sum([ratios[j] * market.supplies[j] for j in ratios if j >= 0], ZERO)
            budgets = sum([fast(market.budgets[~i]) for i in ratios if i < 0], ZERO)
            denominator = cost if root == varied else denominator
            levels |= {node: ratio * budgets * denominator / cost for node, ratio in ratios.items()}
            money |= _purchases(market, tree, levels, denominator)
    part = participants(market)
    shortfalls = [
        levels[j] - levels[~i] * market.utilities[i][j] for i in part.buyers for j in part.goods
    ]
    paid = ZERO if good is None else money.get((varied, good), ZERO)
    return _Values(denominator, levels, paid, [*money.values(), *shortfalls])


def _tree(forest: Forest, root: Node) -> Iterator[tuple[Node, Node]]:
    """The edges that hang from the root, as (parent, child), each after its parent's."""
    edges = [(root, child) for child in forest[root]]
    for parent, node in edges:
        yield parent, node
        edges += [(node, child) for child in forest[node] if child != parent]


def _ratios(market: Market, tree: list[tuple[Node, Node]]) -> dict[Node, Rational]:
    """On an equality edge, the good's level is the buyer's times the utility."""
    ratios = {tree[0][0]: ONE}
    for parent, child in tree:
        utility = fast(market.utilities[~min(parent, child)][max(parent, child)])
        ratios[child] = ratios[parent] * utility if child >= 0 else ratios[parent] / utility
    return ratios


def _purchases(
    market: Market, tree: list[tuple[Node, Node]], levels: Mapping[Node, Rational], unit: Rational
) -> dict[tuple[Node, Node], Rational]:
    """By (buyer, good). From the leaves up, each node settles its balance with its parent."""
    below, money = defaultdict[Node, Rational](lambda: ZERO), {}
    for parent, child in reversed(tree):
        own = (
            levels[child] * market.supplies[child] if child >= 0 else unit * market.budgets[~child]
        )
        money[min(parent, child), max(parent, child)] = rest = own - below[child]
        below[parent] += rest
    return money


def _forest_of(result: Equilibrium) -> Forest:
    """The purchases, with money moved round each cycle until one of its edges is empty."""
    forest = defaultdict[Node, dict[Node, Rational]](dict)

    def pay(one: Node, other: Node, more: Rational) -> None:
        forest[one][other] = forest[other][one] = forest[one].get(other, ZERO) + more
        if not forest[one][other]:
            del forest[one][other], forest[other][one]

    for i, basket in enumerate(result.allocation):
        for j in [j for j, units in enumerate(basket) if units]:
            parents = {child: parent for parent, child in _tree(forest, ~i)}
            path, node = [], j
            while node in parents:
                path.append((node, node := parents[node]))
            paid = fast(basket[j] * (result.prices[j] or 0))
            moved = (
                min([paid, *[forest[one][other] for one, other in path[1::2]]]) if path else ZERO
            )
            for k, edge in enumerate(path):
                pay(*edge, -moved if k % 2 else moved)
            if paid > moved:
                pay(~i, j, paid - moved)
    return forest


def _line(at_one: Rational, at_two: Rational) -> Line:
    return Line(2 * at_one - at_two, at_two - at_one)


def _where_right(
    at_one: list[Rational], at_two: list[Rational], low: Fraction, high: Fraction | None
) -> tuple[Fraction, Fraction | None]:
    """The part of the gap in which no margin is negative."""
    lines = list(map(_line, at_one, at_two))
    starts = [fraction(-at_zero / slope) for at_zero, slope in lines if slope > 0]
    ends = [fraction(-at_zero / slope) for at_zero, slope in lines if slope < 0]
    return max([low, *starts]), min(ends if high is None else [high, *ends], default=None)


def _joined(pieces: list[Piece]) -> list[Piece]:
    """With ties, two forests can give the same formulas. Three values settle whether they do."""

    def formulas(piece: Piece) -> list[object]:
        return [(piece.prices(r), piece.utilities(r)) for r in map(Fraction, (1, 2, 3))]

    joined = pieces[:1]
    for piece in pieces[1:]:
        if formulas(piece) == formulas(joined[-1]):
            joined[-1] = joined[-1]._replace(high=piece.high)
        else:
            joined.append(piece)
    return joined
