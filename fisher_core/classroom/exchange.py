"""A browser's request and its reply. No request relies on one before it, so any server can answer.

A request holds the browser's key and the actions that no reply has confirmed yet.
"""

import base64
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from fisher_core.classroom import screens
from fisher_core.classroom.address import read_address
from fisher_core.classroom.codes import Brake, read_code
from fisher_core.classroom.downloads import download
from fisher_core.classroom.questions import fingerprint
from fisher_core.classroom.records import Stage
from fisher_core.classroom.screens import Screen
from fisher_core.classroom.store import Store, StoreError
from fisher_core.classroom.student import Student
from fisher_core.classroom.teacher import Teacher
from fisher_core.errors import MarketError
from fisher_core.market import Market
from fisher_core.teaching.practice.questions import Answer, predictions_at
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import plain

MOST_ACTIONS = 20
"""In one request. The rest are not confirmed, so they come again."""

Action = Mapping[str, Any]


class Request(TypedDict, total=False):
    serial: int
    key: str
    join: str  # the code in a student's address
    step: int  # on the projector
    actions: list[Action]  # each has an "id", and a verb under "do"


class Outcome(TypedDict, total=False):
    id: str
    error: str
    result: Any


class Reply(TypedDict):
    serial: int
    outcomes: list[Outcome]
    screen: Screen | None
    trouble: str  # why there is no screen; the browser will try again


class Host(NamedTuple):
    """What the server knows without being told."""

    store: Store
    brake: Brake
    client: str  # the browser's network address
    url: str  # of the page
    addresses: Callable[[], Sequence[str]]  # of the app, for the room
    link_to: Callable[[Market], object]  # what a browser needs to open a market
    recording: Recording | None = None  # in the player, if the page has one


def reply_to(request: Request, host: Host) -> Reply:
    reply = Reply(serial=request.get("serial", 0), outcomes=[], screen=None, trouble="")
    try:
        key = str(request.get("key"))
        teacher = Teacher(host.store, key)
        student = Student(host.store, host.brake, key, host.client)
        for action in request.get("actions", [])[:MOST_ACTIONS]:
            outcome = Outcome(id=action.get("id", ""))
            try:
                outcome["result"] = _act(action, teacher, student, host)
            except MarketError as error:
                # An answer waits until the file can be used. Whoever presses a button is told.
                if isinstance(error, StoreError) and action["do"] in ("value", "answer"):
                    raise
                outcome["error"] = plain(str(error))
            reply["outcomes"].append(outcome)
        reply["screen"] = _screen(request, teacher, student, host)
    except MarketError as error:
        reply["trouble"] = str(error)
    return reply


def _act(action: Action, teacher: Teacher, student: Student, host: Host) -> object:
    if any(isinstance(value, int) and not 0 <= value < 2**63 for value in action.values()):
        action = {}  # SQLite holds no such number
    match action:
        case {"do": "join", "code": str(code), "nickname": str(nickname)}:
            return student.join(code, nickname)
        case {"do": "value", "code": str(code), "goods": list(goods), "utilities": list(worth)}:
            student.value(code, goods, worth)
        case {"do": "answer", "code": str(code), "question": int(number), "answer": dict(answer)}:
            student.answer(code, number, _read_answer(answer))
        case {"do": "start"}:
            teacher.start()
        case {"do": "come back"}:
            teacher.come_back()
        case {"do": "end"}:
            teacher.end()
        case {"do": "address", "text": str(text)}:
            teacher.choose_address(text.strip() and read_address(text, host.url))
        case {"do": "remove", "student": int(member)}:
            teacher.remove(member)
        case {"do": "readmit", "student": int(member)}:
            teacher.readmit(member)
        case {"do": "goods", "text": str(text)}:
            teacher.name_goods(text.translate(dict.fromkeys(map(ord, ";，、"), ",")).split(","))
        case {"do": "market"}:
            return host.link_to(teacher.make_market())
        case {"do": "hand out"} if host.recording:
            teacher.hand_out(host.recording)
        case {"do": "ask", "step": int(step), "kind": str(kind)} if host.recording:
            teacher.ask(host.recording, step, kind)
        case {"do": "show", "question": int(number), "stage": 1 | 2 as stage}:
            teacher.show(number, Stage(stage))
        case {"do": "put away"}:
            teacher.put_away()
        case {"do": "download", "file": str(file)}:
            name, content = download(teacher, file)
            return {"name": name, "content": base64.b64encode(content).decode()}
        case _:
            raise MarketError("The server cannot read that. Reload the page.")
    return None


def _read_answer(answer: Mapping[str, Any]) -> Answer:
    match {"choice": None, "text": "", "goods": [], "buyers": [], **answer}:
        case {
            "choice": int() | None as choice,
            "text": str(text),
            "goods": list(goods),
            "buyers": list(buyers),
        } if all(isinstance(k, int) for k in goods + buyers):
            return Answer(choice, text, frozenset(goods), frozenset(buyers))
    raise MarketError("The server cannot read that answer. Reload the page.")


def _screen(request: Request, teacher: Teacher, student: Student, host: Host) -> Screen:
    if recording := host.recording:
        return _room(teacher, recording, request.get("step", 0), host)
    if code := read_code(request.get("join", "")):
        try:
            seen = student.phone(code)
        except StoreError:
            raise
        except MarketError as error:
            return screens.entrance(code, student.classes(), str(error))
        return screens.phone(seen) if seen else screens.entrance(code, [])
    if desk := teacher.desk():
        return screens.teachers_page(desk, host.addresses())
    return screens.entrance("", student.classes())


def _room(teacher: Teacher, recording: Recording, step: int, host: Host) -> Screen:
    if not (poll := teacher.poll()):
        return {"screen": "none"}
    market, asked = fingerprint(recording.market), poll.question
    kinds = [question.kind for question in predictions_at(recording, step)]
    screen = screens.projector(poll, host.addresses(), kinds, market == poll.held.market)
    on_show = asked and (asked.market, asked.algorithm) == (market, recording.algorithm)
    return screen | {"step": step, "sameRun": bool(on_show)}
