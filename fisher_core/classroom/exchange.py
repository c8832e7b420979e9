"""A browser's request and its reply. No request relies on one before it, so any server can answer.

A request holds the browser's key and the actions that no reply has confirmed yet.
"""

import base64
import logging
import time
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypedDict

from fisher_core.answers.address import MARKET_KEYS, OF_ONE_RUN
from fisher_core.answers.place import source_of
from fisher_core.answers.runs import recording_at
from fisher_core.classroom import asking, screens, trading
from fisher_core.classroom.address import read_address
from fisher_core.classroom.codes import Brake, read_code
from fisher_core.classroom.downloads import download
from fisher_core.classroom.labels import LABELS
from fisher_core.classroom.limits import MOST_GOODS
from fisher_core.classroom.phones import Phones, Screen
from fisher_core.classroom.posing import UNREADABLE, fingerprint, place_of, pose
from fisher_core.classroom.records import Stage
from fisher_core.classroom.store import Store, StoreError
from fisher_core.classroom.student import NoClass, Student, Taken
from fisher_core.classroom.teacher import Teacher
from fisher_core.classroom.turns import MustWait, Turn
from fisher_core.errors import MarketError
from fisher_core.market import Market
from fisher_core.teaching.practice.questions import Answer
from fisher_core.teaching.recording import no_progress
from fisher_core.teaching.words import plain

MOST_ACTIONS = 20
"""In one request. The rest are not confirmed, so they come again."""

_PATIENT = ("value", "answer", "follow")
"""These wait until the file of classes can be used. Whoever presses a button is told at once."""

Action = Mapping[str, Any]
View = Literal["phone", "page", "room"]
"""A student's page, the teacher's page, or the panel beside the player."""


class Request(NamedTuple):
    key: str
    view: View
    url: str  # of the Class page
    join: str  # the code in a student's address
    actions: Sequence[Action]  # each has an "id", and a verb under "do"


class Outcome(TypedDict, total=False):
    id: str
    result: Any
    error: str
    taken: bool  # the error is that a nickname is


class Reply(TypedDict):
    outcomes: list[Outcome]
    screen: Screen | None
    time: float  # just before the screen was read, to tell the newer of two
    trouble: str  # why there is no screen; the browser will try again


class Host(NamedTuple):
    """What the server knows without being told."""

    store: Store
    brake: Brake
    client: str  # the browser's network address
    addresses: Callable[[str], Sequence[str]]  # of the app for the room, given that of the page
    turns: Collection[Turn] = ()  # that this request has waited for


def read_request(sent: object) -> Request:
    match sent:
        case {
            "key": str(key),
            "view": "phone" | "page" | "room" as view,
            "url": str(url),
            "join": str(join),
            "actions": list(actions),
        } if len(url) < 500 and all(isinstance(action, dict) for action in actions):
            return Request(key, view, url, read_code(join), actions[:MOST_ACTIONS])
    raise MarketError(UNREADABLE)


def reply_to(request: Request, host: Host) -> Reply:
    """It raises `MustWait` if the request is to be made again after a turn."""
    reply = Reply(outcomes=[], screen=None, time=0, trouble="")
    try:
        teacher = Teacher(host.store, request.key)
        student = Student(host.store, host.brake, request.key, host.client, host.turns)
        for action in request.actions:
            outcome = Outcome(id=str(action.get("id")))
            try:
                if not _can_be_stored(action.values()):
                    raise MarketError(UNREADABLE)
                if "code" in action:
                    outcome["result"] = _as_student(action, student)
                else:
                    outcome["result"] = _as_teacher(action, teacher, request.url, host.turns)
            except MarketError as error:
                if isinstance(error, StoreError) and action.get("do") in _PATIENT:
                    raise
                outcome["error"], outcome["taken"] = plain(str(error)), isinstance(error, Taken)
            except MustWait:
                raise
            except Exception:  # left unconfirmed, it would come again for ever, ahead of the rest
                logging.getLogger(__name__).exception("An action of a class failed")
                outcome["error"] = "The server failed at that. Its log says why."
            reply["outcomes"].append(outcome)
        reply["time"] = time.time()
        reply["screen"] = _screen(request, teacher, student, host)
    except MarketError as error:
        reply["trouble"] = str(error)
    return reply


def _as_student(action: Action, student: Student) -> object:
    match action:
        case {"do": "join", "code": str(code), "nickname": str(nickname)}:
            return student.join(code, nickname)
        case {"do": "claim", "code": str(code), "nickname": str(nickname)}:
            return student.claim(code, nickname)
        case {"do": "withdraw", "code": str(code)}:
            student.withdraw(code)
        case {"do": "value", "code": str(code), "goods": list(goods), "utilities": list(worth)} if (
            _all(str, goods) and len(goods) == len(worth) <= MOST_GOODS
        ):
            student.value(code, goods, worth)
        case {"do": "answer", "code": str(code), "question": int(number), "answer": dict(answer)}:
            student.answer(code, number, _read_answer(answer))
        case _:
            raise MarketError(UNREADABLE)
    return None


