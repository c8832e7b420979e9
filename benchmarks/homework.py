"""How long a teacher waits for a bank of homework."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import ROOT
from benchmarks.report import Row
from fisher_core.homework.bank import SYSTEMS


def rows() -> Iterator[Row]:
    for ending, system in SYSTEMS.items():
        with tempfile.TemporaryDirectory() as folder:
            options = ["--count", "200", "--seed", "7", "-o", str(Path(folder, f"bank{ending}"))]
            command, start = [sys.executable, "-m", "fisher_core", "homework"], time.perf_counter()
            subprocess.run([*command, *options], cwd=ROOT, check=True, capture_output=True)
            seconds = time.perf_counter() - start
        yield Row(f"200 variants of homework, {system}", "60 s", f"{seconds:.0f} s", seconds < 60)
