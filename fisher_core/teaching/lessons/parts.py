"""What a lesson is made of, once it is read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fisher_core.teaching.practice.questions import Prediction
from fisher_core.teaching.recording import Recording


class Stop(NamedTuple):
    """One picture of a run: a step, a max-flow inside it, or a part of that. All count from 0."""

    step: int
    inner: int | None = None
    path: int | None = None


class Exhibit(NamedTuple):
    """A player in a lesson. It opens at a step, at a max-flow inside it, or at a part of that."""

    recording: Recording
    step: int
    view: str
    question: Prediction | None = None
    inner: int | None = None
    path: int | None = None
    onward: tuple[Stop, ...] = ()  # the rest of its stretch

    @property
    def stops(self) -> tuple[Stop, ...]:
        return Stop(self.step, self.inner, self.path), *self.onward


class Ask(NamedTuple):
    """A prediction about the run, which is answered in the player."""

    key: str
    exhibit: Exhibit


class Option(NamedTuple):
    text: str
    right: bool
    why: str


class Choice(NamedTuple):
    """A question of the lesson's own, in plain text, perhaps under a player."""

    key: str
    prompt: str
    options: tuple[Option, ...]
    exhibit: Exhibit | None

    @property
    def solution(self) -> str:
        return " ".join(option.why for option in self.options if option.right)


class Chart(NamedTuple):
    """A chart by its name. Whoever draws it knows which names there are."""

    name: str
    recording: Recording | None  # None before any market is chosen
    place: str  # its file and line, for a mistake
    vary: str = ""  # the key of a Quantity
    log: bool = False


class SceneMark(NamedTuple):
    """A scene ends here, and the next has this line of plain text, if any, as its heading."""

    line: str


Part = str | Exhibit | Ask | Choice | Chart | SceneMark
"""A string is Markdown."""


@dataclass
class Lesson:
    title: str
    parts: list[Part] = field(default_factory=list)
