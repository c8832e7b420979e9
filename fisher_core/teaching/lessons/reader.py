"""Reads a lesson: Markdown with commands for players and questions, as in docs/lessons.md."""

import re
import shlex
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import read, read_market, read_number
from fisher_core.market import Market, listing
from fisher_core.teaching.economics.quantity import Quantity
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.course import lines_of, question_keys, scene_line, title_in
from fisher_core.teaching.lessons.facts import Style, Subject, fact, index_of
from fisher_core.teaching.lessons.limits import Allowance
from fisher_core.teaching.lessons.moments import moment, stretch
from fisher_core.teaching.lessons.parts import (
    Ask,
    Chart,
    Choice,
    Exhibit,
    Lesson,
    Option,
    SceneMark,
)
from fisher_core.teaching.lessons.tables import TABLES, table
from fisher_core.teaching.practice.questions import predictions_at
from fisher_core.teaching.recording import VIEWS, Progress, Recording, no_progress

_KINDS = {"first": "first", "x": "factor", "freeze": "freezing", "edge": "edge", "thaw": "thawing"}
"""The words of @ask, and the kinds of prediction that they mean."""

_USAGE = {
    "@use": "@use MARKET ALGORITHM",
    "@market": "@market ALGORITHM",
    "@report": "@report BUYER GOOD UTILITY",
    "@show": f"@show MOMENT[..MOMENT] [{'|'.join(VIEWS)}]",
    "@table": f"@table {'|'.join(TABLES)}",
    "@chart": "@chart NAME [budget BUYER|supply GOOD|utility BUYER GOOD] [log]",
    "@scene": "@scene [A LINE OF TEXT]",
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
    return read_lines(
        lines_of(path), path.name, path.parent, Style(quote_name, fractions), progress
    )


def read_lines(
    lines: Sequence[str], file_name: str, folder: Path | None, style: Style, progress: Progress
) -> Lesson:
    """A lesson with no `folder` is a visitor's own: it reads no file, and has limits."""
    reader = _Reader(lines, file_name, folder, style, progress)
    while reader.lines:
        progress(reader.place / len(lines), "Reading the lesson")
        reader.place, line = reader.lines.popleft()
        try:
            reader.read(line)
            reader.allowance.check(reader.lesson.parts)
        except MarketError as error:
            raise MarketError(f"{reader.where}: {error}") from None
    return reader.lesson


class _Reader:
    def __init__(
        self,
        lines: Sequence[str],
        file_name: str,
        folder: Path | None,
        style: Style,
        progress: Progress,
    ) -> None:
        self.lines, self.place = deque(enumerate(lines, 1)), 0
        self.lesson = Lesson(title_in(lines) or Path(file_name).stem)
        self.allowance = Allowance(limited=folder is None)
        self._folder, self._style, self._keys = folder, style, question_keys(lines)
        self._file_name, self._progress = file_name, progress
        self._recordings: list[Recording] = []
        self._subject: Subject | None = None

    @property
    def where(self) -> str:
        return f"{self._file_name}, line {self.place}"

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
        if (heading := scene_line(line)) is not None:
            parts.append(SceneMark(self._filled(heading, Style(fractions=self._style.fractions))))
            return
        match words := _split(line):
            case ["@use", name, algorithm]:
                self._use(self._market_named(name), algorithm)
            case ["@market", algorithm]:
                self._use(read("\n".join(text for _, text in self._block())).market, algorithm)
            case ["@report", buyer, good, utility]:
                self._report(buyer, good, utility)
            case ["@show", at, *view] if " ".join(view) in {"", *VIEWS}:
                parts.append(self._exhibit(at, *view))
            case ["@table", name] if name in TABLES:
                self._write(table(name, self.subject, self._style))
            case ["@chart", name, *options] if chart := self._chart(name, options):
                parts.append(chart)
            case ["@ask", kind, at] if kind in _KINDS:
                parts.append(Ask(self._keys[self.place], self._prediction(kind, at)))
            case ["@choose", *where] if " ".join(where[1:]) in {"", *VIEWS} and ".." not in line:
                parts.append(self._choice(self._exhibit(*where) if where else None))
            case _ if words[0] in _USAGE:
                raise MarketError(f"{quote(line)} is not of the form {_USAGE[words[0]]}.")
            case _:
                raise MarketError(
                    f"{quote(line)} is not one of {listing(list(_USAGE), len(_USAGE))}."
                )

    def _write(self, markdown: str) -> None:
        parts = self.lesson.parts
        self.allowance.write(markdown)
        if parts and isinstance(parts[-1], str):
            parts[-1] += markdown
        else:
            parts.append(markdown)

    def _block(self) -> list[tuple[int, str]]:
        """The lines up to the next blank one."""
        block = []
        while self.lines and self.lines[0][1].strip():
            block.append(self.lines.popleft())
        return block

    def _market_named(self, name: str) -> Market:
        if name in EXAMPLES:
            return EXAMPLES[name].market
        if self._folder is None:
            raise MarketError(
                f"{quote(name)} is not in the gallery, and an opened lesson reads no other file. "
                "Write the market into the lesson, under @market."
            )
        return read_market(self._folder / name)

    def _use(self, market: Market, algorithm: str, truth: Market | None = None) -> None:
        same = (r for r in self._recordings if (r.market, r.algorithm) == (market, algorithm))
        if (recording := next(same, None)) is None:
            recording = self.allowance.record(market, algorithm, self._progress)
            self._recordings.append(recording)
        self._subject = Subject(recording, truth or market)

    def _report(self, buyer: str, good: str, utility: str) -> None:
        recording, truth = self.subject
        cell = Quantity(index_of(truth.buyers, buyer), index_of(truth.goods, good))
        self._use(cell.set_in(truth, read_number(utility)), recording.algorithm, truth)

    def _exhibit(self, at: str, view: str = "") -> Exhibit:
        recording = self.subject.recording
        (step, inner, path), *onward = stretch(recording, at)
        view = view or ("graph" if inner is None else "network")
        return Exhibit(recording, step, view, inner=inner, path=path, onward=tuple(onward))

    def _chart(self, name: str, options: list[str]) -> Chart | None:
        """None if the options are not of the right form."""
        chart = Chart(name, self._subject.recording if self._subject else None, self.where)
        for log, words in ((False, options), (True, options[:-1])):
            if log and options[-1] != "log":
                break
            if not words:
                return chart._replace(log=log)
            if quantity := self._quantity(words):
                return chart._replace(vary=quantity.key, log=log)
        return None

    def _quantity(self, words: Sequence[str]) -> Quantity | None:
        market = self.subject.recording.market
        match words:
            case ["budget", buyer]:
                return Quantity(buyer=index_of(market.buyers, buyer))
            case ["supply", good]:
                return Quantity(good=index_of(market.goods, good))
            case ["utility", buyer, good]:
                return Quantity(index_of(market.buyers, buyer), index_of(market.goods, good))
        return None

    def _prediction(self, kind: str, at: str) -> Exhibit:
        recording = self.subject.recording
        about = moment(recording, at).step
        near = [
            *predictions_at(recording, about - 2, even_ties=True),
            *predictions_at(recording, about - 1, even_ties=True),
        ]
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
            self._progress(0, "Reading the lesson")
            text = self.allowance.write(fact(self.subject, _split(blank[2]), style))
            if blank[1] and text.startswith("≈"):
                return "≈" + blank[1][1:] + text[1:]
            return (blank[1] or "") + text

        return _BLANK.sub(fill, line)


def _split(text: str) -> Sequence[str]:
    try:
        return shlex.split(text)
    except ValueError:
        raise MarketError(f"{quote(text)} has a quotation mark that is not closed.") from None
