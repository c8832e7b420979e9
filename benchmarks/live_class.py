"""A live class of 400 on one process. The teacher is a real Chromium, and so is one student.

The others are threads. Each fetches the page, joins, listens, rates the goods, answers a question,
follows the run and gets a basket, by the requests that a phone makes.
"""

import os
import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from csv import DictReader
from dataclasses import dataclass, field
from unittest.mock import patch

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import PROJECTOR, launch_chromium, running_app
from benchmarks.phones import Phone
from benchmarks.report import Row, percentile_95
from fisher_core import read_market
from fisher_core.classroom.store import FOLDER_VARIABLE

STUDENTS, ARRIVING, THINKING, GIVING_UP = 400, 15, 5, 90
"""The students arrive within so many seconds, and answer a question within so many."""

NOTE_THE_TIMES = """() => {
    window.counts = [];
    document.addEventListener("click", () => { window.clicked = Date.now() / 1000; }, true);
    new MutationObserver(() => {
        const count = document.querySelector("[data-answers]")?.dataset.answers;
        if (count) counts.push([Date.now() / 1000, Number(count)]);
    }).observe(document.body, { subtree: true, childList: true });
}"""


@dataclass
class Sent:
    """What the students sent, by nickname, and when they heard and pressed Send."""

    utilities: dict[str, list[int]] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    valued_at: list[float] = field(default_factory=list)
    asked_at: list[float] = field(default_factory=list)
    answered_at: list[float] = field(default_factory=list)


def student(address: str, code: str, number: int, sent: Sent) -> None:
    draw, nickname, phone = random.Random(number), f"Student {number}", Phone(address, code)
    time.sleep(draw.uniform(0, ARRIVING))
    phone.open()
    goods = phone.do("join", nickname=nickname)["goods"]
    with phone.listening() as screens:
        time.sleep(draw.uniform(0, 1))
        utilities = sent.utilities[nickname] = [draw.randint(1, 10) for _ in goods]
        sent.valued_at.append(time.time())
        phone.do("value", goods=goods, utilities=utilities)
        question = next(screen["question"] for screen in screens if screen["question"])
        sent.asked_at.append(time.time())
        time.sleep(draw.uniform(0, THINKING))
        text = sent.answers[nickname] = str(draw.randint(1, 9))
        sent.answered_at.append(time.time())
        phone.do("answer", question=question["id"], answer={"text": text})
        next(screen for screen in screens if screen["basket"])


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).first.click()


def bytes_to_join(browser: Browser, address: str) -> int:
    """All that an empty browser receives, with headers, until it has heard its first event."""
    teacher, page = Phone(address, view="page"), browser.new_page()
    code, network, received = teacher.do("start")["code"], page.context.new_cdp_session(page), []
    network.on("Network.loadingFinished", lambda e: received.append(e["encodedDataLength"]))
    network.send("Network.enable")
    page.goto(f"{address}/class?join={code}")
    page.get_by_label("Nickname").fill("Ada")
    press(page, "Join")
    page.locator(".who").wait_for()
    teacher.do("goods", text="Coffee, Pizza, Chocolate, Apples")
    page.locator(".scale").first.wait_for()
    teacher.do("end")  # which ends the stream, so that it is counted
    page.get_by_text("The class has ended.").wait_for()
    page.close()
    return int(sum(received))


def lag_of_count(teacher: Page, moments: Sequence[float], room: Sequence[Future[None]]) -> float:
    """The longest time from a Send to a count on the projector that includes it."""
    deadline = time.monotonic() + GIVING_UP
    while not teacher.locator(f'[data-answers="{STUDENTS}"]').count():
        for stopped in filter(Future.done, room):
            stopped.result()  # raises what stopped the student
        if time.monotonic() > deadline:
            raise TimeoutError("The count never became full.")
        teacher.wait_for_timeout(250)
    counts = teacher.evaluate("counts.splice(0)")
    shown: list[float] = [next(at for at, count in counts if count > k) for k in range(STUDENTS)]
    return max(late - early for late, early in zip(shown, sorted(moments), strict=True))


def count_lost(teacher: Page, sent: Sent) -> int:
    """Answers that are missing from the downloads, changed in them, or there twice."""
    files = []
    for name in "Market as CSV", "Answers as CSV":
        with teacher.expect_download() as download:
            press(teacher, name)
        files.append(download.value.path().read_bytes())
    market, rows = read_market(files[0]), DictReader(files[1].decode("utf-8-sig").splitlines())
    got = [
        *zip(market.buyers, map(list, market.utilities), strict=True),
        *[(row["Nickname"], row["Answer"]) for row in rows if row["Late"] == "0"],
    ]
    wanted = [*sent.utilities.items(), *sent.answers.items()]
    return sum(got.count(answer) != 1 for answer in wanted)


def hold_class(teacher: Page, address: str, pool: ThreadPoolExecutor) -> Iterator[Row]:
    teacher.set_default_timeout(GIVING_UP * 1000)
    teacher.goto(f"{address}/class")
    press(teacher, "Start a class")
    press(teacher, "Ask what they are worth")
    teacher.locator("[data-answers]").wait_for()
    teacher.evaluate(NOTE_THE_TIMES)
    code, sent = teacher.locator(".class-code").inner_text(), Sent()
    room = [pool.submit(student, address, code, k, sent) for k in range(STUDENTS)]
    rating_lag = lag_of_count(teacher, sent.valued_at, room)
    press(teacher, "Open the market")
    teacher.locator(".fisher-player").wait_for()
    press(teacher, "Present")
    teacher.evaluate("counts.length = 0")
    press(teacher, "At what x?")
    answer_lag, asked = lag_of_count(teacher, sent.answered_at, room), teacher.evaluate("clicked")
    teacher.keyboard.press("End")
    for one in room:
        one.result(GIVING_UP)
    teacher.goto(f"{address}/class")
    lost, heard = count_lost(teacher, sent), percentile_95(sent.asked_at) - asked
    yield Row(
        f"A question reaches 95% of {STUDENTS} phones, from the teacher's click",
        "≤ 1 s",
        f"{heard:.2f} s; the last, {max(sent.asked_at) - asked:.2f} s",
        heard <= 1,
    )
    yield Row(
        f"The projector's count is behind, while {STUDENTS} join and rate within {ARRIVING} s, "
        f"and answer within {THINKING} s",
        "≤ 1 s; no answer lost",
        f"at most {rating_lag:.2f} s and {answer_lag:.2f} s; {lost} lost",
        max(rating_lag, answer_lag) <= 1 and not lost,
    )


def rows() -> Iterator[Row]:
    with ExitStack() as stack:
        pool = stack.enter_context(ThreadPoolExecutor(STUDENTS))  # it outlives the server
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        stack.enter_context(patch.dict(os.environ, {FOLDER_VARIABLE: folder}))
        address, _ = stack.enter_context(running_app())
        browser = launch_chromium(stack.enter_context(sync_playwright()))
        size = bytes_to_join(browser, address)
        yield Row("Bytes to join a class", "≤ 100 kB", f"{size / 1000:.0f} kB", size <= 100_000)
        yield from hold_class(browser.new_page(viewport=PROJECTOR), address, pool)
