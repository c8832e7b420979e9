"""A lesson file that is given to Open."""

import re
from pathlib import PurePath

from fisher_core.teaching.lessons.limits import check_length

_COMMAND = re.compile(r"^@(use|market|show|scene|chart|choose)\b", re.MULTILINE)


def as_lesson(file_name: str, data: bytes) -> dict[str, str] | None:
    """What the browser keeps as "opened lesson", or None if the file may be a market.

    A Markdown file is a lesson if it has a command, or has a title and no table.

    >>> as_lesson("a.md", b"| Buyer | Tea |\\n| Ada | 1 |"), as_lesson("b.md", b"# Tea\\nHello")
    (None, {'name': 'b.md', 'text': '# Tea\\nHello'})
    """
    path = PurePath(file_name)
    if path.suffix.lower() not in {".md", ".markdown"}:
        return None
    text = data.decode("utf-8-sig", errors="replace")
    if not _COMMAND.search(text) and (not text.startswith("# ") or "|" in text):
        return None
    check_length(text, path.name)
    return {"name": path.name, "text": text}
