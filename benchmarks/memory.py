"""The server's peak memory while visitors open the largest markets that it draws."""

import asyncio
import time
from collections.abc import Iterator

import psutil

from benchmarks.harness import running_app
from benchmarks.report import Row
from benchmarks.visitor import visitor_of
from fisher_core.answers.messages import Ask
from fisher_core.answers.place import source_of
from fisher_core.teaching.examples import random_market

LIMITS = {1: 500, 3: 600}
"""Megabytes, for so many visitors at once."""


async def open_market(address: str, seed: int) -> None:
    source = source_of(random_market(200, 150, seed))
    ask = Ask(address=source.query | {"algorithm": "balanced"}, large=source.sheet)
    async with visitor_of(address) as visitor:
        await visitor.open("")
        player = (await visitor.ask(ask))["player"]
    if player["halted"] or not player["run"].startswith(f"{source.key} balanced"):
        raise RuntimeError(f"The run on {source.market.title} did not arrive.")


async def peak_megabytes(address: str, server: int, visitors: int) -> float:
    everyone = asyncio.gather(*[open_market(address, seed + 1) for seed in range(visitors)])
    peak = 0
    while not everyone.done():
        peak = max(peak, psutil.Process(server).memory_info().rss)
        await asyncio.sleep(0.02)
    await everyone
    return peak / 1e6


def rows() -> Iterator[Row]:
    for visitors, limit in LIMITS.items():
        with running_app() as (address, server):
            start = time.perf_counter()
            peak = asyncio.run(peak_megabytes(address, server, visitors))
            taken = time.perf_counter() - start
        who = "one visitor" if visitors == 1 else f"{visitors} visitors with a market each"
        yield Row(
            work=f"Server's peak memory, random 200 × 150 under `balanced`, {who}",
            target=f"≤ {limit} MB",
            measured=f"{peak:.0f} MB; {taken:.0f} s to the last picture",
            met=peak <= limit,
        )
