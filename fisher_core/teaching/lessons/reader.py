"""Reads a lesson: Markdown with commands for players and questions, as in docs/lessons.md."""

import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import read_market
from fisher_core.market import listing
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.facts import fact, moment
from fisher_core.teaching.practice import questions
from fisher_core.teaching.recording import Recording, record
from fisher_core.teaching.words import plain

BUILT_IN = Path(__file__).parent / "lesson_files"

VIEWS = ("graph", "network", "table")

_PREDICTIONS = {
    "first": questions.FirstEvent, "x": questions.Factor, "freeze": questions.Freezing,
    "edge": questions.NewEdge, "thaw": questions.Thawing,
}  # fmt: skip
_BLANK = re.compile(r"\{\{\s*([A-Za-z][^{}]*)\}\}")  # any other braces belong to the maths
_OPTION = re.compile(r"- \[([ xX])\] (.+?) \| (.+)")


class Exhibit(NamedTuple):
    """A player in a lesson, with or without a question."""

    recording: Recording
    step: int
    view: str
    question: questions.Question | None


@dataclass
class Lesson:
    title: str
    parts: list[str | Exhibit] = field(default_factory=list)  # Markdown, and players


def lesson_files(folder: Path = BUILT_IN) -> dict[str, Path]:
    """The lessons in order, by the name in their address: the file's, less any leading number."""
    files = {re.sub(r"^\d+-", "", path.stem): path for path in sorted(folder.glob("*.md"))}
    files.setdefault("glossary", BUILT_IN / "glossary.md")
    return files


def title_of(path: Path) -> str:
    heading = re.search(r"(?m)^# (.+)", _text_of(path))
    return heading[1].strip() if heading else path.stem


def read_lesson(path: Path, quote_name: Callable[[str], str] = str) -> Lesson:
    """`quote_name` makes a buyer's or good's name safe in Markdown."""
    reader = _Reader(path, quote_name)
    while reader.lines:
        place, line = reader.lines.pop(0)
        try:
            reader.read(line)
        except MarketError as error:
            raise MarketError(f"{path.name}, line {place}: {error}") from None
    return reader.lesson


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise MarketError(f"{path.name} cannot be read: {error.strerror}.") from None


class _Reader:
    def __init__(self, path: Path, quote_name: Callable[[str], str]) -> None:
        self.lines = list(enumerate(_text_of(path).splitlines(), 1))
        self.lesson = Lesson(title_of(path))
        self._folder, self._quote_name = path.parent, quote_name
        self._recording: Recording | None = None

    @property
    def recording(self) -> Recording:
        if self._recording is None:
            raise MarketError("No market is chosen yet. Start with a line like @use picnic basic.")
        return self._recording

    def read(self, line: str) -> None:
        parts = self.lesson.parts
        if not line.startswith("@"):
            text = plain(self._filled(line, self._quote_name), fractions=True) + "\n"
            if parts and isinstance(parts[-1], str):
                parts[-1] += text
            else:
                parts.append(text)
            return
        match _split(line):
            case ["@use", market, algorithm]:
                source = EXAMPLES[market].market if market in EXAMPLES else None
                self._recording = record(source or read_market(self._folder / market), algorithm)
            case ["@show" | "@choose" as command, at, *rest] if " ".join(rest) in {"", *VIEWS}:
                step = moment(self.recording, at)
                question = self._choice(step) if command == "@choose" else None
                parts.append(Exhibit(self.recording, step, "".join(rest) or "graph", question))
            case ["@ask", kind, at] if kind in _PREDICTIONS:
                parts.append(self._prediction(kind, at))
            case _:
                raise MarketError(
                    f"{quote(line)} is not one of @use MARKET ALGORITHM, @show MOMENT [VIEW], "
                    f"@ask {'|'.join(_PREDICTIONS)} MOMENT and @choose MOMENT [VIEW]."
                )

    def _prediction(self, kind: str, at: str) -> Exhibit:
        about = moment(self.recording, at)
        asked = [q for q in questions.predictions(self.recording) if q.about == about]
        here = {name: q for name, sort in _PREDICTIONS.items() for q in asked if type(q) is sort}
        if question := here.get(kind):
            return Exhibit(self.recording, question.step, "graph", question)
        fitting = listing(list(here))
        raise MarketError(
            f"The question {quote(kind)} cannot be asked about {at}; "
            + (f"{fitting} can." if fitting else "ask about a freeze, a new edge or a thaw.")
        )

    def _choice(self, step: int) -> questions.Question:
        block = []
        while self.lines and self.lines[0][1].strip():
            block.append(self._filled(self.lines.pop(0)[1].strip(), str))
        matches = [_OPTION.fullmatch(line) for line in block[1:]]
        options = [(match[2], match[1] != " ", match[3]) for match in matches if match]
        if len(options) < max(len(matches), 2) or not any(right for _, right, _ in options):
            raise MarketError(
                "@choose needs the question on the next line, then options like "
                "- [ ] Answer | Why, with [x] on a right one."
            )
        return questions.MultipleChoice(step, block[0], options)

    def _filled(self, line: str, quote_name: Callable[[str], str]) -> str:
        return _BLANK.sub(lambda blank: fact(self.recording, _split(blank[1]), quote_name), line)


def _split(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError:
        raise MarketError(f"{quote(text)} has a quotation mark that is not closed.") from None
