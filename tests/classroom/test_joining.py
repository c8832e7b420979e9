"""Starting, joining and ending a class, who may do what, and the limits."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import segno

from fisher_core.classroom import limits
from fisher_core.classroom.store import Store
from tests.classroom.conftest import Server

DAY = 24 * 60 * 60


def on_disk(server):
    return b"".join(path.read_bytes() for path in server.folder.iterdir())


def roster(teacher):
    return [nickname for _, nickname, removed in teacher.screen()["roster"] if not removed]


def test_without_a_class_nothing_is_written_and_no_screen_polls(server):
    visitor = server.browser("visitor")
    assert "no class BCDFGH" in visitor.refused("join", code="bcd fgh", nickname="Ada")
    visitor.do("end")
    visitor.do("come back")
    server.store.sweep()
    assert "pause" not in visitor.screen()
    assert "pause" not in server.browser("late", "BCDFGH").screen()
    assert not server.folder.exists()


def test_the_invitation_has_the_code_and_neither_it_nor_the_file_has_a_key(server, teacher):
    student, screen = server.student(teacher, "Ada"), teacher.screen()
    link = f"http://192.0.2.7:8501/class?join={teacher.code}"
    assert screen["invitation"]["link"] == link
    assert screen["invitation"]["qr"] == segno.make_qr(link, error="m").png_data_uri(border=3)
    everything = json.dumps([screen, student.screen()]).encode() + on_disk(server)
    assert b"Ada" in on_disk(server)
    assert teacher.key.encode() not in everything
    assert student.key.encode() not in everything


def test_on_loopback_the_page_gives_a_command_and_the_teacher_may_give_an_address(server, teacher):
    server.addresses = []
    invitation = teacher.screen()["invitation"]
    assert not invitation["qr"]
    assert "0.0.0.0" in invitation["command"]
    assert "not an address" in teacher.refused("address", text="javascript:alert(1)")
    teacher.do("address", text="lectern.example")
    assert teacher.screen()["invitation"]["address"] == "lectern.example:8501/class"
    teacher.do("address", text="")
    assert teacher.screen()["invitation"] == invitation


def test_starting_or_joining_twice_counts_once(server, teacher):
    ada = server.student(teacher, "Ada")
    teacher.do("start")
    ada.do("join", nickname="Someone else")
    assert roster(teacher) == ["Ada"]
    ada.join = ""
    assert ada.screen()["returns"] == [[teacher.code, f"Return to {teacher.code} as Ada"]]


@pytest.mark.parametrize(
    ("nickname", "why"),
    [
        (" a\u200bDA ", "taken"),
        ("Ａｄａ", "taken"),
        ("  ", "blank"),
        ("\u3164", "blank"),
        ("x" * 25, "longer than 24"),
        ("x" * 100_000, "longer than 24"),
    ],
    ids=range(6),
)
def test_a_nickname_is_short_visible_and_unlike_the_others(server, teacher, nickname, why):
    server.student(teacher, "Ada")
    error = server.browser("other", teacher.code).refused("join", nickname=nickname)
    assert why in error
    assert len(error) < 200
    assert roster(teacher) == ["Ada"]


@pytest.mark.parametrize("nickname", ["a\x02b\x1fc\x03", "half \ud83d", "two\nlines", "\x00x"])
def test_a_nickname_holds_no_control_character(server, teacher, nickname):
    outcome = server.browser("odd", teacher.code).attempt("join", nickname=nickname)
    assert "error" in outcome or roster(teacher)[0].isprintable()


def test_neither_a_student_nor_another_teacher_can_steer_a_class(server, teacher):
    ada, rival = server.student(teacher, "Ada"), server.teacher("rival")
    ((member, _, _),) = teacher.screen()["roster"]
    question = teacher.ask()
    ada.do("answer", question=question, answer={"text": "2"})
    before = teacher.screen(), ada.screen()
    for other in ada, rival:
        other.attempt("remove", student=member)
        other.attempt("show", question=question, stage=2)
        other.attempt("goods", text="Tea, Cake")
        other.attempt("put away")
    assert "holds no class" in ada.refused("download", file="answers.csv")
    stranger = server.student(rival, "Ada")
    assert "not asked" in stranger.refused("answer", question=question, answer={"text": "2"})
    assert "not in this class" in stranger.refused(
        "answer", code=teacher.code, question=question, answer={"text": "2"}
    )
    ada.do("end")
    rival.do("end")
    assert (teacher.screen(), ada.screen()) == before


def test_a_removed_student_counts_nowhere_until_let_back_in(server, teacher):
    ada = server.student(teacher, "Ada")
    teacher.do("goods", text="Tea, Cake")
    ada.value(1, 2)
    ((member, _, _),) = teacher.screen()["roster"]
    teacher.do("remove", student=member)
    ada.do("join", nickname="Ada again")
    assert "removed" in ada.screen()["status"]
    assert "not in this class" in ada.refused("value", goods=["Tea", "Cake"], utilities=[1, 1])
    assert teacher.screen()["count"]["text"] == "0 of 0 have answered"
    teacher.do("readmit", student=member)
    assert teacher.screen()["count"]["text"] == "1 of 1 has answered"


def test_two_servers_fill_one_class_to_its_limit_and_no_further(server, teacher, monkeypatch):
    assert limits.MOST_STUDENTS >= 300
    monkeypatch.setattr("fisher_core.classroom.records.MOST_STUDENTS", 30)
    servers = [server, Server(server.folder)]

    def join(k):
        return servers[k % 2].browser(f"{k}", teacher.code).attempt("join", nickname=f"S{k}")

    with ThreadPoolExecutor(8) as pool:
        errors = [one["error"] for one in pool.map(join, range(36)) if "error" in one]
    assert errors == ["This class is full: it holds 30 students."] * 6
    assert len(roster(teacher)) == 30


def test_a_server_holds_a_limited_number_of_classes(server, teacher, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CLASSES", 1)
    assert "already holds 1 classes" in server.browser("second").refused("start")
    teacher.do("end")
    assert server.teacher("second").code


def test_guessing_codes_is_braked_but_locks_no_member_out(server, teacher):
    ada = server.student(teacher, "Ada")
    for k in range(10):
        guesser = server.browser(f"guesser {k}")
        for guess in range(10):
            assert "no class" in guesser.refused("join", code=f"A{k}{guess}", nickname="G")
        assert "10 wrong codes" in guesser.refused("join", code=teacher.code, nickname="G")
    newcomer = server.browser("newcomer", teacher.code)
    assert "your network" in newcomer.refused("join", nickname="New")
    assert ada.screen()["screen"] == "phone"
    server.now += 61
    newcomer.do("join", nickname="New")


@pytest.mark.parametrize("ended", [True, False])
def test_nothing_of_a_class_stays_once_it_is_ended_or_a_day_unused(server, teacher, ended):
    server.now += DAY - 1
    ada = server.student(teacher, "Adalberta")
    server.now += DAY - 1
    assert roster(teacher) == ["Adalberta"]  # looking is no use
    assert b"Adalberta" in on_disk(server)
    if ended:
        teacher.do("end")
    else:
        server.now += 1
        server.store.sweep()
    assert "has ended" in ada.screen()["problem"]
    assert teacher.screen()["screen"] == "entrance"
    assert b"Adalberta" not in on_disk(server)


def test_a_class_can_start_after_the_file_was_deleted(server, teacher):
    server.student(teacher, "Ada")
    server.store.path.unlink()
    assert teacher.screen()["screen"] == "entrance"
    again = server.teacher()
    server.student(again, "Ben")
    server.restart()
    assert roster(again) == ["Ben"]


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


@pytest.mark.parametrize(
    "action",
    [
        {"do": "fly"},
        {"do": "remove", "student": 10**30},
        {"do": "show", "question": 1, "stage": 7},
        {"do": "download", "file": "classes-1.sqlite"},
        {"do": "answer", "code": "B", "question": 1, "answer": {"goods": [[0]]}},
    ],
)
def test_an_action_that_no_page_sends_is_refused(teacher, action):
    assert teacher.send(action)["outcomes"][0]["error"]
