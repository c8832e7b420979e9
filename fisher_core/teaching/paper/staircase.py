"""A family of markets on which the phases of Algorithm 1 about double with each level.

It makes the algorithm imitate successive shortest paths on the network with which Zadeh (1973)
showed that method to be exponential. A good is a node. A buyer is an arc, who moves the budget
from its tail to its head once their prices differ enough to cover its cost.
"""

from typing import NamedTuple

from fisher_core.market import Market
from fisher_core.teaching.recording import (
    ALGORITHM_NAMES,
    Progress,
    no_progress,
    steps_with_progress,
)

LEVELS = 8
"""As many as can be run while a page loads."""

_counted: dict[tuple[int, str], int] = {}


class Arc(NamedTuple):
    tail: str
    head: str
    capacity: int
    cost: int


def staircase(levels: int) -> Market:
    """The Pump pushes money from the Tank in at the top, and the Drain's dear good takes it out.

    >>> staircase(1).goods
    ('In 1', 'In 0', 'Out 0', 'Out 1', 'Tank')
    """
    arcs, fine, rich = arcs_of(levels), 10**levels, 100**levels
    nodes = [f"In {k}" for k in range(levels, -1, -1)] + [f"Out {k}" for k in range(levels + 1)]
    source, sink = nodes[0], nodes[-1]
    worth = {node: sum(arc.capacity for arc in arcs if arc.tail == node) for node in nodes}
    worth[sink] = rich
    buyers = {
        f"{tail}→{head}": (capacity, {tail: worth[tail] * (fine + cost), head: worth[head] * fine})
        for tail, head, capacity, cost in arcs
    }
    buyers["Drain"] = rich, {sink: 1}
    buyers["Pump"] = 4 * rich, {"Tank": 2 * rich, source: worth[source]}
    goods = [*nodes, "Tank"]
    return Market(
        budgets=[budget for budget, _ in buyers.values()],
        utilities=[[likes.get(good, 0) for good in goods] for _, likes in buyers.values()],
        buyers=list(buyers),
        goods=goods,
        title="Staircase" if levels == 2 else f"Staircase of {levels}",
    )


def phases(levels: int, algorithm: str, progress: Progress = no_progress) -> int:
    """As §5 counts them: each ends with a tight set. A process runs each staircase only once."""
    if (levels, algorithm) not in _counted:
        events = steps_with_progress(staircase(levels), algorithm, progress)
        _counted[levels, algorithm] = sum(event.kind == "tight_set_frozen" for event in events)
    return _counted[levels, algorithm]


def phases_by_level(levels: int = LEVELS, progress: Progress = no_progress) -> dict[str, list[int]]:
    """For each algorithm, from 1 level up."""
    return {
        algorithm: [phases(k, algorithm, progress) for k in range(1, levels + 1)]
        for algorithm in ALGORITHM_NAMES
    }


def arcs_of(levels: int) -> list[Arc]:
    """Each level sends money through all the levels below it, and then takes it back out."""
    arcs = [Arc("In 0", "Out 0", capacity=1, cost=0)]
    for k in range(1, levels + 1):
        capacity, detour = 2 ** (k - 1), 2**k - 1
        arcs += [
            Arc(f"In {k}", f"In {k - 1}", capacity, cost=0),
            Arc(f"Out {k - 1}", f"Out {k}", capacity, cost=0),
            Arc(f"In {k}", f"Out {k - 1}", capacity, cost=detour),
            Arc(f"In {k - 1}", f"Out {k}", capacity, cost=detour),
        ]
    return arcs
