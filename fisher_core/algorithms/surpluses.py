"""What `balanced` needs to know of a balanced flow, found from cuts alone."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from fisher_core.algorithms.balance import Level, Piece, common_surplus
from fisher_core.algorithms.cuts import Shape, s_side
from fisher_core.algorithms.flow import Network, neighbours, total
from fisher_core.algorithms.graph import Component, Graph
from fisher_core.exact import ZERO, Rational


class Surpluses:
    """Balances each component alone, and remembers those that have not changed since."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._budgets = graph, graph.network.budgets
        self._known: dict[tuple[object, ...], Piece] = {}
        self._pieces: dict[Component, Piece] = {}

    def balance(self, prices: Sequence[Rational], goods: Iterable[int]) -> tuple[Piece, ...]:
        before, self._known, self._pieces = self._known, {}, {}
        network, prices = Network(self._budgets, tuple(self._graph.buyers_of)), tuple(prices)
        for part in self._graph.components(goods):
            members = sorted(part.goods)
            key = (members[0], prices[members[0]], *[network.buyers_of[j] for j in members])
            self._known[key] = self._pieces[part] = before.get(key) or Piece(
                network, prices, part.goods[::-1], tuple(self._levels(part, prices))
            )
        return tuple(self._pieces.values())

    def richest(self) -> tuple[frozenset[int], Rational]:
        """The buyers with the largest surplus, and that surplus."""
        levels = [level for piece in self._pieces.values() for level in piece.levels]
        largest = max([level.delta for level in levels])
        top = [i for level in levels if level.delta == largest for i in level.buyers]
        return frozenset(i for i in top if self._budgets[i] >= largest), largest

    def with_residual_path(self, buyers: frozenset[int], prices: Sequence[Rational]) -> set[int]:
        """The other buyers with a residual path into I: who pay for a good I wants, and so on.

        Take away the goods that I wants, and give everyone just what they spend. The maximal
        min-cut then holds the goods that no such path touches, and their buyers.
        """
        graph, budgets, joining = self._graph, self._budgets, set()
        wanted = frozenset().union(*[graph.goods_of[i] for i in buyers])
        for part in graph.components(wanted):
            others = [
                Level(delta, goods, [i for i in members if i not in buyers and budgets[i] > delta])
                for delta, goods, members in self._pieces[part].levels
            ]
            rest = [j for j in part.goods if j not in wanted]
            untouched = self._cut(part.shape.touching(rest), prices, rest, others)
            paying = {i for level in others for i in level.buyers}
            joining |= paying - neighbours(graph.network, untouched)
        return joining

    def _levels(self, part: Component, prices: Sequence[Rational]) -> Iterator[Level]:
        """As `balance.balance_search`, but with cuts alone."""
        network, budget_of = self._graph.network, self._budgets.__getitem__
        richest_first = sorted(neighbours(network, part.goods), key=budget_of, reverse=True)
        parts = [(part.goods[::-1], richest_first, part.shape)]
        while parts:
            goods, buyers, shape = parts.pop()
            delta = common_surplus(map(budget_of, buyers), total(prices, goods))
            level = Level(delta, goods, buyers)
            side = self._cut(shape, prices, goods, [level]) if len(goods) > 1 else goods
            if len(side) == len(goods):
                yield level
                continue
            drained = neighbours(network, side)
            t_goods, s_goods = [j for j in goods if j not in side], [j for j in goods if j in side]
            parts.append((t_goods, [i for i in buyers if i not in drained], shape.avoiding(side)))
            parts.append((s_goods, [i for i in buyers if i in drained], shape.touching(side)))

    def _cut(
        self, shape: Shape, prices: Sequence[Rational], goods: Collection[int], levels: list[Level]
    ) -> set[int]:
        """The s-side of the maximal min-cut, with budgets lowered by δ. The richest come first."""
        budgets, goods_of = self._budgets, self._graph.goods_of
        unsold, money = {j: prices[j] for j in goods}, dict.fromkeys(shape.pools(), ZERO)
        for delta, _, buyers in levels:
            for i in buyers:
                if (spent := budgets[i] - delta) <= ZERO:
                    break
                if (pool := goods_of[i]) in money:
                    money[pool] += spent
                else:
                    for j in pool:
                        if j in unsold:
                            unsold[j] -= spent
        return s_side(shape, unsold, money)
