"""What a lesson is made of, once it is read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fisher_core.teaching.practice.questions import Prediction
from fisher_core.teaching.recording import Recording


class Exhibit(NamedTuple):
    """A player in a lesson. It opens at a step, at a max-flow inside it, or at a part of that."""

    recording: Recording
    step: int
    view: str
    question: Prediction | None = None
    inner: int | None = None
    path: int | None = None
    paused: bool = False  # the later steps would give an answer away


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


class CeilingChart(NamedTuple):
    """The ceiling on Nash welfare over a run, and the welfare that rises to meet it."""

    recording: Recording


Part = str | Exhibit | Ask | Choice | CeilingChart
"""A string is Markdown."""


@dataclass
class Lesson:
    title: str
    parts: list[Part] = field(default_factory=list)
