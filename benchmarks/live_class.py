"""A live class. The teacher is a real Chromium, and the students speak Streamlit's protocol.

Each student opens the page, joins, rates the goods, answers a question and gets a basket, and
asks for news at the pace that the server names, as a phone does.
"""

import asyncio
import csv
import json
import os
import random
import secrets
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any
from unittest.mock import patch

from playwright.sync_api import Page, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.harness import PROJECTOR, launch_chromium, running_app
from benchmarks.report import Row
from fisher_core import read_market
from fisher_core.classroom.store import FOLDER_VARIABLE

STUDENTS, ARRIVING, THINKING, GIVING_UP = 150, 15, 5, 180
"""The students arrive within so many seconds, and answer a question within so many."""

NOTE_THE_COUNT = """
window.counts = [];
new MutationObserver(() => {
    const count = document.querySelector("[data-answers]")?.dataset.answers;
    if (count) counts.push([Date.now() / 1000, Number(count)]);
}).observe(document.body, { subtree: true, childList: true });
"""


@dataclass
class Sent:
    """What the students sent, by nickname, and when they pressed Send."""

    utilities: dict[str, list[int]] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    valued_at: list[float] = field(default_factory=list)
    answered_at: list[float] = field(default_factory=list)
    baskets: int = 0


class Phone:
    def __init__(self, socket: ClientConnection, code: str) -> None:
        self.socket, self.code, self.key = socket, code, secrets.token_hex(32)
        self.widgets: list[dict[str, Any]] = []
        self.wire = self.fragment = self.page = ""
        self.waited = 0.0

    async def open(self) -> None:
        desk, _ = (await self._rerun())["fisher_desk"]
        ask = {"serial": 1, "page": "class", "address": {"join": self.code}}
        self.widgets = [{"id": desk.id, "json_value": json.dumps({"ask": ask})}]
        wire, self.fragment = (await self._rerun())["fisher_class_wire"]
        self.wire = f"$$STREAMLIT_INTERNAL_KEY_{wire.id}__events"

    async def request(self, verb: str = "", **details: object) -> dict[str, Any]:
        """Returns the screen."""
        actions = [{"do": verb, "code": self.code, **details}] if verb else []
        request = {"key": self.key, "join": self.code, "actions": actions}
        trigger = json.dumps([{"event": "request", "value": request}])
        start = time.monotonic()
        seen = await self._rerun({"id": self.wire, "json_trigger_value": trigger})
        self.waited = min(time.monotonic() - start, 1.5)  # as in link.js
        reply = json.loads(seen["fisher_class_wire"][0].json)
        if reply["trouble"] or any("error" in outcome for outcome in reply["outcomes"]):
            raise RuntimeError(f"The server refused a student: {reply}")
        return dict(reply["screen"])

    async def wait(self, screen: dict[str, Any], until: Callable[[Any], object]) -> dict[str, Any]:
        while not until(screen):
            await asyncio.sleep(screen["pause"] / 1000 + screen["restraint"] * self.waited)
            screen = await self.request()
        return screen

    async def _rerun(self, *triggers: dict[str, Any]) -> dict[str, Any]:
        """Returns each component, with its fragment."""
        request, seen = BackMsg(), {}
        state = request.rerun_script
        state.page_name, state.page_script_hash = "class", self.page
        state.fragment_id = self.fragment
        for widget in [*self.widgets, *triggers]:
            state.widget_states.widgets.add(**widget)
        await self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self.socket.recv(decode=False))
            self.page = message.navigation.page_script_hash or self.page
            component = message.delta.new_element.bidi_component
            seen[component.component_name] = component, message.delta.fragment_id
            if message.WhichOneof("type") == "script_finished":
                return seen


async def student(address: str, code: str, number: int, sent: Sent) -> None:
    draw, nickname = random.Random(number), f"Student {number}"
    await asyncio.sleep(draw.uniform(0, ARRIVING))
    async with connect(f"ws{address[4:]}/_stcore/stream", max_size=None, proxy=None) as socket:
        phone = Phone(socket, code)
        await phone.open()
        await phone.request()
        goods = (await phone.request("join", nickname=nickname))["goods"]
        await asyncio.sleep(draw.uniform(0, 1))
        utilities = sent.utilities[nickname] = [draw.randint(1, 10) for _ in goods]
        sent.valued_at.append(time.time())
        screen = await phone.request("value", goods=goods, utilities=utilities)
        question = (await phone.wait(screen, lambda seen: seen["question"]))["question"]["id"]
        thought = time.monotonic() + draw.uniform(0, THINKING)
        await phone.wait(screen, lambda _: time.monotonic() > thought)
        text = str(draw.randint(1, 9))
        sent.answers[nickname] = f"x = {text}"
        sent.answered_at.append(time.time())
        screen = await phone.request("answer", question=question, answer={"text": text})
        await phone.wait(screen, lambda seen: seen["basket"])
        sent.baskets += 1


