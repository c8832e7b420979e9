"""Starting, joining and ending a class, and who may do what."""

import json

import pytest
import segno

DAY = 24 * 60 * 60


def on_disk(server):
    return b"".join(path.read_bytes() for path in server.folder.iterdir())


def roster(teacher):
    return list(teacher.roster())


def test_without_a_class_nothing_is_written(server):
    visitor = server.browser("visitor")
    assert "no class BCDFGH" in visitor.refused("join", code="bcd fgh", nickname="Ada")
    visitor.do("end")
    visitor.do("come back")
    server.store.sweep()
    assert server.browser("late", "BCDFGH").screen()["gone"]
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
    member = teacher.roster()["Ada"]
    question = teacher.ask()
    ada.do("answer", question=question, answer={"text": "2"})
    server.browser("other", teacher.code).do("claim", nickname="Ada")
    ((claim, _),) = teacher.screen()["claims"]
    before = teacher.screen(), ada.screen()
    for other in ada, rival:
        other.attempt("remove", students=[member])
        other.attempt("show", question=question, stage=2)
        other.attempt("goods", text="Tea, Cake")
        other.attempt("put away")
        other.attempt("vote again", question=question)
        other.attempt("agree", claim=claim)
        other.attempt("refuse", claims=[claim])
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
    member = teacher.roster()["Ada"]
    teacher.do("remove", students=[member])
    ada.do("join", nickname="Ada again")
    assert "removed" in ada.screen()["status"]
    assert "not in this class" in ada.refused("value", goods=["Tea", "Cake"], utilities=[1, 1])
    assert teacher.screen()["count"]["text"] == "0 of 0 have answered"
    teacher.do("readmit", students=[member])
    assert teacher.screen()["count"]["text"] == "1 of 1 has answered"


@pytest.mark.parametrize("removed", [False, True])
def test_a_student_continues_on_another_device_once_the_teacher_agrees(server, teacher, removed):
    teacher.do("goods", text="Tea, Cake")
    phone, laptop = server.student(teacher, "Ada"), server.browser("laptop", teacher.code)
    phone.value(1, 2)
    question = teacher.ask()
    phone.do("answer", question=question, answer={"text": "2"})
    before = phone.screen()
    if removed:
        teacher.do("remove", students=list(teacher.roster().values()))
    assert laptop.attempt("join", nickname="ada")["taken"]
    laptop.do("claim", nickname="ada")
    assert "not in this class" in laptop.refused("answer", question=question, answer={"text": "3"})
    ((claim, text),) = teacher.screen()["claims"]
    assert text == f"Ada asks to continue on the device that shows {laptop.screen()['number']}."
    for _ in range(2):
        teacher.do("agree", claim=claim)
    assert laptop.screen() == before
    assert phone.screen()["screen"] == "entrance"
    laptop.do("answer", question=question, answer={"text": "3"})
    assert teacher.answers("Nickname", "Answer") == [("Ada", "3")]


def test_a_student_who_joined_twice_becomes_one_again(server, teacher):
    question = teacher.ask()
    first, second = server.student(teacher, "Ada"), server.student(teacher, "Ada 2")
    for device in first, second:
        device.do("answer", question=question, answer={"text": "2"})
    assert second.attempt("join", nickname="Ada")["taken"]
    second.do("claim", nickname="Ada")
    teacher.do("agree", claim=teacher.screen()["claims"][0][0])
    assert roster(teacher) == ["Ada"]
    assert second.screen()["who"].startswith("Ada ·")
    assert teacher.question()["count"]["text"] == "1 of 1 has answered"


def test_claims_are_few_have_numbers_of_their_own_and_can_be_refused(server, teacher):
    ada = server.student(teacher, "Ada")
    others = [server.browser(f"{k}", teacher.code) for k in range(5)]
    for other in others:
        other.do("claim", nickname="Ada")
    assert len({other.screen()["number"] for other in others[2:]}) == 3
    others[4].do("withdraw", code=teacher.code)
    claims = [claim for claim, _ in teacher.screen()["claims"]]
    assert len(claims) == 2
    teacher.do("refuse", claims=claims)
    assert {other.screen()["screen"] for other in others} == {"entrance"}
    assert ada.screen()["screen"] == "phone"


def test_whoever_starts_a_class_by_mistake_can_go_back_and_join(server, teacher):
    student = server.teacher("student")
    student.view, student.join = "phone", teacher.code
    assert student.screen()["screen"] == "entrance"
    student.do("withdraw")
    student.do("join", nickname="Ada")
    assert student.send(view="page")["screen"]["screen"] != "teacher"
    assert "has joined" in teacher.refused("withdraw")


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


@pytest.mark.parametrize(
    "action",
    [
        {"do": "fly"},
        {"do": "remove", "students": [10**30]},
        {"do": "agree", "claim": 10**30},
        {"do": "value", "code": "B", "goods": [1], "utilities": [1]},
        {"do": "follow", "run": {"sheet": {"title": "", "cells": [[]]}}, "step": 0},
        {"do": "ask", "question": {"prompt": "", "options": [1, 2]}},
        {"do": "show", "question": 1, "stage": 7},
        {"do": "download", "file": "classes-1.sqlite"},
        {"do": "answer", "code": "B", "question": 1, "answer": {"goods": [[0]]}},
    ],
)
def test_an_action_that_no_page_sends_is_refused(teacher, action):
    assert teacher.send(action)["outcomes"][0]["error"]
