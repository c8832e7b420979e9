"""The exact algorithms against the Eisenberg–Gale program in cvxpy, and the command line."""

import random
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median

import cvxpy as cp
import numpy as np
import psutil

from benchmarks.harness import ROOT
from benchmarks.report import Row, real_file, skipped
from fisher_core import Market, read_market, solve, steps
from fisher_core.teaching.examples import random_market

COMMAND = str(Path(sys.executable).with_name("fisher-market"))


def ratings(people: int, items: int, seed: int) -> Market:
    """Ratings from 0 to 20 with two decimals. Any two people's correlate at about a half."""
    draw = random.Random(seed)
    qualities = [draw.gauss(0, 2) for _ in range(items)]
    rows = []
    for _ in range(people):
        generosity = draw.gauss(10.5, 2.5)
        scores = [generosity + quality + draw.gauss(0, 2) for quality in qualities]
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


def rows() -> Iterator[Row]:
    random_markets = [random_market(150, 50, seed) for seed in range(1, 6)]
    for algorithm, limit in {"scaling": 0.7, "basic": 3, "balanced": 5}.items():
        ratio, text = race(random_markets, all_events(algorithm), rounds=3)
        work = f"All `{algorithm}` events, random 150 × 50"
        yield Row(work, f"≤ {limit} × cvxpy", text, ratio <= limit)

    work, target = "All `scaling` events, `household_items_150.csv`", "≤ 1 ×"
    if path := real_file("household_items_150.csv"):
        ratio, text = race([read_market(path)], all_events("scaling"), rounds=9)
        yield Row(work, target, text, ratio <= 1)
    else:
        yield skipped(work, target)

    ratio, text = race([ratings(300, 100, seed) for seed in (1, 2, 3)], all_events("scaling"), 3)
    yield Row("All `scaling` events, correlated ratings, 300 × 100", "≤ 1 ×", text, ratio <= 1)

    work, target = "`solve`, `household_items.csv` (2,876 × 50)", "≤ 5 ×, under 500 MB"
    if path := real_file("household_items.csv"):
        ratio, text = race([read_market(path)], solve, rounds=3)
        memory = peak_megabytes("solve", str(path))
        yield Row(work, target, f"{text}, {memory:.0f} MB", ratio <= 5 and memory < 500)
    else:
        yield skipped(work, target)

    picnic = [COMMAND, "solve", str(ROOT / "tests" / "data" / "picnic.csv")]
    times = [
        seconds(lambda: subprocess.run(picnic, check=True, capture_output=True)) for _ in range(10)
    ]
    taken = median(times[1:])
    yield Row(
        "`fisher-market solve` on Picnic, whole process", "≤ 0.5 s", f"{taken:.2f} s", taken <= 0.5
    )
