"""What `balanced` needs to know of a balanced flow, found from cuts alone."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter

from fisher_core.algorithms.balance import Level, Piece, common_surplus
from fisher_core.algorithms.cuts import Shape, s_side
from fisher_core.algorithms.flow import Network, neighbours, total
from fisher_core.algorithms.graph import Component, Graph
from fisher_core.exact import ZERO, Rational


class Surpluses:
    """Balances each component alone, and starts from the last balanced flow."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._budgets = graph, graph.network.budgets
        self._known: dict[tuple[object, ...], Piece] = {}
        self._pieces: dict[Component, Piece] = {}
        self._rank = [0] * len(graph.buyers_of)  # of each good's level, from the lowest δ
        self._last_split: dict[int, tuple[object, list[Level]]] = {}  # by a group's first good

    def balance(self, prices: Sequence[Rational], goods: Iterable[int]) -> tuple[Piece, ...]:
        before, self._known, self._pieces = self._known, {}, {}
        network, prices = Network(self._budgets, tuple(self._graph.buyers_of)), tuple(prices)
        for part in self._graph.components(goods):
            members = sorted(part.goods)
            key = (members[0], prices[members[0]], *[network.buyers_of[j] for j in members])
            self._known[key] = self._pieces[part] = before.get(key) or Piece(
                network, prices, part.goods[::-1], self._levels(part, prices)
            )
        levels = [level for piece in self._pieces.values() for level in piece.levels]
        for rank, level in enumerate(sorted(levels, key=attrgetter("delta"))):
            for j in level.goods:
                self._rank[j] = rank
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

    def _levels(self, part: Component, prices: Sequence[Rational]) -> tuple[Level, ...]:
        """Guess that the goods group and rank as before, and give each pool to its lowest group.

        The guess holds if every pool has its lowest δ there, for then no money can move so as to
        even out two surpluses. Where a pool fails this, its groups are joined.
        """
        rank, pools = {j: self._rank[j] for j in sorted(part.goods)}, part.shape.pools()
        while True:
            given = {pool: min(map(rank.__getitem__, pool)) for pool in pools}
            for j in rank:  # no good may be left without a buyer
                if sharing := self._graph.only_buyers_of(j):
                    rank[j] = max(map(given.__getitem__, sharing))
            levels = self._levels_by_rank(rank, part.shape.divided(given), prices)
            delta_of = {j: level.delta for level in levels for j in level.goods}.__getitem__
            failing = [pool for pool in pools if rank[min(pool, key=delta_of)] != given[pool]]
            if not failing:
                return tuple(levels)
            for pool in failing:
                joined = {rank[j] for j in pool}
                rank.update(dict.fromkeys([j for j in rank if rank[j] in joined], min(joined)))

    def _levels_by_rank(
        self, rank: Mapping[int, int], shapes: Mapping[int, Shape], prices: Sequence[Rational]
    ) -> list[Level]:
        groups: dict[int, list[int]] = {}
        for j, own in rank.items():
            groups.setdefault(own, []).append(j)
        buyers_of, levels, taken = self._graph.buyers_of, [], set[int]()
        for own, goods in sorted(groups.items()):
            edges = [buyers_of[j] for j in goods]
            buyers = frozenset().union(*edges) - taken
            taken |= buyers
            case = goods, buyers, edges, [prices[j] for j in goods]
            last = self._last_split.get(goods[0])
            if not last or last[0] != case:
                last = case, list(self._split(goods, buyers, shapes[own], prices))
                self._last_split[goods[0]] = last
            levels += last[1]
        return levels

    def _split(
        self, goods: list[int], buyers: Iterable[int], shape: Shape, prices: Sequence[Rational]
    ) -> Iterator[Level]:
        """As `balance.balance_search`, but with cuts alone."""
        network, budget_of = self._graph.network, self._budgets.__getitem__
        parts = [(goods, sorted(buyers, key=budget_of, reverse=True), shape)]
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
