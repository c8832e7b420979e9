"""Making exports, and reading them back."""

import random
from functools import cache
from io import BytesIO

import pytest
from matplotlib.transforms import Bbox

from fisher_core import Market
from fisher_core.exports.export import render
from fisher_core.figures import Deck, Style
from fisher_core.teaching.examples import EXAMPLES, FOODS, PEOPLE, random_market
from fisher_core.teaching.recording import record
from fisher_core.views.scene import build_scene

NEAR_TIE_BAR = 0.9
"""docs/exports.md: the bar of any good but a best buy is at most 90% full."""


@cache
def example(key, algorithm="basic"):
    return record(EXAMPLES[key].market, algorithm)


def with_names(buyers, goods, title="Names"):
    numbers = random_market(len(buyers), len(goods), seed=3)
    return Market(numbers.budgets, numbers.utilities, None, buyers, goods, title)


def classroom(students, goods, seed=0):
    """A class's own market: equal budgets, some goods more popular, and one unit of each a head."""
    draw = random.Random(seed)
    ratings = [[draw.randint(1, 10 - j % 4 * 2) for j in range(goods)] for _ in range(students)]
    names = [f"{PEOPLE[k % len(PEOPLE)]} {k // len(PEOPLE)}" for k in range(students)]
    return Market([100] * students, ratings, [students] * goods, names, FOODS[:goods])


def long_names():
    return with_names(
        [f"{name} Featherstonehaugh-Cholmondeley of the Economics Department" for name in PEOPLE],
        [f"{food} from the small organic farm on the far side of the hill" for food in FOODS],
        "A title that goes on and on, " * 6,
    )


def pdf_pages(recording, kind, **options):
    pypdf = pytest.importorskip("pypdf")
    return list(pypdf.PdfReader(BytesIO(render(recording, kind, **options))).pages)


def text_of(*pages):
    """The words of the pages, with one space between any two."""
    return " ".join(word for page in pages for word in page.extract_text().split())


def figure_text(recording, **options):
    (page,) = pdf_pages(recording, "figure", **options)
    return text_of(page)


def deck_of(recording, **style):
    return Deck(recording, build_scene(recording), Style(**style))


def texts_on(canvas):
    return [mark for mark in canvas._marks if getattr(mark, "text", "")]


def shapes_on(canvas):
    """Each shape with the rectangle around it."""
    shapes = [mark for mark in canvas._marks if hasattr(mark, "path")]
    return [(shape, _around(shape.path.vertices + shape.origin)) for shape in shapes]


def _around(points):
    return Bbox([points.min(0), points.max(0)])