def _as_teacher(action: Action, teacher: Teacher, url: str, turns: Collection[Turn]) -> object:
    match action:
        case {"do": "start"}:
            teacher.start(turns)
        case {"do": "come back"}:
            teacher.come_back()
        case {"do": "end" | "withdraw" as verb}:
            teacher.end(if_empty=verb == "withdraw")
        case {"do": "address", "text": str(text)}:
            teacher.choose_address(text.strip() and read_address(text, url))
        case {"do": "door", "closed": bool(closed)}:
            teacher.set_door(closed)
        case {"do": "remove" | "readmit" as verb, "students": list(ids)} if _all(int, ids):
            teacher.set_removed(ids, verb == "remove")
        case {"do": "agree", "claim": int(claim)}:
            teacher.agree(claim)
        case {"do": "refuse", "claims": list(ids)} if _all(int, ids):
            teacher.refuse(ids)
        case {"do": "goods", "text": str(text)}:
            commas = text.translate(dict.fromkeys(map(ord, ";，、"), ","))
            trading.name_goods(teacher, commas.split(","))
        case {"do": "market"}:
            return _order_to_open(trading.make_market(teacher))
        case {"do": "follow", "run": dict(run), "step": int() | None as step}:
            return _follow(teacher, run, step)
        case {"do": "ask", "question": dict(question)}:
            teacher.check()
            return asking.ask(teacher, pose(question))
        case {"do": "show", "question": int(number), "stage": 1 | 2 as stage}:
            asking.show(teacher, number, Stage(stage))
        case {"do": "vote again", "question": int(number)}:
            return asking.vote_again(teacher, number)
        case {"do": "put away"}:
            asking.put_away(teacher)
        case {"do": "download", "file": str(file)}:
            name, content = download(teacher, file)
            return {"name": name, "content": base64.b64encode(content).decode()}
        case _:
            raise MarketError(UNREADABLE)
    return None


def _follow(teacher: Teacher, run: Mapping[str, Any], step: int | None) -> object:
    """The projector shows this step of a run, or with None, a market that has no run."""
    teacher.check()
    place = place_of(run)
    name = f"{fingerprint(place.market)} {place.algorithm}"
    if step is None:
        trading.follow(teacher, place.market, None, 0)
        return {"run": name, "offers": [], "sold": False}
    recording = recording_at(place, no_progress)
    step = min(step, len(recording.events) - 1)
    asking.pass_to(teacher, recording, step)
    sold = trading.follow(teacher, place.market, recording, step)
    return {"run": name, "offers": asking.offers(recording, step), "sold": sold}


def _order_to_open(market: Market) -> object:
    """For the desk to carry out. Basic needs no ε, and is usually the shortest through ties."""
    source = source_of(market)
    changes = {**dict.fromkeys((*MARKET_KEYS, *OF_ONE_RUN)), **source.query, "algorithm": "basic"}
    return {"page": "", "changes": changes, "large": source.sheet, "note": LABELS["opened"]}


def _all(kind: type, values: Sequence[Any]) -> bool:
    return all(type(one) is kind for one in values) and _can_be_stored(values)


def _can_be_stored(values: Iterable[object]) -> bool:
    return all(0 <= one < 2**63 for one in values if isinstance(one, int))


def _read_answer(answer: Mapping[str, Any]) -> Answer:
    match {"choice": None, "text": "", "goods": [], "buyers": [], **answer}:
        case {
            "choice": int() | None as choice,
            "text": str(text),
            "goods": list(goods),
            "buyers": list(buyers),
        } if _all(int, goods + buyers):
            return Answer(choice, text, frozenset(goods), frozenset(buyers))
    raise MarketError("The server cannot read that answer. Reload the page.")


def _screen(request: Request, teacher: Teacher, student: Student, host: Host) -> Screen:
    with host.store.reading() as db:
        own = teacher.find(db)
        if own and request.view == "page":
            return screens.teachers_page(db, own, host.addresses(request.url), host.store.clock())
        if own and request.view == "room":
            return screens.projector(db, own, host.addresses(request.url))
        if not request.join:
            return screens.entrance("", student.classes(db), own)
        try:
            held, _ = student.find(db, request.join)
        except MarketError as error:
            entrance = screens.entrance(request.join, student.classes(db), own, str(error))
            return entrance | {"gone": isinstance(error, NoClass)}
        return Phones(db, held).screen(student.token) or screens.entrance(held.code, [], None)
