"""Markets that several test files use."""

import json
import os
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from benchmarks import report
from benchmarks.harness import ROOT
from fisher_core import Market

DATA = ROOT / "tests" / "data"
ALGORITHMS = ["basic", "scaling", "balanced"]
AWKWARD_NAMES = ["<b>x</b>", "</script>", "**a**", "$5 & $6", "=1+1"]

ODD_MARKETS = {
    "nothing traded": Market([0], [[0]]),
    "already clear": Market([1], [[1]]),
    "left out": Market([4, 0, 3], [[1, 0, 5], [1, 1, 1], [0, 0, 2]], supplies=[2, 1, 0]),
    "beyond floats": Market([Fraction(1, 10**500), 10**500], [[10**400, 1], [0, 1]]),
}

REFERENCE = {entry["name"]: entry for entry in json.loads((DATA / "reference.json").read_text())}


def reference(name):
    entry = REFERENCE[name]
    return Market(entry["budgets"], entry["utilities"], entry.get("supplies"), title=name)


def real_file(name):
    """A file of other people's valuations, which is kept beside the checkout."""
    is_expected = os.environ.get("CI") and (ROOT.parent / "shared").exists()
    give_up = pytest.fail if is_expected else pytest.skip
    return report.real_file(name) or give_up(f"the real data set {name} is not in ../shared/data")


def real_prices(name):
    prices = json.loads(real_file("prices.json").read_text(encoding="utf-8"))[name]
    return {good: Fraction(price) for good, price in prices.items()}


@st.composite
def tied_markets(draw, buyers=6, goods=5):
    """Small markets from few distinct numbers, so that ties and zeros are common."""
    m, n = draw(st.integers(1, buyers)), draw(st.integers(1, goods))
    values = st.sampled_from(draw(st.sampled_from([[1, 2, 0], [1, 2, 3, 4, 0], [2, 3, 7, 11, 30]])))

    def row(elements, size):
        return draw(st.lists(elements, min_size=size, max_size=size))

    return Market(
        row(st.sampled_from([1, 2, 3, 1, 8, "1/3", 0]), m),
        [row(values, n) for _ in range(m)],
        row(st.sampled_from([1, 1, 1, 1, 2, "1/2", 0]), n),
    )
