"""The gallery, and seeded random markets."""

import random
from typing import NamedTuple

from fisher_core.market import Market
from fisher_core.teaching.paper.staircase import staircase

PEOPLE = ["Ada", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus", "Hana", "Ivo", "Jo", "Kai", "Lena"]
FOODS = [
    "Bread",
    "Cheese",
    "Wine",
    "Fruit",
    "Cake",
    "Tea",
    "Honey",
    "Rice",
    "Soup",
    "Jam",
    "Milk",
    "Fish",
]

FIRST_EXAMPLES, CORNER_CASES = "First examples", "Corner cases"


class Example(NamedTuple):
    market: Market
    watch: str  # one line on what to watch for
    algorithm: str = "scaling"  # the one that shows it
    group: str = CORNER_CASES  # its heading in the gallery


def named(
    title: str, budgets: list[int], utilities: list[list[int]], supplies: list[str] | None = None
) -> Market:
    """A market of people and foods, while there are names enough."""
    buyers, goods = len(budgets), len(utilities[0])
    return Market(
        budgets=budgets,
        utilities=utilities,
        supplies=supplies,
        buyers=PEOPLE[:buyers] if buyers <= len(PEOPLE) else None,
        goods=FOODS[:goods] if goods <= len(FOODS) else None,
        title=title,
    )


def random_market(buyers: int, goods: int, seed: int, largest: int | None = None) -> Market:
    """Budgets and utilities drawn evenly from 1 to `largest`: 9 in a small market, else 100."""
    draw = random.Random(seed)
    top = largest or (9 if max(buyers, goods) <= 12 else 100)
    budgets = [draw.randint(1, top) for _ in range(buyers)]
    utilities = [[draw.randint(1, top) for _ in range(goods)] for _ in range(buyers)]
    return named(f"Random {seed}", budgets, utilities)


def carousel(k: int) -> Market:
    """Five buyers and three goods on which one phase of ε-scaling has about k / 14 new edges.

    The goods are so nearly alike that they take turns to thaw, and each lap of nine edges raises
    the prices by only about 8 parts in k.

    >>> [int(utility) for utility in carousel(100).utilities[1]]
    [98, 100, 100]
    """
    less = [[0, k, k], [2, 0, 0], [2, 5, 0], [1, 6, 0], [5, 7, 0]]
    return named("Carousel", [5, 6, 1, 1, 6], [[k - gap for gap in row] for row in less])


# In the gallery's order. Links name these by key, so a released example keeps its key and numbers.
EXAMPLES = {
    "cafe": Example(
        Market(
            budgets=[10, 2, 15, 12],
            utilities=[[4, 2, 1, 1], [2, 2, 1, 0], [1, 0, 5, 2], [0, 0, 0, 4]],
            buyers=PEOPLE[:4],
            goods=["Tea", "Toast", "Cake", "Juice"],
            title="Café",
        ),
        watch="One short run with a freeze, a new edge and a thaw.",
        group=FIRST_EXAMPLES,
    ),
    "two-by-two": Example(
        named("Two by two", [3, 7], [[4, 1], [2, 2]]),
        watch="The smallest story: one rise, and Ben splits his money.",
        algorithm="basic",
        group=FIRST_EXAMPLES,
    ),
    "freeze-and-thaw": Example(
        named("Freeze and thaw", [2, 10], [[3, 1], [1, 2]]),
        watch="Bread freezes early, and thaws when Cheese gets too dear for Ben.",
        algorithm="basic",
        group=FIRST_EXAMPLES,
    ),
    "picnic": Example(
        Market(
            budgets=[10, 12, 2, 6, 6],
            utilities=[[2, 4, 6, 2], [1, 3, 5, 0], [6, 2, 5, 3], [0, 6, 3, 0], [0, 0, 4, 2]],
            buyers=PEOPLE[:5],
            goods=["Bread", "Cheese", "Wine", "Olives"],
            title="Picnic",
        ),
        watch="Freezes, new edges and thaws, ending at small whole prices.",
        group=FIRST_EXAMPLES,
    ),
    "supplies": Example(
        named("Supplies", [10, 5], [[2, 1], [1, 3]], ["4", "1/2"]),
        watch="Four loaves and half a cheese: prices are per unit.",
        algorithm="basic",
        group=FIRST_EXAMPLES,
    ),
    "misreport": Example(
        named("Misreporting pays", [1, 1], [[3, 1], [1, 3]]),
        watch="Ada gains by reporting 6 for Cheese, not 1. Try it in the What if tab.",
        algorithm="basic",
        group=FIRST_EXAMPLES,
    ),
    "left-out": Example(
        named("Left out", [5, 0, 3, 4], [[2, 1, 0], [1, 7, 4], [0, 0, 0], [1, 3, 0]]),
        watch="Cleo wants nothing. Only Ben wants Wine, and he has no money, so it is free.",
        algorithm="basic",
    ),
    "near-tie": Example(
        named("Near tie", [1, 3], [[10**17 + 1, 10**17], [10**17, 10**17 + 1]]),
        watch="Utilities differ in the 18th digit: floats would see a tie that is not there.",
        algorithm="basic",
    ),
    "same-price-twice": Example(
        named("Edges together", [1, 1, 3], [[2, 2, 1], [1, 1, 2], [1, 0, 2]]),
        watch="Three edges appear at the same prices. One starts the thaw, and two join with it.",
        algorithm="basic",
    ),
    "ping-pong": Example(
        named(
            "Ping-pong",
            [3, 32, 1, 19, 876, 1],
            [
                [919, 978, 946, 994, 1000],
                [30, 470, 0, 660, 1000],
                [999, 1000, 1000, 1000, 1000],
                [684, 563, 671, 2, 806],
                [137, 247, 405, 5, 1000],
                [699, 984, 985, 999, 0],
            ],
        ),
        watch="Basic freezes and thaws the same five goods for 38 phases.",
        algorithm="basic",
    ),
    "staircase": Example(
        staircase(2),
        watch="Money goes from In to Out in small steps. Each level about doubles Basic's phases.",
        algorithm="basic",
    ),
    "carousel": Example(
        carousel(1000),
        watch="The same nine edges come round and round: 78 new edges in a single phase.",
    ),
    "tight-twice": Example(
        named("Tight twice", [1, 1, 3], [[4, 4, 4], [3, 0, 4], [3, 1, 2]]),
        watch="Cheese freezes twice at the same price, where Lemma 10 expects a rise.",
        algorithm="basic",
    ),
    "stall": Example(
        named("Stall", [2, 1], [[3, 2], [1, 2]]),
        watch="A new edge thaws nothing: Algorithm 2 as printed could not go on from here.",
    ),
    "lemma-14": Example(
        named("Testing Lemma 14", [1, 2, 3], [[4, 3], [0, 3], [1, 0]]),
        watch="In our reading of Algorithm 2, phase 2 gains less than the ε of Lemma 14.",
    ),
    "many-iterations": Example(
        named("Many iterations", [8, 2, 18, 37], [[4, 2], [4, 2], [1, 4], [4, 2]]),
        watch="Two goods, yet three new edges in a phase: Lemma 9 does not carry over.",
    ),
}
