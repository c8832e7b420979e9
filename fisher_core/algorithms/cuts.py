"""Maximal min-cuts, found quickly: a run needs thousands of them, and none of their flows.

Two things save the work. Buyers with the same edges are one buyer to a min-cut. And the equality
graph is nearly a forest, in which each branch can settle with the good that it hangs from.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from fisher_core.algorithms.flow import Flow, Network
from fisher_core.exact import ZERO, Rational

Pool: TypeAlias = frozenset[int]
"""The buyers whose edges go to exactly these goods."""

Branch: TypeAlias = tuple[Pool, int, frozenset[int]]
"""A pool, its good that is nearest to the root, and its other goods."""


class Shape(NamedTuple):
    """The pools that join goods: the `core` holds every cycle, and the rest is leaves first."""

    branches: list[Branch]
    core: list[Pool]

    def touching(self, goods: Collection[int]) -> "Shape":
        return Shape(
            [branch for branch in self.branches if not branch[0].isdisjoint(goods)],
            [pool for pool in self.core if not pool.isdisjoint(goods)],
        )

    def avoiding(self, goods: Collection[int]) -> "Shape":
        return Shape(
            [branch for branch in self.branches if branch[0].isdisjoint(goods)],
            [pool for pool in self.core if pool.isdisjoint(goods)],
        )

    def divided(self, group_of: Mapping[Pool, int]) -> Mapping[int, "Shape"]:
        shapes = defaultdict[int, Shape](lambda: Shape([], []))
        for branch in self.branches:
            shapes[group_of[branch[0]]].branches.append(branch)
        for pool in self.core:
            shapes[group_of[pool]].core.append(pool)
        return shapes

    def pools(self) -> list[Pool]:
        return [branch[0] for branch in self.branches] + self.core


def explore(root: int, pools_of: Sequence[Collection[Pool]]) -> tuple[list[int], Shape]:
    """The goods connected to `root`, breadth first, and their shape."""
    goods, reached, seen = [root], {root}, set()
    branches: list[Branch] = []
    in_core: set[int] = set()
    for j in goods:
        for pool in pools_of[j]:
            if pool not in seen:
                seen.add(pool)
                below = pool - reached
                if len(below) + 1 < len(pool):  # it closes a cycle
                    in_core |= pool
                branches.append((pool, j, below))
                goods += below
                reached |= below
    branches.reverse()
    if not in_core:
        return goods, Shape(branches, [])
    shape = Shape([], [])
    for branch in branches:
        pool, _, below = branch
        if below and in_core.isdisjoint(below):
            shape.branches.append(branch)
        else:
            shape.core.append(pool)
            in_core |= pool
    return goods, shape


def s_side(shape: Shape, unsold: dict[int, Rational], money: Mapping[Pool, Rational]) -> set[int]:
    """The goods that cannot reach t.

    `unsold` is each good's price less the money of the buyers who want nothing else, and is used
    up here. Where it falls below 0, money is left over, so the good reaches t.
    """
    with_spare = []
    for pool, above, below in shape.branches:
        spare = money[pool]
        for j in below:
            if j in unsold and (rest := unsold[j]) > ZERO:
                spare -= rest
        if spare > ZERO:
            with_spare.append((above, below))
            if above in unsold:
                unsold[above] -= spare
    side = {j for j, rest in unsold.items() if rest >= ZERO}
    if shape.core:
        _cut_core(shape.core, side, unsold, money)
    for above, below in reversed(with_spare):
        if above not in side:
            side -= below
    return side


def _cut_core(
    core: list[Pool], side: set[int], unsold: dict[int, Rational], money: Mapping[Pool, Rational]
) -> None:
    """Take out of `side` the goods of the core that reach t. Few cases need a max-flow."""
    size = None
    while size != len(core):
        size, undecided = len(core), []
        for pool in core:
            if goods := pool & side:
                spare = money[pool]
                for j in goods:
                    spare -= unsold[j]
                if spare > ZERO:
                    side -= goods
                elif len(goods) == 1:
                    unsold[j] = -spare
                else:
                    undecided.append(pool)
        core = undecided
    if len(core) > 1:
        pools_of: dict[int, list[int]] = {}
        for number, pool in enumerate(core):
            for j in pool & side:
                pools_of.setdefault(j, []).append(number)
        network = Network([money[pool] for pool in core], pools_of)
        side -= pools_of.keys() - Flow(network, {j: unsold[j] for j in pools_of}).s_side()
