"""Prints the table of docs/performance.md. Name some parts to run only those."""

import importlib
import os
import platform
import sys

PARTS = ["engine", "memory", "browser", "lecture_hall", "live_class", "site", "homework"]

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no benchmark {unknown.pop()}; there are {', '.join(PARTS)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Target | Measured | |\n|---|---|---|---|")
    for part in sys.argv[1:] or PARTS:
        for row in importlib.import_module(f"benchmarks.{part}").rows():
            print(row, flush=True)
