"""Inside one max-flow: each augmenting path, and then the search that finds the cut.

This is the method of Edmonds and Karp, which always takes a shortest path. It is written to be
watched on a small market; the algorithms use `algorithms.flow`.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge, total
from fisher_core.exact import ZERO, Rational
from fisher_core.market import listing
from fisher_core.teaching.narration.inner import InnerStep, narrate
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.words import Names, either, equals, number


class PathStep(NamedTuple):
    """One moment within an inner step, whose goods, buyers, edges and capacities it shares."""

    narration: Narration
    spending: Mapping[Edge, Rational]  # after this step
    forward: tuple[Edge, ...] = ()  # edges followed from the good to the buyer
    backward: tuple[Edge, ...] = ()  # edges followed the other way: money is taken back
    goods: frozenset[int] = frozenset()  # those on the path, reached so far, or on the s-side
    buyers: frozenset[int] = frozenset()
    s_side: frozenset[int] | None = None  # its goods, once the cut is known
    ends: tuple[int, int] | None = None  # a path's first good and last buyer; a search has none


def paths(inner: InnerStep, names: Names) -> list[PathStep]:
    """The empty flow, a step for each path, a step for each layer of the search, and the cut."""
    flow = _GrowingFlow(inner)
    text = (
        f"Nothing is sold yet: the goods cost {number(total(flow.unsold, flow.unsold))}, and "
        f"their buyers can spend {number(total(flow.left, flow.left))}. "
        "Look for a path from s to t with room on every edge."
    )
    steps = [PathStep(narrate("plain", "Start with no flow", text, "f = 0"), {})]
    while path := flow.shortest_path():
        steps.append(_augment(flow, path, len(steps), names))
    return [*steps, *_search(flow, names)]


class _Path(NamedTuple):
    """s → goods[0] → buyers[0] → goods[1] → …, which is complete once it ends in a buyer."""

    goods: tuple[int, ...]
    buyers: tuple[int, ...]

    @property
    def forward(self) -> tuple[Edge, ...]:
        return tuple(zip(self.buyers, self.goods, strict=True))

    @property
    def backward(self) -> tuple[Edge, ...]:
        return tuple(zip(self.buyers, self.goods[1:], strict=False))


class _GrowingFlow:
    """The network of an inner step, with no flow at first."""

    def __init__(self, inner: InnerStep) -> None:
        done = inner.flow
        self.prices, self.buyers_of = done.prices, done.buyers_of
        self.budgets = dict(done.left)
        for (i, _), paid in done.spending.items():
            self.budgets[i] += paid
        self.unsold, self.left = dict(self.prices), dict(self.budgets)
        self.spending: dict[Edge, Rational] = {}

    @property
    def value(self) -> Rational:
        return sum(self.spending.values(), ZERO)

    def shortest_path(self) -> _Path | None:
        """Search breadth first from s, in the residual network."""
        queue = [_Path((j,), ()) for j, rest in self.unsold.items() if rest]
        seen = {goods[0] for goods, _ in queue}
        for goods, buyers in queue:
            for i in self.buyers_of[goods[-1]]:
                if self.left[i]:
                    return _Path(goods, (*buyers, i))
                further = [j for payer, j in self.spending if payer == i and j not in seen]
                seen.update(further)
                queue += [_Path((*goods, j), (*buyers, i)) for j in further]
        return None

    def push(self, path: _Path) -> Rational:
        """Send as much as the path has room for."""
        first, last = path.goods[0], path.buyers[-1]
        amount = min(
            self.unsold[first], self.left[last], *map(self.spending.__getitem__, path.backward)
        )
        self.unsold[first] -= amount
        self.left[last] -= amount
        for edge in path.forward:
            self.spending[edge] = self.spending.get(edge, ZERO) + amount
        for edge in path.backward:
            self.spending[edge] -= amount
            if not self.spending[edge]:
                del self.spending[edge]
        return amount


def _augment(flow: _GrowingFlow, path: _Path, count: int, names: Names) -> PathStep:
    first, last = names.good[path.goods[0]], names.buyer[path.buyers[-1]]
    unsold, left = number(flow.unsold[path.goods[0]]), number(flow.left[path.buyers[-1]])
    amount = number(flow.push(path))
    if path.backward:
        title, tone = f"Path {count}: take {amount} back", "edge"
        text = (
            f"{first} worth {unsold} went unsold, as its buyers had no money left. "
            f"So {_moves(path, amount, names)}, and {last} pays {amount} for "
            f"{names.good[path.goods[-1]]} instead. "
        )
    else:
        title, tone = f"Path {count}: sell {amount}", "rise"
        text = (
            f"{first} worth {unsold} went unsold. {last} had {left} left, and now pays {amount}. "
        )
    text += f"No more fits: {_bottleneck(flow, path, names)}."
    stops = [name for i, j in path.forward for name in (names.good[j], names.buyer[i])]
    symbols = f"{' → '.join(['s', *stops, 't'])}; f {equals(flow.value)}"
    return PathStep(
        narration=narrate(tone, title, text, symbols),
        spending=dict(flow.spending),
        forward=path.forward,
        backward=path.backward,
        goods=frozenset(path.goods),
        buyers=frozenset(path.buyers),
        ends=(path.goods[0], path.buyers[-1]),
    )


def _moves(path: _Path, amount: str, names: Names) -> str:
    if len(path.backward) > 1:
        return f"{len(path.backward)} buyers each move {amount} from one good to another"
    (i, old), new = path.backward[0], path.goods[0]
    return f"{names.buyer[i]} moves {amount} from {names.good[old]} to {names.good[new]}"


def _bottleneck(flow: _GrowingFlow, path: _Path, names: Names) -> str:
    """An edge of the path that has no room, now that the money is sent."""
    if not flow.unsold[path.goods[0]]:
        return f"{names.good[path.goods[0]]} is sold out"
    if not flow.left[path.buyers[-1]]:
        return f"{names.buyer[path.buyers[-1]]} has spent everything"
    i, j = next(edge for edge in path.backward if edge not in flow.spending)
    return f"{names.buyer[i]} has no more to take from {names.good[j]}"


def _search(flow: _GrowingFlow, names: Names) -> Iterator[PathStep]:
    """Search from t, against the residual edges. What it misses is the largest s-side."""
    buyers, goods = frozenset(i for i, money in flow.left.items() if money), frozenset[int]()

    def layer(
        title: str, text: str, forward: Sequence[Edge] = (), backward: Sequence[Edge] = ()
    ) -> PathStep:
        symbols = f"Search from t in the residual network; f {equals(flow.value)}"
        return PathStep(
            narration=narrate("plain", title, text, symbols),
            spending=flow.spending,
            forward=tuple(forward),
            backward=tuple(backward),
            goods=goods,
            buyers=buyers,
        )

    yield layer("No path is left", _no_path(flow, buyers, names))
    while edges := [
        (i, j) for j in flow.prices if j not in goods for i in flow.buyers_of[j] if i in buyers
    ]:
        new = {j for _, j in edges}
        goods |= new
        text = (
            f"It has reached {names.buyers({i for i, _ in edges})}, who could buy more of "
            f"{names.goods(new)}: an edge from a good to a buyer has no limit."
        )
        yield layer(f"Spare money reaches {names.goods(new)}", text, forward=edges)
        if edges := [(i, j) for i, j in flow.spending if j in goods and i not in buyers]:
            new = {i for i, _ in edges}
            buyers |= new
            text = (
                f"{names.buyers(new)} {either(new, 'pays', 'pay')} for "
                f"{names.goods({j for _, j in edges})}, which spare money can buy instead. "
                "So some of that payment could be taken back and spent elsewhere."
            )
            yield layer(f"Spare money reaches {names.buyers(new)}", text, backward=edges)
    yield _cut(flow, goods, names)


def _no_path(flow: _GrowingFlow, with_money: frozenset[int], names: Names) -> str:
    text = f"So {number(flow.value)} is the max-flow. "
    if not with_money:
        return text + "No buyer here has spare money, so a search from t reaches nothing."
    return text + (
        "To find the cut, search from t for all that spare money can reach. "
        f"Start with {names.buyers(with_money)}, who {either(with_money, 'has', 'have')} some left."
    )


def _cut(flow: _GrowingFlow, reached: frozenset[int], names: Names) -> PathStep:
    goods = frozenset(flow.prices) - reached
    buyers = frozenset(i for j in goods for i in flow.buyers_of[j])
    crossing = []
    if reached:
        crossing.append(f"{number(total(flow.prices, reached))} out of s")
    if goods:
        crossing.append(f"{number(total(flow.budgets, buyers))} into t")
        text = f"Spare money cannot reach the s-side: {names.both(goods, buyers)}. "
    else:
        text = "Spare money reaches every good, so s is alone on its side. "
    if crossing:
        text += f"The cut crosses full edges: {listing(crossing)}. "
    text += f"That equals the flow, {number(flow.value)}, so no cut is smaller."
    symbols = f"max-flow = min-cut {equals(flow.value)}"
    return PathStep(
        narration=narrate("freeze", "The maximal min-cut", text, symbols),
        spending=flow.spending,
        goods=goods,
        buyers=buyers,
        s_side=goods,
    )
