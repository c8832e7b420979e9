"""The exact algorithms against the Eisenberg–Gale program in cvxpy, and the command line."""

import random
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median

import cvxpy as cp
import numpy as np
import psutil

from benchmarks.harness import ROOT
from benchmarks.report import Row, real_file, skipped
from fisher_core import Market, read_market, solve, steps
from fisher_core.teaching.examples import carousel, random_market

COMMAND = str(Path(sys.executable).with_name("fisher-market"))


def ratings(people: int, items: int, seed: int) -> Market:
    """Ratings from 0 to 20 with two decimals.

    The more people agree, the longer a run. These agree enough that at 300 × 100 `scaling` meets
    about 1,200 new edges and tight sets, as on real ratings of that size.
    """
    draw = random.Random(seed)
    qualities = [draw.gauss(0, 3) for _ in range(items)]
    rows = []
    for _ in range(people):
        generosity = draw.gauss(10.5, 2.5)
        scores = [generosity + quality + draw.gauss(0, 1) for quality in qualities]
        rows.append([f"{min(max(score, 0), 20):.2f}" for score in scores])
    return Market([1] * people, rows, title=f"Ratings {seed}")


def convex_solver(market: Market) -> Callable[[], object]:
    """Building and solving the program is timed; turning our fractions into floats is not."""
    budgets, utilities = np.array(market.budgets, float), np.array(market.utilities, float)

    def prices() -> object:
        amounts = cp.Variable(utilities.shape, nonneg=True)
        welfare = budgets @ cp.log(cp.sum(cp.multiply(utilities, amounts), axis=1))
        supply = cp.sum(amounts, axis=0) <= 1
        cp.Problem(cp.Maximize(welfare), [supply]).solve(solver=cp.CLARABEL)
        return supply.dual_value

    exact = np.array(solve(market).prices, float)
    if not np.allclose(np.array(prices()), exact, rtol=1e-2):
        raise RuntimeError(f"cvxpy disagrees on {market!r}, so the race would mean nothing.")
    return prices


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(
    markets: Sequence[Market], ours: Callable[[Market], object], rounds: int
) -> tuple[float, str]:
    """Both sides in turn, after a warm-up. The ratio is that of the medians."""
    own, other = [], []
    for market in markets:
        rival = convex_solver(market)
        for _ in range(rounds):
            own.append(seconds(lambda: ours(market)))  # noqa: B023
            other.append(seconds(rival))
    ratio = median(own) / median(other)
    return ratio, f"{ratio:.2f} × ({median(own):.3f} s against {median(other):.3f} s)"


def all_events(algorithm: str) -> Callable[[Market], object]:
    return lambda market: deque(steps(market, algorithm), maxlen=0)


def peak_megabytes(*arguments: str) -> float:
    peak = 0
    with subprocess.Popen(
        [COMMAND, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as child:
        while child.poll() is None:
            peak = max(peak, psutil.Process(child.pid).memory_info().rss)
            time.sleep(0.01)
    if child.returncode:
        raise RuntimeError(f"fisher-market {' '.join(arguments)} failed.")
    return peak / 1e6


def races_in(market: Market) -> int:
    """What the paper calls events: new edges and tight sets."""
    return sum(e.kind in {"equality_edge_added", "tight_set_frozen"} for e in steps(market))


def household_rows() -> Iterator[Row]:
    sliced = "All `scaling` events, each slice of 150 people in `household_items.csv`", "none > 1 ×"
    whole = "`solve`, `household_items.csv` (2,876 × 50)", "≤ 5 ×, under 500 MB"
    if not (path := real_file("household_items.csv")):
        yield from (skipped(*sliced), skipped(*whole))
        return
    market = read_market(path)
    starts = range(0, len(market.buyers) - 149, 150)
    slices = [Market([1] * 150, market.utilities[k : k + 150]) for k in starts]
    ratios = [race([one], all_events("scaling"), rounds=3)[0] for one in slices]
    text = (
        f"{min(ratios):.2f} to {max(ratios):.2f} ×, median {median(ratios):.2f}; "
        f"{sum(ratio > 1 for ratio in ratios)} of {len(ratios)} above 1"
    )
    yield Row(*sliced, text, max(ratios) <= 1)

    ratio, text = race([market], solve, rounds=1)
    memory = peak_megabytes("solve", str(path))
    yield Row(*whole, f"{text}, {memory:.0f} MB", ratio <= 5 and memory < 500)


def rows() -> Iterator[Row]:
    random_markets = [random_market(150, 50, seed) for seed in range(1, 6)]
    for algorithm, limit in {"scaling": 0.7, "basic": 3, "balanced": 5}.items():
        ratio, text = race(random_markets, all_events(algorithm), rounds=2)
        work = f"All `{algorithm}` events, random 150 × 50"
        yield Row(work, f"≤ {limit} × cvxpy", text, ratio <= limit)

    rated = [ratings(300, 100, seed) for seed in (1, 2, 4)]  # cvxpy fails on the third
    ratio, text = race(rated, solve, rounds=2)
    work = f"`solve`, generated ratings, 300 × 100, {median(map(races_in, rated)):,} events"
    yield Row(work, "≤ 1 ×", text, ratio <= 1)

    yield from household_rows()

    for digits in (9, 40):
        taken = median([seconds(partial(solve, carousel(10**digits))) for _ in range(3)])
        yield Row(
            f"`solve`, a carousel with {digits} digits", "≤ 1 s", f"{taken:.2f} s", taken <= 1
        )

    picnic = [COMMAND, "solve", str(ROOT / "tests" / "data" / "picnic.csv")]
    times = [
        seconds(lambda: subprocess.run(picnic, check=True, capture_output=True)) for _ in range(10)
    ]
    taken = median(times[1:])
    yield Row(
        "`fisher-market solve` on Picnic, whole process", "≤ 0.5 s", f"{taken:.2f} s", taken <= 0.5
    )
