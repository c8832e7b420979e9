"""A teacher's own lessons, as they go into a site."""

import shlex
from pathlib import Path

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import read_market, write_market
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.course import lines_of
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.teaching.recording import Progress


def packed_lessons(folder: Path, progress: Progress) -> dict[str, bytes]:
    """The lessons and the markets that they use. Nothing else in the folder is published.

    Each market goes as JSON, whatever its name, since a browser cannot read a workbook.
    """
    if not (paths := sorted(folder.glob("*.md"))):
        raise MarketError(f"--lessons: there are no .md files in {quote(folder)}.")
    files: dict[str, bytes] = {}

    def packed(line: str) -> str:
        match shlex.split(line) if line.startswith("@use") else []:
            case ["@use", name, algorithm] if name not in EXAMPLES:
                copy = name if Path(name).name == name else f"market-{len(files)}.json"
                files[copy] = write_market(read_market(folder / name), "json")
                return shlex.join(["@use", copy, algorithm])
        return line

    for path in paths:
        read_lesson(path, progress=progress)  # the teacher hears of a fault, before a student does
        files[path.name] = "\n".join(map(packed, lines_of(path))).encode()
    return files
