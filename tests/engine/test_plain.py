"""A browser has no gmpy2, NumPy, networkx or threads. What is worked out there must not differ."""

import json
import subprocess
import sys
from dataclasses import fields
from fractions import Fraction
from pathlib import Path

from fisher_core import Market
from fisher_core.answers.cache import shared
from fisher_core.exact import spell, unspell
from fisher_core.teaching.economics.duality import gap_at
from fisher_core.teaching.economics.welfare import spelled
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.paper.iterative import approaches
from fisher_core.teaching.recording import ALGORITHM_NAMES, record

AS_IN_A_BROWSER = """
import json, sys, threading
sys.modules.update(gmpy2=None, numpy=None, networkx=None)
threading.Thread.start = None
from tests.engine.test_plain import shared, transcript
shared.inline = True
print(json.dumps(transcript()))
"""

HUGE = 10**999
MARKETS = [
    *[example.market for example in EXAMPLES.values()],
    *[random_market(7, 5, seed, 3) for seed in range(6)],
    random_market(15, 8, 1),
    Market([4, 0, 3], [[1, 0, 5], [1, 1, 1], [0, 0, 2]], supplies=[2, 1, 0]),
]
LONG_NUMBERS = [
    Market([Fraction(1, 10**500), 10**500], [[10**400, 1], [0, 1]]),
    # A chain of near ties, whose prices have more digits than `str` will write.
    Market([1] * 6, [[0] * k + [HUGE + 7 * k + 1, HUGE - k] + [0] * (5 - k) for k in range(6)]),
]


def written(value):
    if isinstance(value, Fraction):
        assert unspell(spell(value)) == value
        return spell(value)
    if isinstance(value, frozenset | tuple):
        return [written(part) for part in (sorted(value) if type(value) is frozenset else value)]
    if hasattr(value, "spending"):
        return written((value.prices, value.edges, value.frozen_goods, *value.spending.items()))
    if hasattr(value, "__dataclass_fields__"):
        return [type(value).__name__, *[written(getattr(value, f.name)) for f in fields(value)]]
    return value


def transcript():
    lines = []
    for market in MARKETS + LONG_NUMBERS:
        for algorithm in ALGORITHM_NAMES if market in MARKETS else ["basic"]:
            run = shared.get(object(), lambda tell, m=market, a=algorithm: record(m, a, tell))
            lines += map(written, (*run.events, run.equilibrium))
        if market in MARKETS:
            lines += [spelled(gap_at(event.state)) for event in run.events[-2::-19]]
        lines += [one.outcome for one in approaches(run, rounds=10)]
    return lines


def test_the_events_are_the_same_without_gmpy2_numpy_networkx_and_threads():
    command = [sys.executable, "-c", AS_IN_A_BROWSER]
    plain = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert not plain.stderr
    assert json.loads(plain.stdout) == transcript()
    assert max(len(text) for text in plain.stdout.split('"')) > 2 * 4300
