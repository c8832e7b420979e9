"""The lessons of a folder, in order. No market is run here."""

import hashlib
import re
import shlex
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fisher_core.errors import MarketError

BUILT_IN = Path(__file__).parent / "lesson_files"
INTRODUCTION = Path(__file__).parent / "introduction.md"
LECTURE = Path(__file__).parent / "lectures" / "lecture.md"
GLOSSARY = "glossary"


class Entry(NamedTuple):
    """A lesson as the list of lessons knows it."""

    name: str  # in its address
    path: Path
    title: str
    questions: tuple[str, ...]  # their keys


def lesson_files(folder: Path = BUILT_IN) -> dict[str, Path]:
    """The lessons in order, by the name in their address: the file's, less any leading number."""
    paths = sorted(folder.glob("*.md"), key=_order)
    owners = {_bare(path): path for path in sorted(paths)}
    files = {_bare(path) if owners[_bare(path)] == path else path.stem: path for path in paths}
    files.setdefault(GLOSSARY, BUILT_IN / "glossary.md")
    return files


def contents(folder: Path = BUILT_IN) -> dict[str, Entry]:
    return {name: entry_of(name, path) for name, path in lesson_files(folder).items()}


def entry_of(name: str, path: Path) -> Entry:
    """A file that cannot be read is listed all the same, and its own page says what is wrong."""
    try:
        lines = lines_of(path)
    except MarketError:
        lines = []
    return Entry(name, path, title_in(lines) or path.stem, tuple(question_keys(lines).values()))


def lines_of(path: Path) -> list[str]:
    return text_in(path).splitlines()


def text_in(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise MarketError(f"{path.name} cannot be read: {error.strerror}.") from None


def market_files(text: str, folder: Path) -> list[bytes]:
    """The contents of the files that a lesson's @use lines name. Its reader reports any fault."""
    found = []
    for line in re.findall(r"^@use\s.*", text, re.MULTILINE):
        with suppress(OSError, ValueError, IndexError):
            if (path := folder / shlex.split(line)[1]).is_file():
                found.append(path.read_bytes())
    return found


def title_in(lines: Sequence[str]) -> str:
    return next((line[2:].strip() for line in lines if line.startswith("# ")), "")


def scene_line(line: str) -> str | None:
    """What follows @scene, or None for any other line."""
    mark = re.fullmatch(r"@scene(?:\s(.*))?", line)
    return (mark[1] or "").strip() if mark else None


def question_keys(lines: Sequence[str]) -> dict[int, str]:
    """A key for each question, by line number. It outlasts any change to the rest of the lesson."""
    keys: dict[int, str] = {}
    for place, line in enumerate(lines, 1):
        if command := re.match(r"@(ask|choose)\b", line):
            key = " ".join(lines[place - 1 : place + (command[1] == "choose")])
            while (key := hashlib.sha256(key.encode()).hexdigest()[:6]) in keys.values():
                pass
            keys[place] = key
    return keys


def _bare(path: Path) -> str:
    return re.sub(r"^\d+-", "", path.stem)


def _order(path: Path) -> str:
    """By name, but 10 comes after 9."""
    return re.sub(r"^[0-9]+", lambda digits: digits[0].zfill(20), path.name)
