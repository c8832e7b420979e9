"""What the open pages have yet to hear. It is read from the store, whichever process wrote it."""

import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from fisher_core.classroom import screens
from fisher_core.classroom.exchange import Reply, Request
from fisher_core.classroom.phones import Phones, Screen
from fisher_core.classroom.records import Class, find_class
from fisher_core.classroom.store import Store, hashed


@dataclass(eq=False)
class Listener:
    request: Request
    heard: object = None  # how far its class had come when it was last sent a screen

    def __post_init__(self) -> None:
        self.token, self.is_student = hashed(self.request.key), self.request.view == "phone"


def news_for(
    store: Store, listeners: Collection[Listener], addresses: Callable[[str], Sequence[str]]
) -> dict[Listener, Reply]:
    """A reply for each who has something to hear. It has no screen for one who is in no class."""
    now, news = time.time(), {}
    with store.reading() as db:
        query = "SELECT code, teacher, news, changes FROM classes WHERE used > ?"
        rows = db.execute(query, [store.cutoff]).fetchall()
        of_students = {code: (code, count) for code, _, count, _ in rows}
        of_teachers = {teacher: (code, count) for code, teacher, _, count in rows}

        @cache
        def room(code: str) -> tuple[Class, Phones]:
            held = find_class(db, "code", code, 0)
            assert held
            return held, Phones(db, held)

        def screen(listener: Listener, code: str) -> Screen | None:
            (held, phones), request = room(code), listener.request
            if listener.is_student:
                return phones.screen(listener.token)
            if request.view == "room":
                return screens.projector(db, held, addresses(request.url))
            return screens.teachers_page(db, held, addresses(request.url), store.clock())

        heard = {
            one: of_students.get(one.request.join) if one.is_student else of_teachers.get(one.token)
            for one in listeners
        }
        for listener, latest in heard.items():
            if latest is None or latest != listener.heard:
                seen = None
                with suppress(Exception):  # only this page is cut off. It asks, and that is logged
                    seen = screen(listener, latest[0]) if latest else None
                news[listener] = Reply(outcomes=[], screen=seen, time=now, trouble="")
    for listener in news:
        listener.heard = heard[listener]
    return news


def note_present(store: Store, listeners: Collection[Listener], seconds: float) -> None:
    """These pages are open, and have been for so long since the last note. That is no use."""
    now = store.clock()
    students = [(now, one.token, one.request.join) for one in listeners if one.is_student]
    teachers = {(now, seconds, one.token) for one in listeners if not one.is_student}
    with store.writing() as db:
        db.executemany("UPDATE students SET seen = ? WHERE token = ? AND code = ?", students)
        db.executemany(
            "UPDATE classes SET changes = changes + 1 WHERE code = ?",
            {(code,) for _, _, code in students},
        )
        db.executemany(
            "UPDATE classes SET seen = ?, watched = watched + ?, changes = changes + 1 "
            "WHERE teacher = ?",
            teachers,
        )
