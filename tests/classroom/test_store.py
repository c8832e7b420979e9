"""The file of classes: released ones, damaged ones, a full disk and outside readers."""

import json
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from fisher_core.classroom import posing, store
from fisher_core.classroom.store import Store
from tests.classroom.released import BROWSERS, CODE, kept_by, store_released_class
from tests.markets import ROOT


@pytest.fixture
def released(server):
    """The browsers of a class that e3f65e5 held. Cleo rated after the market was opened."""
    store_released_class(server.folder, server.now)
    browsers = {name: server.browser(name, CODE) for name in BROWSERS}
    for name, browser in browsers.items():
        browser.key = kept_by(name)["class key"]
    browsers["teacher"].view, browsers["teacher"].code = "page", CODE
    return browsers


def test_a_released_class_goes_on_where_it_was(server, released):
    teacher, ada, ben, cleo = released.values()
    assert list(teacher.roster()) == ["Ada", "Ben", "Cleo"]
    assert teacher.screen()["count"]["text"] == "3 of 3 have answered"
    assert ada.screen()["basket"]["bought"] == [["Tea", "2", "100"]]
    assert (cleo.screen()["goods"], cleo.screen()["utilities"]) == (["Tea", "Cake"], [3, 3])
    market = teacher.market()
    assert (market.buyers, market.utilities) == (("Ada", "Ben"), ((8, 2), (1, 5)))
    posing._held.clear()
    assert "error" not in ben.send(*kept_by("Ben")["class outbox"])["outcomes"][0]
    server.restart()
    assert teacher.ask(market=market) == teacher.question()["id"] == 1
    assert teacher.answers("Nickname", "Answer", "Right") == [
        ("Ada", "x = 376.48", "0"),
        ("Ben", "200", "1"),
    ]
    teacher.do("vote again", question=1)
    teacher.follow(market, 0)
    assert ben.screen()["standing"]["buys"] == "Your best buy is Cake."
    server.student(teacher, "Dev")
    teacher.do("end")
    assert b"Cleo" not in b"".join(path.read_bytes() for path in server.folder.iterdir())


def test_a_file_from_a_later_release_is_left_alone(server, teacher):
    with server.store.writing() as db:
        db.execute("PRAGMA user_version = 99")
    server.restart()
    assert "a later version" in teacher.send()["trouble"]


ON_A_FULL_DISK = """
import json, resource, sys
from pathlib import Path
from tests.classroom.conftest import Server
server = Server(Path(sys.argv[1]))
teacher = server.browser("teacher")
if sys.argv[2] == "True":
    teacher.screen()
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
teacher.file("market.xlsx")
found = teacher.refused("put away"), teacher.market().buyers, teacher.totals()[1]
print(json.dumps(found))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it fills the disk with a POSIX limit")
@pytest.mark.parametrize("was_running", [True, False])
def test_results_can_be_downloaded_when_nothing_can_be_written(server, teacher, was_running):
    teacher.do("goods", text="Tea, Cake")
    ada = server.student(teacher, "Ada")
    ada.value(1, 2)
    ada.do("answer", question=teacher.ask(), answer={"text": "1000"})
    server.store._anchor.close()
    command = [sys.executable, "-B", "-c", ON_A_FULL_DISK, server.folder, str(was_running)]
    refusal, buyers, total = json.loads(subprocess.check_output(command, cwd=ROOT))
    assert "cannot use its file" in refusal
    assert (buyers, total) == (["Ada"], ["Ada", 1, 0, 0, 0])


def test_an_outside_reader_holds_nobody_up(server, teacher, monkeypatch):
    """With this patience, whoever waited for the reader would wait until it has gone."""
    monkeypatch.setattr(store, "_PATIENCE", 3600)
    ada, other = server.student(teacher, "Ada"), server.teacher("other")
    server.student(other, "Adalberta")

    def go_on():
        other.do("end")
        server.teacher("third")
        ada.do("answer", question=teacher.ask(), answer={"text": "2"})
        Store(server.folder, lambda: server.now).sweep()  # another process starts
        return teacher.question()["count"]["answers"]

    with ThreadPoolExecutor(1) as pool, closing(sqlite3.connect(server.store.path)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM students").fetchall()
        assert pool.submit(go_on).result(timeout=60) == 1
    server.store.sweep()
    assert b"Adalberta" not in b"".join(path.read_bytes() for path in server.folder.iterdir())


def test_a_class_can_start_after_the_file_was_deleted(server, teacher):
    server.student(teacher, "Ada")
    server.store.path.unlink()
    assert teacher.screen()["screen"] == "entrance"
    again = server.teacher()
    server.student(again, "Ben")
    server.restart()
    assert list(again.roster()) == ["Ben"]


def test_an_answer_is_not_confirmed_while_the_file_cannot_be_used(server, teacher):
    ada = server.student(teacher, "Ada")
    action = {"do": "answer", "code": teacher.code, "question": teacher.ask()}
    action["answer"] = {"text": "2"}
    sound, server.store = server.store, Store(server.folder.parent)
    server.store.path.write_bytes(b"damaged" * 100)
    reply = ada.send(action)
    assert reply["outcomes"] == []
    assert "FISHER_MARKET_DATA" in reply["trouble"]
    server.store = sound
    assert len(ada.send(action)["outcomes"]) == 1
