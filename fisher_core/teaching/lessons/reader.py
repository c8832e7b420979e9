"""Reads a lesson: Markdown with commands for players and questions, as in docs/lessons.md."""

import re
import shlex
from collections.abc import Callable, Sequence
from pathlib import Path

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import read, read_market, read_number
from fisher_core.market import Market, listing
from fisher_core.teaching.economics.what_if import Quantity
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.course import lines_of, question_keys, title_in
from fisher_core.teaching.lessons.facts import Style, Subject, fact, index_of
from fisher_core.teaching.lessons.moments import moment
from fisher_core.teaching.lessons.parts import Ask, CeilingChart, Choice, Exhibit, Lesson, Option
from fisher_core.teaching.lessons.tables import TABLES, table
from fisher_core.teaching.practice.questions import predictions_at
from fisher_core.teaching.recording import VIEWS, Progress, Recording, no_progress, record

_KINDS = {"first": "first", "x": "factor", "freeze": "freezing", "edge": "edge", "thaw": "thawing"}
"""The words of @ask, and the kinds of prediction that they mean."""

_USAGE = {
    "@use": "@use MARKET ALGORITHM",
    "@market": "@market ALGORITHM",
    "@report": "@report BUYER GOOD UTILITY",
    "@show": f"@show MOMENT [{'|'.join(VIEWS)}]",
    "@table": f"@table {'|'.join(TABLES)}",
    "@chart": "@chart ceiling",
    "@ask": f"@ask {'|'.join(_KINDS)} MOMENT",
    "@choose": f"@choose [MOMENT [{'|'.join(VIEWS)}]]",
}
# Any other braces belong to the maths.
_BLANK = re.compile(r"(= *)?\{\{\s*([A-Za-z][^{}]*)\}\}")
_OPTION = re.compile(r"- \[([ xX])\] (.+?) \| (.+)")


def read_lesson(
    path: Path,
    quote_name: Callable[[str], str] = str,
    fractions: bool = False,
    progress: Progress = no_progress,
) -> Lesson:
    """`quote_name` makes a buyer's or good's name safe in Markdown."""
    reader = _Reader(path, Style(quote_name, fractions), progress)
    while reader.lines:
        reader.place, line = reader.lines.pop(0)
        try:
            reader.read(line)
        except MarketError as error:
            raise MarketError(f"{path.name}, line {reader.place}: {error}") from None
    return reader.lesson


class _Reader:
    def __init__(self, path: Path, style: Style, progress: Progress) -> None:
        lines = lines_of(path)
        self.lines, self.place = list(enumerate(lines, 1)), 0
        self.lesson = Lesson(title_in(lines) or path.stem)
        self._folder, self._style, self._keys = path.parent, style, question_keys(lines)
        self._progress = progress
        self._recordings: list[Recording] = []
        self._subject: Subject | None = None

    @property
    def subject(self) -> Subject:
        if self._subject is None:
            raise MarketError("No market is chosen yet. Start with a line like @use picnic basic.")
        return self._subject

    def read(self, line: str) -> None:
        parts = self.lesson.parts
        if not line.startswith("@"):
            self._write(self._filled(line, self._style) + "\n")
            return
        match words := _split(line):
            case ["@use", name, algorithm]:
                source = EXAMPLES[name].market if name in EXAMPLES else None
                self._use(source or read_market(self._folder / name), algorithm)
            case ["@market", algorithm]:
                self._use(read("\n".join(text for _, text in self._block())).market, algorithm)
            case ["@report", buyer, good, utility]:
                self._report(buyer, good, utility)
            case ["@show", at, *view] if " ".join(view) in {"", *VIEWS}:
                parts.append(self._exhibit(at, *view))
            case ["@table", name] if name in TABLES:
                self._write(table(name, self.subject, self._style))
            case ["@chart", "ceiling"]:
                parts.append(CeilingChart(self.subject.recording))
            case ["@ask", kind, at] if kind in _KINDS:
                parts.append(Ask(self._keys[self.place], self._prediction(kind, at)))
            case ["@choose", *where] if " ".join(where[1:]) in {"", *VIEWS}:
                parts.append(self._choice(self._exhibit(*where) if where else None))
            case _ if words[0] in _USAGE:
                raise MarketError(f"{quote(line)} is not of the form {_USAGE[words[0]]}.")
            case _:
                raise MarketError(f"{quote(line)} is not one of {listing(list(_USAGE), 8)}.")

    def _write(self, markdown: str) -> None:
        parts = self.lesson.parts
        if parts and isinstance(parts[-1], str):
            parts[-1] += markdown
        else:
            parts.append(markdown)

    def _block(self) -> list[tuple[int, str]]:
        """The lines up to the next blank one."""
        block = []
        while self.lines and self.lines[0][1].strip():
            block.append(self.lines.pop(0))
        return block

    def _use(self, market: Market, algorithm: str, truth: Market | None = None) -> None:
        same = (r for r in self._recordings if (r.market, r.algorithm) == (market, algorithm))
        recording = next(same, None) or record(market, algorithm, self._progress)
        self._recordings.append(recording)
        self._subject = Subject(recording, truth or market)

    def _report(self, buyer: str, good: str, utility: str) -> None:
        recording, truth = self.subject
        cell = Quantity(index_of(truth.buyers, buyer), index_of(truth.goods, good))
        self._use(cell.set_in(truth, read_number(utility)), recording.algorithm, truth)

    def _exhibit(self, at: str, view: str = "") -> Exhibit:
        recording = self.subject.recording
        step, inner, path, _ = moment(recording, at)
        view = view or ("graph" if inner is None else "network")
        return Exhibit(recording, step, view, inner=inner, path=path)

    def _prediction(self, kind: str, at: str) -> Exhibit:
        recording = self.subject.recording
        about = moment(recording, at).step
        near = [*predictions_at(recording, about - 2), *predictions_at(recording, about - 1)]
        asked = {question.kind: question for question in near if question.about == about}
        if question := asked.get(_KINDS[kind]):
            return Exhibit(recording, question.step, "graph", question)
        fitting = listing([word for word in _KINDS if _KINDS[word] in asked])
        raise MarketError(
            f"The question {quote(kind)} cannot be asked about {at}; "
            + (f"{fitting} can." if fitting else "ask about a freeze, a new edge or a thaw.")
        )

    def _choice(self, exhibit: Exhibit | None) -> Choice:
        start, style, block = self.place, Style(fractions=self._style.fractions), []
        for place, line in self._block():
            self.place = place
            block.append(self._filled(line.strip(), style))
        self.place = start
        matches = [_OPTION.fullmatch(line) for line in block[1:]]
        options = tuple(Option(match[2], match[1] != " ", match[3]) for match in matches if match)
        if len(options) < max(len(matches), 2) or not any(option.right for option in options):
            raise MarketError(
                "@choose needs the question on the next line, then options like "
                "- [ ] Answer | Why, with [x] on a right one."
            )
        return Choice(self._keys[start], block[0], options, exhibit)

    def _filled(self, line: str, style: Style) -> str:
        def fill(blank: re.Match[str]) -> str:
            text = fact(self.subject, _split(blank[2]), style)
            if blank[1] and text.startswith("≈"):
                return "≈" + blank[1][1:] + text[1:]
            return (blank[1] or "") + text

        return _BLANK.sub(fill, line)


def _split(text: str) -> Sequence[str]:
    try:
        return shlex.split(text)
    except ValueError:
        raise MarketError(f"{quote(text)} has a quotation mark that is not closed.") from None
