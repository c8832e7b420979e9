"""A class on one server. Each student speaks Streamlit's protocol, as a browser would.

Thirty real browsers would measure this machine's graphics rather than the server.
"""

import asyncio
import json
import random
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import mean
from typing import Any

import psutil
from pages.ui.draft import cells_of
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.harness import running_app
from benchmarks.report import Row, percentile_95
from fisher_core import Market
from fisher_core.formats import encode_link
from fisher_core.teaching.examples import random_market

STUDENTS, SECONDS, PAUSE = 30, 360, (2, 5)


@dataclass
class Results:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    wrong_markets: int = 0
    memory: list[float] = field(default_factory=list)


async def redraw(
    socket: ClientConnection, results: Results, query: str, **widget: Any
) -> tuple[dict[str, Any], float]:
    """Ask for the page. Returns its buttons and components, and the wait for the player's data."""
    request, start = BackMsg(), time.perf_counter()
    request.rerun_script.query_string = query
    if widget:
        request.rerun_script.widget_states.widgets.add(**widget)
    await socket.send(request.SerializeToString())
    seen: dict[str, Any] = {}
    waited = float("inf")
    while True:
        data = await asyncio.wait_for(socket.recv(decode=False), 120)
        message = ForwardMsg.FromString(data)
        element = message.delta.new_element
        kind = element.WhichOneof("type")
        results.errors += kind == "exception" or element.alert.format == element.alert.ERROR
        if kind == "button":
            seen[element.button.label] = element.button
        elif kind == "bidi_component":
            seen[element.bidi_component.component_name] = element.bidi_component
            if element.bidi_component.component_name == "fisher_player":
                waited = time.perf_counter() - start
        if message.WhichOneof("type") == "script_finished":
            return seen, waited


async def student(address: str, number: int, results: Results, until: float) -> None:
    draw, base = random.Random(number), random_market(8, 6, seed=number)
    names = [f"student{number}x{k}" for k in range(8)]
    market = Market(base.budgets, base.utilities, buyers=names)
    query, cells = f"market={encode_link(market)}", cells_of(market)
    await asyncio.sleep(draw.uniform(0, 10))
    async with connect(f"ws{address[4:]}/_stcore/stream", max_size=None, proxy=None) as socket:
        seen, _ = await redraw(socket, results, query)
        seen, _ = await redraw(
            socket, results, query, id=seen["Edit market"].id, trigger_value=True
        )
        while time.monotonic() < until:
            await asyncio.sleep(draw.uniform(*PAUSE))
            row, column = draw.randint(1, 8), draw.randint(2, 7)
            cells[row][column] = str(int(cells[row][column]) % 9 + 1)
            edit = json.dumps({"message": {"cells": cells, "grid": 0}})
            seen, waited = await redraw(
                socket, results, query, id=seen["fisher_grid"].id, json_value=edit
            )
            run = json.loads(seen["fisher_player"].json)["run"]
            own_names = set(re.findall(r"student(\d+)x", run)) == {str(number)}
            own_numbers = json.loads(run)["utilities"] == [line[2:] for line in cells[1:-1]]
            results.wrong_markets += not (own_names and own_numbers)
            results.waits.append(waited)


async def lesson(address: str, server: int) -> Results:
    results, until = Results(), time.monotonic() + SECONDS
    students = asyncio.gather(*[student(address, k, results, until) for k in range(STUDENTS)])
    while time.monotonic() < until and not students.done():
        await asyncio.sleep(1)
        results.memory.append(psutil.Process(server).memory_info().rss / 1e6)
    await students
    return results


def rows() -> Iterator[Row]:
    with running_app() as (address, server):
        results = asyncio.run(lesson(address, server))
    wait, part = percentile_95(results.waits), len(results.memory) // 4
    memory = [mean(results.memory[k * part : (k + 1) * part]) for k in range(4)]
    yield Row(
        f"{STUDENTS} students, each editing an 8 × 6 market every {PAUSE[0]} to {PAUSE[1]} s",
        "no error, no one else's market, 95% within 2 s, memory levels off",
        f"{len(results.waits):,} edits, {results.errors} errors, {results.wrong_markets} wrong "
        f"markets, 95% within {wait:.2f} s; {', '.join(f'{m:.0f}' for m in memory)} MB by quarter",
        not results.errors
        and not results.wrong_markets
        and wait <= 2
        and memory[3] < 1.03 * memory[2],
    )
