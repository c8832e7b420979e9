"""A lesson as the browser is sent it, to read or to present. It is the same for every student.

`browser/lessons/reading.js` shows its `parts` one under another, and `presenter.js` its `scenes`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fisher_core.answers import runs
from fisher_core.answers.lessons.charts import drawn, subject_of
from fisher_core.answers.lessons.sources import Source, lesson_of
from fisher_core.answers.place import key_of
from fisher_core.answers.practice import in_a_lesson
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.lessons.limits import Allowance
from fisher_core.teaching.lessons.parts import Ask, Chart, Choice, Exhibit, Lesson, Part, Stop
from fisher_core.teaching.lessons.prose import blocks_of, html_of, text_of
from fisher_core.teaching.lessons.scenes import Scene, scenes_of
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import plain
from fisher_core.views.drawing import as_svg
from fisher_core.views.payload import payload
from fisher_core.views.scene import build_scene, title_of

Json = dict[str, Any]

LONGEST_NAME = 70
"""Characters of a scene's name in the list of scenes."""


class Manner(NamedTuple):
    fractions: bool = False
    trusted: bool = True  # it is the server's own, so it may load images and has no limits
    alone: bool = False  # no Python will answer the page, so it needs every max-flow with it


class Hold(NamedTuple):
    """Until this question is answered, a player stops at this step."""

    key: str
    step: int
    hints: bool


@dataclass
class Prepared:
    """The document, and what it takes to answer a student who reads it."""

    document: Json = field(default_factory=dict)
    recordings: dict[str, Recording] = field(default_factory=dict)  # by the name of the whole run
    asks: dict[str, Ask] = field(default_factory=dict)  # by the name of their moves


def document_of(
    source: Source, fractions: bool, progress: Progress, alone: bool = False
) -> Prepared:
    lesson = lesson_of(source, fractions, progress)
    manner = Manner(fractions, trusted=source.folder is not None, alone=alone)
    writer = _Writer(lesson, manner, progress)
    parts = [writer.part(k) for k in range(len(lesson.parts))]
    scenes = [writer.scene(scene, parts) for scene in scenes_of(lesson, manner.trusted)]
    document = {"title": lesson.title, "parts": parts, "scenes": scenes, "runs": writer.runs}
    return Prepared(document, writer.recordings, writer.asks)


def holds_on(parts: Sequence[Part], place: int) -> list[Hold]:
    """The questions from this part on whose answers its player could show, the nearest first."""
    exhibit = exhibit_of(parts[place])
    if exhibit is None or exhibit.inner is not None:
        return []
    return sorted(_holds(parts[place:], exhibit), key=lambda hold: (hold.step, hold.hints))


def exhibit_of(part: Part) -> Exhibit | None:
    if isinstance(part, Ask | Choice):
        return part.exhibit
    return part if isinstance(part, Exhibit) else None


def _holds(parts: Sequence[Part], exhibit: Exhibit) -> Iterator[Hold]:
    first, last = parts[0], len(exhibit.recording.events) - 1
    shown = exhibit.question.about if exhibit.question else exhibit.stops[-1].step
    for part in parts:
        if not isinstance(part, Ask | Choice) or not (asked := part.exhibit):
            continue
        same_run = asked.recording is exhibit.recording and asked.inner is None
        if same_run and asked.step < last and (part is first or asked.step >= shown):
            needs_its_cut = part is not first and exhibit.view == "network"
            yield Hold(part.key, asked.step, isinstance(part, Choice) or needs_its_cut)


