"""The part of a large market that one step is about, small enough to draw as an ordinary graph."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge
from fisher_core.market import Market
from fisher_core.views.scene import Frame, Picture

LARGEST_WHOLE = 12
"""A market with more buyers or goods than this is shown as an overview and a spotlight."""

SPOT_GOODS, SPOT_BUYERS = 6, 7
"""The most that a spotlight holds."""

_GOOD, _BUYER = 0, 1
_Node = tuple[int, int]  # its side, then its index


class Spotlight(NamedTuple):
    """Goods and buyers in the market's order, and how many more of each the step is about."""

    goods: tuple[int, ...]
    buyers: tuple[int, ...]
    more_goods: int = 0
    more_buyers: int = 0


def is_large(market: Market) -> bool:
    return max(len(market.buyers), len(market.goods)) > LARGEST_WHOLE


def spotlight(frame: Frame, most_goods: int, most_buyers: int) -> Spotlight:
    """What the step is about, as far as it fits, and then its closest neighbours.

    A step that is about no one in particular, such as the start, shows the buyers with the most
    money left, who drive what comes next.
    """
    about, choice = _about(frame), _Choice(frame.picture, (most_goods, most_buyers))
    for i, j in _new_edges(frame):
        choice.take_together((_BUYER, i), (_GOOD, j))
    for side in (_GOOD, _BUYER):
        choice.take_if_all_fit([node for node in about if node[0] == side], about)
    choice.spread(within=about)
    for node in about:
        choice.start_at(node, within=about)
    # A market of few goods and many buyers, such as a class's own, keeps all its goods in sight.
    if len(costs := frame.picture.costs) <= most_goods:
        anyone = {(_BUYER, i) for i in range(len(frame.picture.left))}
        choice.take_if_all_fit([(_GOOD, j) for j in range(len(costs))], anyone)
    choice.spread(steps=2)
    if not about:
        left = frame.picture.left
        for i in sorted(range(len(left)), key=left.__getitem__, reverse=True):
            choice.start_at((_BUYER, i))
    goods, buyers = (tuple(sorted(k for s, k in choice.taken if s == side)) for side in range(2))
    missing = [side for side, _ in about.keys() - choice.taken.keys()]
    return Spotlight(goods, buyers, missing.count(_GOOD), missing.count(_BUYER))


def _new_edges(frame: Frame) -> list[Edge]:
    return list(frame.focus.added or frame.subject.added)


def _about(frame: Frame) -> dict[_Node, None]:
    """The nodes that the step concerns, the most telling first."""
    focus, subject, edges = frame.focus, frame.subject, _new_edges(frame)
    if len(edges) == 1:  # a new edge is explained by the goods that it is now as good as
        edges += [edge for edge in frame.picture.edges if edge[0] == edges[0][0]]
    nodes = [node for i, j in edges for node in ((_BUYER, i), (_GOOD, j))]
    for part in (subject, focus):
        nodes += [(_GOOD, j) for j in sorted(part.goods)]
        nodes += [(_BUYER, i) for i in sorted(part.buyers)]
    nodes += [node for i, j in focus.dropped for node in ((_BUYER, i), (_GOOD, j))]
    return dict.fromkeys(nodes)


class _Choice:
    """Nodes taken along edges, so that few cards stand with no edge to another."""

    def __init__(self, picture: Picture, room: tuple[int, int]) -> None:
        self.taken: dict[_Node, None] = {}
        self._room = list(room)
        self._neighbours: dict[_Node, deque[_Node]] = defaultdict(deque)
        for (i, j), money in picture.edges.items():
            add = deque.appendleft if money else deque.append  # edges with money come first
            add(self._neighbours[_GOOD, j], (_BUYER, i))
            add(self._neighbours[_BUYER, i], (_GOOD, j))

    def take_together(self, *nodes: _Node) -> None:
        if all(node in self.taken or self._room[node[0]] for node in nodes):
            for node in nodes:
                self._take(node)

    def take_if_all_fit(self, nodes: list[_Node], within: Collection[_Node]) -> None:
        """Take all of one side or none, each with a neighbour to draw an edge to."""
        new = [node for node in nodes if node not in self.taken]
        if not new or len(new) > self._room[new[0][0]]:
            return
        for node in new:
            self._take(node)
            others = [other for other in self._neighbours[node] if other in within]
            if others and self.taken.keys().isdisjoint(others):
                self._take(others[0])

    def start_at(self, node: _Node, within: Collection[_Node] | None = None) -> None:
        """Take a node and what is joined to it, if there is room on both sides."""
        if all(self._room) and self._take(node):
            self.spread([node], within)

    def spread(
        self,
        start: Iterable[_Node] | None = None,
        within: Collection[_Node] | None = None,
        steps: int = 2 * LARGEST_WHOLE,
    ) -> None:
        """Take neighbours, nearest first, from the given nodes or from all that are taken."""
        frontier = list(self.taken if start is None else start)
        while frontier and steps:
            near = [other for node in frontier for other in self._neighbours[node]]
            frontier = [n for n in near if (within is None or n in within) and self._take(n)]
            steps -= 1

    def _take(self, node: _Node) -> bool:
        if node in self.taken or not self._room[node[0]]:
            return False
        self.taken[node] = None
        self._room[node[0]] -= 1
        return True
