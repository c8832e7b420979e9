"""Work for a visitor ends when they stop it or go."""

import random
import time

import psutil

from benchmarks.harness import running_app
from fisher_core import Market
from fisher_core.formats import write_market


def slow_market():
    """Its utilities differ only in the last digits, so that solving it takes minutes."""
    draw = random.Random(1)
    rows = [[10**998 + draw.randrange(100) for _ in range(30)] for _ in range(60)]
    return Market([1] * len(rows), rows)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def soon(condition):
    deadline = time.monotonic() + 30
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def test_no_thread_outlives_stop_or_a_closed_page(browser, tmp_path):
    file = tmp_path / "slow.json"
    file.write_bytes(write_market(slow_market(), "json"))
    with running_app(str(file)) as (address, pid), browser.new_context() as context:
        server, page = psutil.Process(pid), context.new_page()
        page.goto(f"{address}/practice?mode=prices&example=picnic")
        button(page, "Hint").wait_for()
        idle = {thread.id for thread in server.threads()}

        def newcomers(seconds=0):
            """The threads that have started since, and have worked this long."""
            return {t.id for t in server.threads() if t.user_time >= seconds} - idle

        page.goto(f"{address}/practice?mode=prices")
        soon(lambda: newcomers(seconds=1))
        button(page, "Stop").click()
        soon(lambda: not newcomers())

        button(page, "Start again").click()
        soon(lambda: newcomers(seconds=1))
        page.close()
        soon(lambda: not newcomers())
