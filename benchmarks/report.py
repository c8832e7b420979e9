"""What the benchmarks share: their data, their statistics, and a row of the table."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import ROOT


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None  # None if it could not be measured

    def __str__(self) -> str:
        verdict = {True: "met", False: "MISSED", None: "skipped"}[self.met]
        return f"| {self.work} | {self.target} | {self.measured} | {verdict} |"


def real_file(name: str) -> Path | None:
    """Other people's valuations, which are kept beside the checkout."""
    path = ROOT.parent / "shared" / "data" / name
    return path if path.exists() else None


def skipped(work: str, target: str) -> Row:
    return Row(work, target, "the data set is not in ../shared/data", None)


def percentile_95(values: Sequence[float]) -> float:
    return sorted(values)[math.ceil(0.95 * len(values)) - 1]
