"""A lesson file that is given to Open."""

import re
from pathlib import PurePath

from fisher_core.teaching.lessons.limits import check_length

_COMMAND = re.compile(r"^@(use|market|show|scene|chart|choose)\b", re.MULTILINE)


def is_lesson(markdown: str) -> bool:
    """It is if it has a command, or if it has a title and no table."""
    return bool(_COMMAND.search(markdown)) or (markdown.startswith("# ") and "|" not in markdown)


def as_lesson(file_name: str, data: bytes) -> dict[str, str] | None:
    """What the browser keeps as "opened lesson", or None if the file may be a market.

    >>> as_lesson("a.md", b"| Buyer | Tea |\\n| Ada | 1 |"), as_lesson("b.md", b"# Tea\\nHello")
    (None, {'name': 'b.md', 'text': '# Tea\\nHello'})
    """
    path = PurePath(file_name)
    if path.suffix.lower() not in {".md", ".markdown"}:
        return None
    text = data.decode("utf-8-sig", errors="replace")
    if not is_lesson(text):
        return None
    check_length(text, path.name)
    return {"name": path.name, "text": text}
