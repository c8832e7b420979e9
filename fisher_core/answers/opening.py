"""The Open dialog: a file or pasted text, how it was read, and the ways to correct that.

The browser keeps the file, and hands it in again with each correction. `browser/opening/` draws it.
"""

import base64
import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

from fisher_core.answers.lessons.opening import as_lesson
from fisher_core.answers.messages import Order
from fisher_core.answers.preview import OFFERED, Preview, preview
from fisher_core.answers.visit import Dialog, Visit
from fisher_core.errors import MarketError
from fisher_core.formats import MAX_FILE_BYTES, AmbiguousNumber, Reading
from fisher_core.market import participants, size_of

LONGEST_LINE = 110
"""Characters of assumptions above the picture. The rest are counted."""

ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
}

LABELS = {
    "file": "A table with a row for each buyer (CSV, Excel, OpenDocument or JSON), or a lesson",
    "paste": "Or paste a table from a spreadsheet, or a matrix from LaTeX, MATLAB or Python",
    "example": "buyer, budget, Bread, Wine\nAda, 10, 2, 6\nBen, 12, 1, 5",
    "pasted": "Pasted table",
    "read": "Read the table",
    "reading": "Reading…",
    "unreadable": "The browser could not read that file.",
    "correct": "Correct the reading",
    "open": "Open this market",
    "otherFile": "Another file",
    "otherText": "Edit the text",
    "swap": "Swap rows and columns",
    "roleOf": "Role of",
}
_WITHOUT_WORKBOOKS = "A table with a row for each buyer (CSV or JSON), or a lesson"
_GIST = re.compile(r'(?:"[^"]*"|[^:."]|[:.](?! |$))*')
"""A notice as far as its first colon or full stop outside quotation marks."""


def dialog(visit: Visit) -> Dialog:
    labels = LABELS | ({"file": _WITHOUT_WORKBOOKS} if "workbooks" in visit.setup.without else {})
    form = visit.form("open")
    content = {
        "block": "opening",
        "labels": labels,
        "mostBytes": MAX_FILE_BYTES,
        "review": form and _review(visit, form["values"]),
    }
    return Dialog("Open", [content])


def _review(visit: Visit, given: Mapping[str, Any]) -> dict[str, Any] | None:
    """With `orders` if it can be opened, and `plain` if there is nothing to ask first."""
    name, how = given["name"], given["how"]
    data: str | bytes = given["text"] if "text" in given else base64.b64decode(given["data"])
    try:
        if isinstance(data, bytes) and (lesson := as_lesson(name, data)):
            keeping = Order(keep="opened lesson", value=lesson)
            return {
                "plain": True,
                "orders": [keeping, visit.order(page="Lessons", lesson="my/opened")],
            }
    except MarketError as error:
        return {"refusal": f"{name} was not opened. {error}", "menus": []}
    key = "opening", hashlib.sha256(json.dumps(given).encode()).digest()
    if not (found := visit.work(key, lambda _: preview(data, name, **how))):
        return None
    review = {
        "table": found.table,
        "about": f"{name}: change any role that is wrong." if found.table else "",
        "roles": {side: [role.value for role in roles] for side, roles in OFFERED.items()},
        "menus": _menus(found, data, how),
        "swaps": bool(found.table or isinstance(found.outcome, Reading) or how.get("transpose")),
    }
    if found.table and not found.table["whole"]:
        review["about"] = f"{review['about']} Only its start and its end are shown."
    try:
        if isinstance(reading := found.outcome, MarketError):
            raise MarketError(str(reading))
        order = visit.order(market=reading.market) | Order(note=_line(reading))
    except MarketError as error:
        return review | {"refusal": f"{name} was not opened. {error}"}
    return review | {
        "orders": [order],
        "plain": not reading.doubts,
        "doubts": list(map(str, reading.doubts)),
        "size": f"{size_of(reading.market)}.",
        "notices": [reading.how, *reading.market.notices],
    }


def _menus(found: Preview, data: str | bytes, how: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each sets one argument of `preview`, and is offered only where that could matter."""
    menus: list[tuple[str, str, Mapping[str, str]]] = []
    if len(found.sheets) > 1:
        menus.append(("sheet", "Sheet", {name: name for name in found.sheets}))
    if isinstance(found.outcome, AmbiguousNumber) or how.get("decimal"):
        menus.append(("decimal", "A half is written", {"": "Choose…", ",": "0,5", ".": "0.5"}))
    # Text in neither UTF-8 nor UTF-16 has an encoding that was a guess.
    if (
        isinstance(data, bytes)
        and b"\0" not in data
        and data.decode(errors="ignore").encode() != data
    ):
        menus.append(("encoding", "Letters", {"": "As guessed", **ENCODINGS}))
    return [
        {"key": key, "label": label, "options": [*options.items()]} for key, label, options in menus
    ]


def _line(reading: Reading) -> str:
    """What was assumed, in one line, and then who takes no part."""
    gists = [found[0] for notice in reading.assumed if (found := _GIST.match(notice))]
    gists.sort(key=lambda gist: "budget" not in gist)
    shown = gists[:1]
    for gist in gists[1:]:
        shown += [gist] * (len(". ".join([*shown, gist])) <= LONGEST_LINE)
    more = f". And {len(gists) - len(shown)} more" if len(shown) < len(gists) else ""
    assumed = [f"{'. '.join(shown)}{more}."] if shown else []
    return " ".join([*assumed, *participants(reading.market).notices])
