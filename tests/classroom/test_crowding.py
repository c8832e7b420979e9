"""One visitor with many keys, behind the room's own address, cannot shut out a real class."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from fisher_core.classroom import limits
from tests.classroom.conftest import Server


def test_a_flood_of_classes_deletes_only_its_own(server, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CLASSES", 8)
    finished = server.teacher("yesterday's")
    finished.stay(3000)
    server.now += 3600
    for k in range(20):
        flood = server.teacher(f"flood {k}")
        flood.stay()
        server.student(flood, "Fake")
        server.now += 60
    real = server.teacher("real")
    for k in range(20):
        assert server.teacher(f"more {k}").waits == 1
        if k == 2:
            real.stay(0)
    assert real.screen()["code"] == real.code
    assert finished.screen()["code"] == finished.code
    with server.store.reading() as db:
        assert db.execute("SELECT count(*) FROM classes").fetchone()[0] == 8


def test_a_class_that_is_being_watched_is_never_deleted_for_another(server, teacher, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CLASSES", 2)
    teacher.stay()
    server.teacher("second")
    assert "already holds 2 classes" in server.browser("third").refused("start")


@pytest.fixture
def ten_seats(monkeypatch):
    assert limits.MOST_STUDENTS >= 400
    monkeypatch.setattr(limits, "MOST_STUDENTS", 10)


def test_seats_that_no_page_holds_go_to_those_who_come(server, teacher, ten_seats):
    for k in range(10):
        assert server.student(teacher, f"Fake {k}").waits == 0
    for k in range(7):
        real = server.student(teacher, f"Real {k}")
        assert server.student(teacher, f"More {k}").waits == 1
        real.stay()
    assert [name for name in teacher.roster() if "Real" in name] == [f"Real {k}" for k in range(7)]
    assert len(teacher.roster()) == 10


def test_a_class_whose_students_are_all_there_is_full(server, teacher, ten_seats):
    for k in range(10):
        server.student(teacher, f"S{k}").stay()
    late, first = server.browser("late", teacher.code), teacher.roster()["S0"]
    assert late.refused("join", nickname="Late") == "This class is full: it holds 10 students."
    teacher.do("remove", students=[first])
    late.do("join", nickname="Late")
    assert "Remove some first" in teacher.refused("readmit", students=[first])
    assert len(teacher.roster()) == 10


def test_two_servers_fill_one_class_to_its_limit_and_no_further(server, teacher, ten_seats):
    servers = [server, Server(server.folder)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda k: servers[k % 2].student(teacher, f"S{k}"), range(30)))
    assert len(teacher.roster()) == 10


def test_the_teacher_closes_the_door_and_removes_many_at_once(server, teacher):
    ada = server.student(teacher, "Ada")
    ada.stay()
    for k in range(30):
        server.student(teacher, f"Fake {k}")
    teacher.do("door", closed=True)
    newcomer = server.browser("newcomer", teacher.code)
    assert "closed the door" in newcomer.refused("join", nickname="New")
    assert "closed the door" in newcomer.refused("claim", nickname="Ada")
    ada.do("join", nickname="Ada")
    teacher.do("remove", students=[id for id, _, _, away in teacher.screen()["roster"] if away])
    teacher.do("door", closed=False)
    newcomer.do("join", nickname="New")
    assert list(teacher.roster()) == ["Ada", "New"]


def test_wrong_codes_slow_an_address_down_and_lock_only_the_guesser_out(server, teacher):
    ada = server.student(teacher, "Ada")
    for k in range(10):
        guesser = server.browser(f"guesser {k}")
        for guess in range(10):
            assert "no class" in guesser.refused("join", code=f"A{k}{guess}", nickname="G")
        assert "10 wrong codes" in guesser.refused("join", code=teacher.code, nickname="G")
    assert server.student(teacher, "New").waits == 1
    assert (ada.screen()["screen"], ada.waits) == ("phone", 0)
    hasty = server.browser("hasty")
    hasty.send(*[{"do": "join", "code": f"B{k}", "nickname": "G"} for k in range(5)])
    assert hasty.waits == 5
    server.now += 61
    assert server.student(teacher, "Later").waits == 0
