import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fisher_core import MarketError
from fisher_core.answers import cache
from fisher_core.answers.cache import Cache


def test_many_who_ask_at_once_share_one_piece_of_work():
    store, calls, all_asked = Cache(), [], threading.Event()

    def make(_):
        calls.append(1)
        all_asked.wait()
        return "run"

    with ThreadPoolExecutor(8) as pool:
        jobs = list(pool.map(lambda _: store.start("key", make), range(100)))
    all_asked.set()
    assert {job.result() for job in jobs if job.wait(30)} == {"run"}
    assert len(calls) == 1


def test_what_was_asked_for_longest_ago_makes_room():
    store, made = Cache(most_bytes=25_000), []
    for key in "abacab":
        store.get(key, lambda _, key=key: made.append(key) or key * 10_000)
    assert made == ["a", "b", "c", "b"]
    assert store.has("b") and not store.has("c")


def test_a_refusal_is_remembered_and_a_crash_is_not():
    store, calls = Cache(), []

    def fail(error):
        calls.append(error)
        raise error("no")

    for error in [MarketError, MarketError, OSError, OSError]:
        with pytest.raises(error):
            store.get(error, lambda _, error=error: fail(error))
    assert calls == [MarketError, OSError, OSError]


def test_work_that_no_one_waits_for_is_given_up(monkeypatch):
    monkeypatch.setattr(cache, "FORGOTTEN_AFTER", 0.01)
    store, ended = Cache(), threading.Event()

    def endless(progress):
        try:
            while True:
                progress(0, "")
        finally:
            ended.set()

    store.start("key", endless)
    assert ended.wait(30)
    assert store.get("key", lambda _: "anew") == "anew"


def test_inline_the_caller_does_the_work_once_and_hears_its_progress():
    store, heard = Cache(), []
    store.inline = True

    def make(progress):
        progress(0.5, "half")
        return threading.current_thread()

    for _ in range(2):
        assert (
            store.get("key", make, lambda *told: heard.append(told)) is threading.current_thread()
        )
    assert heard == [(0.5, "half")]


def test_a_turn_is_cut_short_only_when_another_waits_and_that_is_not_remembered(monkeypatch):
    monkeypatch.setattr(cache, "LONGEST_TURN", 0)
    store, alone = Cache(), threading.Event()

    def endless(progress):
        with store.in_turn("large", progress):
            for k in itertools.count():
                progress(0, "")
                if k == 100:
                    alone.set()

    def brief(progress):
        with store.in_turn("large", progress):
            return "done"

    hog = store.start("hog", endless)
    assert alone.wait(30)
    assert store.get("other", brief) == "done" and hog.wait(30)
    with pytest.raises(MarketError, match="has had its turn"):
        hog.result()
    assert store.get("hog", brief) == "done"
