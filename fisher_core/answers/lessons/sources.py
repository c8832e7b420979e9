"""Where a lesson's text comes from: the server's folder, or the visitor's browser."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fisher_core.errors import MarketError
from fisher_core.teaching.lessons.course import (
    BUILT_IN,
    LECTURE,
    Entry,
    contents,
    entry_of,
    market_files,
    text_in,
)
from fisher_core.teaching.lessons.facts import Style
from fisher_core.teaching.lessons.limits import check_length
from fisher_core.teaching.lessons.outline import UNTITLED, Outline, outline_of
from fisher_core.teaching.lessons.parts import Lesson
from fisher_core.teaching.lessons.prose import literal
from fisher_core.teaching.lessons.reader import read_lines
from fisher_core.teaching.recording import Progress

MINE, OPENED = "my/lecture", "my/opened"
"""The names in an address of the teacher's own lecture and of an opened file. No file has these."""

KEPT_AS = {MINE: "lecture", OPENED: "opened lesson"}

SHIPPED = "lecture"


class Source(NamedTuple):
    name: str  # in its address
    file_name: str
    text: str
    folder: Path | None = None  # with its market files; a visitor's lesson has none

    @property
    def key(self) -> str:
        """It changes with the text and its market files, and is the same on every machine."""
        markets = self.folder and market_files(self.text, self.folder)
        contents = self.name, self.file_name, self.text, markets
        return hashlib.sha256(repr(contents).encode()).hexdigest()[:16]


def served(folder: Path | None) -> dict[str, Entry]:
    """The lessons in order. The built-in ones come with a lecture."""
    if folder:
        return contents(folder)
    return contents(BUILT_IN) | {SHIPPED: entry_of(SHIPPED, LECTURE)}


def in_folder(name: str, path: Path) -> Source:
    return Source(name, path.name, text_in(path), path.parent)


def in_browser(name: str, kept: Mapping[str, Any]) -> Source:
    if name == MINE:
        outline = my_lecture(kept)
        stem = re.sub(r"\W+", "-", outline.title.lower()).strip("-")[:60] or "lecture"
        return Source(name, f"{stem}.md", outline.text)
    match kept.get(KEPT_AS[OPENED]):
        case {"name": str(file_name), "text": str(text)}:
            return Source(name, file_name, text)
    raise MarketError("That lesson was opened in another tab. Open its file again.")


def my_lecture(kept: Mapping[str, Any]) -> Outline:
    """A browser's storage can hold anything, so what is no text counts as an empty lecture."""
    text = kept.get(KEPT_AS[MINE])
    return outline_of(text) if isinstance(text, str) else Outline(UNTITLED)


def lesson_of(source: Source, fractions: bool, progress: Progress) -> Lesson:
    if source.folder is None:
        check_length(source.text, source.file_name)
    lines, style = source.text.splitlines(), Style(literal, fractions)
    return read_lines(lines, source.file_name, source.folder, style, progress)
