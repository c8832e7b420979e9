"""What the Lessons page is sent: the list, a lesson, and answers to what a student does in it."""

import base64
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from fisher_core.answers import runs
from fisher_core.answers.lessons.detour import detour
from fisher_core.answers.lessons.document import Json, Prepared, document_of
from fisher_core.answers.lessons.labels import LABELS
from fisher_core.answers.lessons.sources import (
    KEPT_AS,
    MINE,
    OPENED,
    SHIPPED,
    Source,
    in_browser,
    in_folder,
    lesson_of,
    my_lecture,
    served,
)
from fisher_core.answers.practice import in_a_lesson
from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.teaching.lessons.course import GLOSSARY, INTRODUCTION, Entry, text_in
from fisher_core.teaching.lessons.outline import Outline, outline_of
from fisher_core.teaching.lessons.prose import blocks_of, html_of, literal
from fisher_core.teaching.recording import Progress

EXPORTS = {"pdf": "application/pdf", "html": "text/html"}


def show_lessons(visit: Visit) -> None:
    """The ask's "lessons" may name the documents that the browser holds, and what it waits for."""
    course, name = served(visit.setup.lessons), visit.get("lesson")
    data: Json = {"labels": LABELS, "course": _listing(visit, course), "lesson": name}
    if name in course or name in KEPT_AS:
        data |= _lesson(visit, name, course)
    elif name:
        data["notice"] = f"There is no lesson {quote(name)}. These are all the lessons."
    visit.show("lessons", "", **data)


def _listing(visit: Visit, course: Mapping[str, Entry]) -> Json:
    def listed(entry: Entry) -> Json:
        return {"name": entry.name, "title": entry.title, "questions": entry.questions}

    built_in = not visit.setup.lessons
    beside = {GLOSSARY, SHIPPED} if built_in else {GLOSSARY}
    lectures = [{"name": SHIPPED, "title": course[SHIPPED].title}] if built_in else []
    if (mine := my_lecture(visit.kept)).items:
        lectures.append({"name": MINE, "title": mine.title})
    if KEPT_AS[OPENED] in visit.kept:
        lectures.append({"name": OPENED, "title": _opened_title(visit)})
    return {
        "introduction": html_of(blocks_of(text_in(INTRODUCTION) if built_in else "# Lessons")),
        "lessons": [listed(entry) for entry in course.values() if entry.name not in beside],
        "glossary": listed(course[GLOSSARY]),
        "lectures": lectures,
    }


def _opened_title(visit: Visit) -> str:
    try:
        return in_browser(OPENED, visit.kept).file_name
    except MarketError:
        return LABELS["file"]


def _lesson(visit: Visit, name: str, course: Mapping[str, Entry]) -> Json:
    wants: Mapping[str, Any] = visit.ask.get("lessons") or {}
    data: Json = {"exports": list(EXPORTS) if visit.setup.export_lesson else []}
    try:
        source = (
            in_folder(name, course[name].path) if name in course else in_browser(name, visit.kept)
        )
        data |= _file(visit, source)
        key = f"{source.key} {visit.fractions}"
        ready = visit.work(("lesson", key), partial(document_of, source, visit.fractions))
        if ready is None:
            return data
        data |= {"source": source.key, "name": key, "tasks": _tasks(visit, ready)}
        if key not in wants.get("have", []):
            data["document"] = ready.document | {"glossary": _glossary(visit, course[GLOSSARY])}
        return data | _wanted(visit, wants, source, ready)
    except MarketError as error:
        return data | {"problem": str(error)}


def _file(visit: Visit, source: Source) -> Json:
    """The text to download, and what the teacher can do with it."""
    data: Json = {"file": {"name": source.file_name, "text": source.text}}
    mine = my_lecture(visit.kept)
    if source.name == MINE:
        items = [item._asdict() | {"about": item.about} for item in mine.items]
        kept = {"keep": KEPT_AS[MINE], "read": visit.kept.get(KEPT_AS[MINE], "")}
        data["outline"] = {"title": mine.title, "items": items, **kept}
    elif source.name == OPENED:
        opened = outline_of(source.text)
        joined: Outline = mine.plus(opened.items) if mine.items and mine != opened else opened
        data["adopt"] = {"keep": KEPT_AS[MINE], "text": joined.text, "lesson": MINE}
    return data


def _glossary(visit: Visit, entry: Entry) -> str:
    def written(progress: Progress) -> str:
        parts = lesson_of(source, visit.fractions, progress).parts
        return html_of(blocks_of("".join(part for part in parts if isinstance(part, str))))

    try:
        source = in_folder(GLOSSARY, entry.path)
        return visit.work(("glossary", source.key, visit.fractions), written) or ""
    except MarketError as error:
        return html_of(blocks_of(literal(str(error))))


def _tasks(visit: Visit, ready: Prepared) -> Json:
    """The predictions in which the student has made a move, by their keys."""
    return {
        ask.key: in_a_lesson(name, ask.exhibit.question, moves, False)[0].as_json()
        for name, ask in ready.asks.items()
        if (moves := visit.moves(name)) and ask.exhibit.question
    }


def _wanted(visit: Visit, wants: Mapping[str, Any], source: Source, ready: Prepared) -> Json:
    data: Json = {}
    if (inside := wants.get("inside")) and inside["run"] in ready.recordings:
        run, step = inside["run"], inside["step"]
        flows = visit.work(
            ("inside", run, step), lambda _: runs.inside(ready.recordings[run], step)
        )
        data["inside"] = inside | {"flows": flows}
    if (edit := wants.get("detour")) and (recording := ready.recordings.get(edit["run"])):
        data["detour"] = detour(visit, edit, recording)
    if (export := wants.get("export")) and visit.setup.export_lesson:
        data["export"] = _exported(visit, source, export, visit.setup.export_lesson)
    return data


def _exported(
    visit: Visit, source: Source, export: Mapping[str, str], render: Callable[..., bytes]
) -> Json:
    kind = export["kind"]
    made = visit.work(
        ("lesson export", source.key, kind, visit.fractions),
        partial(render, source, kind, visit.fractions),
    )
    return {
        "id": export["id"],
        "name": f"{source.file_name.rpartition('.')[0]}.{kind}",
        "type": EXPORTS.get(kind),
        "base64": made and base64.b64encode(made).decode(),
    }