async def students(addresses: Sequence[str], code: str, sent: Sent) -> None:
    everyone = [student(addresses[k % len(addresses)], code, k, sent) for k in range(STUDENTS)]
    await asyncio.wait_for(asyncio.gather(*everyone), GIVING_UP)


def press(teacher: Page, name: str) -> None:
    teacher.get_by_role("button", name=name, exact=True).first.click()


def watch_count(teacher: Page, moments: Sequence[float], room: Future[None]) -> tuple[float, float]:
    """When the count was full, and the longest time from a Send to a count that includes it."""
    while not teacher.locator(f'[data-answers="{STUDENTS}"]').count():
        if room.done():
            room.result()  # raises what stopped the students
        teacher.wait_for_timeout(250)
    counts = teacher.evaluate("counts")
    shown = [next(when for when, count in counts if count > k) for k in range(STUDENTS)]
    return shown[-1], max(late - early for late, early in zip(shown, sorted(moments), strict=True))


def count_lost(teacher: Page, sent: Sent) -> int:
    """Answers that are missing from the downloads, changed in them, or there twice."""
    files = []
    for name in "Market as CSV", "Answers as CSV":
        with teacher.expect_download() as download:
            press(teacher, name)
        files.append(download.value.path().read_bytes())
    market, rows = read_market(files[0]), csv.DictReader(files[1].decode("utf-8-sig").splitlines())
    got = [
        *zip(market.buyers, map(list, market.utilities), strict=True),
        *[(row["Nickname"], row["Answer"]) for row in rows],
    ]
    wanted = [*sent.utilities.items(), *sent.answers.items()]
    return sum(got.count(answer) != 1 for answer in wanted)


def hold_class(teacher: Page, addresses: Sequence[str]) -> Row:
    teacher.set_default_timeout(GIVING_UP * 1000)
    teacher.goto(f"{addresses[0]}/class")
    press(teacher, "Start a class")
    press(teacher, "Ask what they are worth")
    teacher.locator("[data-answers]").wait_for()
    teacher.evaluate(f"() => {{{NOTE_THE_COUNT}}}")
    code, sent, start = teacher.locator(".class-code").inner_text(), Sent(), time.time()
    with ThreadPoolExecutor(1) as pool:
        room = pool.submit(asyncio.run, students(addresses, code, sent))
        valued, first_lag = watch_count(teacher, sent.valued_at, room)
        press(teacher, "Open the market")
        teacher.locator(".fisher-player").wait_for()
        press(teacher, "Present")
        teacher.evaluate("counts.length = 0")
        press(teacher, "At what x?")
        asked = time.time()
        answered, second_lag = watch_count(teacher, sent.answered_at, room)
        teacher.keyboard.press("End")
        room.result()
    teacher.goto(f"{addresses[0]}/class")
    lost, lag = count_lost(teacher, sent), max(first_lag, second_lag)
    servers = "one server" if len(addresses) == 1 else f"{len(addresses)} server processes"
    return Row(
        f"A live class of {STUDENTS} on {servers}, arriving within {ARRIVING} s",
        "all join and answer within 30 s, none lost, the count at most 2 s behind",
        f"joined and rated in {valued - start:.1f} s, a question answered in "
        f"{answered - asked:.1f} s, {lost} lost, {sent.baskets} baskets, "
        f"at most {lag:.2f} s behind",
        max(valued - start, answered - asked) <= 30 and not lost and lag <= 2,
    )


def rows() -> Iterator[Row]:
    for processes in 1, 2:
        with ExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            stack.enter_context(patch.dict(os.environ, {FOLDER_VARIABLE: folder}))
            addresses = [stack.enter_context(running_app())[0] for _ in range(processes)]
            browser = launch_chromium(stack.enter_context(sync_playwright()))
            yield hold_class(browser.new_page(viewport=PROJECTOR), addresses)
