"""Whatever the market, text stays on the page and clear of other text."""

import math
from functools import cache
from itertools import combinations

import pytest
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from fisher_core import Market, read_market
from fisher_core.figures.text import width_of
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import VIEWS, record
from tests.exports.reading import classroom, deck_of, long_names, texts_on, with_names
from tests.markets import real_file

HARD_MARKETS = {
    "long names": lambda: (long_names(), "scaling"),
    "unlike names": lambda: (
        with_names([f"{c}{'ab' * 15}{c}" for c in "ABCDEFGH"], [c * 30 for c in "uvwxyz"]),
        "balanced",
    ),
    "many buyers": lambda: (random_market(60, 13, seed=1), "balanced"),
    "a class": lambda: (classroom(120, 8), "scaling"),
    "many goods": lambda: (random_market(3, 150, seed=1), "balanced"),
    "beyond floats": lambda: (Market([10**400, 3 * 10**400 + 1], [[1, "1e-500"], [2, 3]]), "basic"),
    "nothing to trade": lambda: (Market([0], [[0]], [0]), "scaling"),
    "course bids": lambda: (read_market(real_file("course_bids.csv")), "scaling"),
}


@cache
def run_of(name):
    return record(*HARD_MARKETS[name]())


def outline(mark):
    width, height = width_of(mark.text, mark.size, mark.bold), 0.7 * mark.size
    place = Affine2D().scale(width, -height).rotate(-math.radians(mark.angle))
    return Path.unit_rectangle().transformed(place.translate(*mark.start))


def faults(page):
    texts = [(mark.text, outline(mark)) for mark in texts_on(page)]
    boxes = [(*path.vertices.min(0), *path.vertices.max(0), text, path) for text, path in texts]
    whole = Bbox.from_bounds(0, 0, page.width, page.height)
    assert boxes
    return [b[4] for b in boxes if not (whole.contains(*b[:2]) and whole.contains(*b[2:4]))] + [
        (a[4], b[4])
        for a, b in combinations(boxes, 2)
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
        if a[5].intersects_path(b[5])
    ]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("name", HARD_MARKETS)
def test_no_text_overlaps_other_text_or_leaves_the_slide(name, view):
    length = len(run_of(name).events)
    for k, step in enumerate(range(0, length, length // 4 + 1)):
        deck = deck_of(run_of(name), view=view, fractions=k % 2 == 1, words=k % 3 != 2)
        assert faults(deck.slide(step)) == [], step


@pytest.mark.parametrize("name", HARD_MARKETS)
def test_nor_on_the_markets_slide(name):
    assert faults(deck_of(run_of(name)).market_slide()) == []
