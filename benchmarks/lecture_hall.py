"""A hundred students on one server. Each speaks Streamlit's protocol, as a browser would.

So many real browsers would measure this machine's graphics rather than the server.
"""

import asyncio
import base64
import json
import random
import tempfile
import time
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean

import psutil

from benchmarks.harness import running_app
from benchmarks.report import Row, percentile_95
from benchmarks.visitor import visitor_of
from fisher_core import Market
from fisher_core.answers.messages import Ask
from fisher_core.formats import encode_link
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.examples import random_market

STUDENTS, SECONDS, PAUSE = 100, 360, (5, 15)


@dataclass
class Results:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    wrong_markets: int = 0
    memory: list[float] = field(default_factory=list)


def cells_in(payload: str) -> object:
    """A long run is sent compressed."""
    run = json.loads(payload)
    if isinstance(run, str):
        run = json.loads(zlib.decompress(base64.b64decode(run)))
    return run["cells"]


async def student(address: str, number: int, results: Results, until: float) -> None:
    draw, base = random.Random(number), random_market(8, 6, seed=number)
    market = Market(
        base.budgets, base.utilities, buyers=[f"Student {number}.{k}" for k in range(8)]
    )
    cells = cells_of(market)
    await asyncio.sleep(draw.uniform(0, 10))
    async with visitor_of(address) as visitor:
        parts = await visitor.open(f"market={encode_link(market)}")
        while time.monotonic() < until:
            await asyncio.sleep(draw.uniform(*PAUSE))
            row, column = draw.randint(1, 8), draw.randint(2, 7)
            cells[row][column] = str(int(cells[row][column]) % 9 + 1)
            ask = Ask(
                address=parts["reply"]["query"],
                draft={"title": "Market", "cells": cells},
                before=parts["player"]["prices"],
            )
            start = time.perf_counter()
            parts = await visitor.ask(ask)
            results.waits.append(time.perf_counter() - start)
            results.errors += bool(parts["reply"]["fault"] or parts["reply"]["problem"])
            results.wrong_markets += cells_in(parts["player"]["payload"]) != cells


async def lecture(address: str, server: int) -> Results:
    results, until = Results(), time.monotonic() + SECONDS
    students = asyncio.gather(*[student(address, k, results, until) for k in range(STUDENTS)])
    while time.monotonic() < until and not students.done():
        await asyncio.sleep(1)
        results.memory.append(psutil.Process(server).memory_info().rss / 1e6)
    await students
    return results


def editing() -> Row:
    with running_app() as (address, server):
        results = asyncio.run(lecture(address, server))
    wait, part = percentile_95(results.waits), len(results.memory) // 4
    memory = [mean(results.memory[k * part : (k + 1) * part]) for k in range(4)]
    faults = results.errors + results.wrong_markets
    return Row(
        work=f"{STUDENTS} students, each editing an 8 × 6 market every {PAUSE[0]} to {PAUSE[1]} s",
        target="95% within 1 s; no error; memory levels off",
        measured=f"{len(results.waits):,} edits, {results.errors} errors, "
        f"{results.wrong_markets} wrong markets, 95% within {wait:.2f} s; "
        f"{', '.join(f'{m:.0f}' for m in memory)} MB by quarter",
        met=not faults and wait <= 1 and memory[3] < 1.03 * memory[2],
    )


async def open_together(address: str, results: Results) -> list[str]:
    query = f"market={encode_link(random_market(30, 15, seed=1))}"

    async def open_link() -> str:
        start = time.perf_counter()
        async with visitor_of(address) as visitor:
            parts = await visitor.open(query)
            results.waits.append(time.perf_counter() - start)
            return str(parts["player"]["payload"])

    return await asyncio.gather(*[open_link() for _ in range(STUDENTS)])


def one_link() -> Row:
    results = Results()
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "runs.txt")
        with running_app(str(log), module="benchmarks.counting") as (address, _):
            payloads = asyncio.run(open_together(address, results))
        runs = log.read_text(encoding="utf-8").count("30 buyers, 15 goods")
    return Row(
        work=f"{STUDENTS} students opening one link at once, 30 × 15",
        target="one run",
        measured=f"{runs} run{'s' * (runs != 1)}; the last has it after {max(results.waits):.1f} s",
        met=runs == 1 and len(set(payloads)) == 1,
    )


def rows() -> Iterator[Row]:
    yield editing()
    yield one_link()