class _Writer:
    def __init__(self, lesson: Lesson, manner: Manner, progress: Progress) -> None:
        self._lesson, self._manner, self._progress = lesson, manner, progress
        self._allowance = Allowance(limited=not manner.trusted)
        self.runs: dict[str, Json] = {}
        self.recordings: dict[str, Recording] = {}
        self.asks: dict[str, Ask] = {}

    def part(self, place: int) -> Json:
        self._progress(place / len(self._lesson.parts), "Drawing the lesson")
        match part := self._lesson.parts[place]:
            case str():
                return {"kind": "text", "html": html_of(blocks_of(part, self._manner.trusted))}
            case Exhibit():
                return {"kind": "player", "player": self._player(part, place)}
            case Ask():
                return self._ask(part) | {"player": self._player(part.exhibit, place)}
            case Choice():
                player = part.exhibit and self._player(part.exhibit, place)
                return self._choice(part) | {"player": player}
            case Chart():
                return self._chart(part)
        return {"kind": "mark", "line": part.line}

    def scene(self, scene: Scene, parts: Sequence[Json]) -> Json:
        part = {} if scene.part is None else parts[scene.part]
        heading = text_of(scene.heading) if scene.heading else ""
        about = part.get("prompt") or " ".join(map(text_of, scene.text))
        about = plain(about or part.get("description") or "", self._manner.fractions)
        if part.get("kind") == "player":
            about = part["player"]["subject"]
        name = heading if scene.marked or not about else f"{heading}: {about}".removeprefix(": ")
        return {
            "heading": html_of(scene.heading.children) if scene.heading else "",
            "html": html_of(scene.text),
            "name": name if len(name) <= LONGEST_NAME else f"{name[:LONGEST_NAME].rstrip()}…",
            "opening": scene.is_opening,
            "start": scene.start,
            "part": scene.part,
            "beats": _beats(part),
        }

    def _player(self, exhibit: Exhibit, place: int) -> Json:
        recording, holds = exhibit.recording, holds_on(self._lesson.parts, place)
        whole = self._run(recording)
        for step in {stop.step for stop in exhibit.stops if stop.inner is not None}:
            self.runs[whole]["inside"][str(step)] = runs.inside(recording, step)
        return {
            "run": whole,
            "subject": title_of(build_scene(recording)),
            "view": exhibit.view,
            "stops": [stop._asdict() for stop in exhibit.stops],
            "holds": [
                {"until": hold.key, "step": hold.step, "run": self._run(recording, hold)}
                for hold in holds
            ],
        }

    def _run(self, recording: Recording, hold: Hold | None = None) -> str:
        """Its name among the document's runs."""
        whole = f"{key_of(recording.market)} {recording.algorithm}"
        name = f"{whole} {hold.step} {hold.hints}" if hold else whole
        if name not in self.runs:
            self._allowance.draw(hold.step + 1 if hold else len(recording.events))
            if hold:
                sent = runs.part(recording, hold.step, hold.hints, self._progress)
            else:
                sent = payload(build_scene(recording), self._progress, self._manner.alone)
                self.recordings[name] = recording
            self.runs[name] = {"payload": sent, "inside": {}}
        return name

    def _ask(self, ask: Ask) -> Json:
        recording, question = ask.exhibit.recording, ask.exhibit.question
        assert question is not None
        market, name = recording.market, f"{self._run(recording)} {question.step} {question.kind}"
        self.asks[name] = ask
        unanswered, solved = (in_a_lesson(name, question, [], done)[0] for done in (False, True))
        if self._manner.alone:
            actions = [action for action in unanswered.actions if action.name == "reveal"]
            unanswered = unanswered._replace(actions=actions)
        return {
            "kind": "ask",
            "key": ask.key,
            "name": name,
            "open": unanswered.as_json(),
            "solved": solved.as_json(),
            "prompt": question.ask,
            "options": [
                {"text": text, "right": k == question.answer.choice}
                for k, text in enumerate(question.choices)
            ],
            "solution": question.solution,
            "answeredAt": Stop(question.about)._asdict(),
            "forClass": {
                "sheet": {"title": market.title, "cells": cells_of(market)},
                "algorithm": recording.algorithm,
                "step": question.step,
                "kind": question.kind,
            },
        }

    def _choice(self, choice: Choice) -> Json:
        options = [option._asdict() for option in choice.options]
        verdicts = {True: ("edge", "✓ Right."), False: ("bad", "✗ Not so.")}
        return {
            "kind": "choice",
            "key": choice.key,
            "prompt": choice.prompt,
            "options": [
                {"text": text, "right": right, "tone": tone, "feedback": f"{verdict} {why}"}
                for text, right, why in choice.options
                for tone, verdict in [verdicts[right]]
            ],
            "solution": choice.solution,
            "forClass": {"title": self._lesson.title, "prompt": choice.prompt, "options": options},
        }

    def _chart(self, chart: Chart) -> Json:
        found = drawn(chart, self._manner.fractions, self._progress)
        if isinstance(found, list):
            frames = [{"svg": as_svg(one), "caption": one.caption} for one in found]
            return {"kind": "drawing", "frames": frames, "description": found[0].caption}
        return {"kind": "chart", **found._asdict(), "subject": subject_of(chart)}


def _beats(part: Json) -> int:
    """How many pictures Next goes through. A question has two: it is asked, and answered."""
    if part.get("kind") == "player":
        return len(part["player"]["stops"])
    return 2 if "prompt" in part else len(part.get("frames", [None]))
