"""Telling one notation of text from another."""

import re
from dataclasses import replace
from itertools import dropwhile, pairwise

from fisher_core.errors import MarketError
from fisher_core.formats import looks, rankings
from fisher_core.formats.grid import TURNED_SIZE, Doubt, Mark, Role, Sheet
from fisher_core.formats.notations.delimited import SEPARATORS, split_text, with_plain_line_ends
from fisher_core.formats.notations.latex import latex_sheet
from fisher_core.formats.notations.matrix import matrix_sheet
from fisher_core.formats.numerals import LonePoint, is_numeral
from fisher_core.market import count

_SAVED = "buyer,budget,"
_FENCE = re.compile(r"^```[a-z]*+[ \r]*+$", re.MULTILINE)
_MARKUP = re.compile(r"\s*+<(?:\?xml|!doctype|html|table|svg)\b", re.IGNORECASE)
_R_CODE = re.compile(r"\s*+(?:[\w.]++ ?(?:<-|=) ?)?(?:matrix|rbind|cbind)\(\s*+c\(")
_AFTER_NUMBERS = re.compile(r"(?m)^([ \t]*+\d(?:[ \t,;]*+[\d./]++)*+)[ \t]++# .*")
_ENDED_ROWS = re.compile(r"(?:\s*+\d[\d ,./\t]*+;[ \t]*+(?:\n|\Z))++(?:\s*+\d[\d ,./\t]*+)?\s*+")
"""A matrix without its brackets: numbers, and a semicolon at the end of each row."""
_LONE_POINT: dict[str, LonePoint] = {",": "decimal", ";": "ambiguous"}
_SIZE = Mark(Role.IGNORED, "as the size of the table")
_COPIES = Mark(Role.SUPPLY, "as the number of copies of each good")


def unwrapped(text: str) -> str:
    """Without a byte-order mark, or the fence of a block of code."""
    text = text.lstrip("\ufeff")
    return _FENCE.sub("", text, count=2) if "```" in text else text


def text_sheet(text: str, suffix: str = "", encoding: str = "") -> Sheet:
    """`encoding` is said after the kind of text, as in " in UTF-8"."""
    text = with_plain_line_ends(text)
    if text.startswith(_SAVED):  # whatever its names may look like
        return _delimited(text, encoding, ",")
    if _MARKUP.match(text):
        raise MarketError("The file is HTML or XML. Save the table as xlsx or CSV, or paste it.")
    if text.startswith("%%MatrixMarket"):
        raise MarketError(
            "The file is in the Matrix Market format. Load it with scipy.io.mmread, "
            "and give the matrix to Market."
        )
    if _R_CODE.match(text):
        raise MarketError("This is R code. Have R print the matrix, and paste the printout.")
    rankings.check_text(text, suffix)
    return latex_sheet(text) or matrix_sheet(text) or with_size(_delimited(text, encoding))


def _delimited(text: str, encoding: str, separator: str = "") -> Sheet:
    notices = []
    if not separator and "# " in text:
        text, found = _AFTER_NUMBERS.subn(r"\1", text)
        notices = [f"Skipped {count(found, 'comment')} after a row's numbers."] if found else []
    if (
        not separator
        and ";" in text
        and _ENDED_ROWS.fullmatch(text)
        and not is_numeral(text.split(";")[0].strip())
    ):
        text = text.replace(";", "")
    rows, separator = split_text(text, separator)
    kind = f"text{encoding} separated by {SEPARATORS[separator]}"
    return Sheet(rows, kind, separator, _LONE_POINT.get(separator, "notice"), notices=notices)


def with_size(sheet: Sheet) -> Sheet:
    """Marks a first row that gives the size, and a last one of copies, as Spliddit has them."""
    rows = [row for row in sheet.rows if not row.filled[0].startswith(("#", "%"))]
    rows = list(dropwhile(lambda row: len(row.filled) == 1 and row.filled[0].isalpha(), rows))
    if len(rows) < 2 or len(rows[0].filled) > 2 or not rows[0].cells[0]:
        return sheet
    first, *body = rows
    given = first.filled if len(first.filled) > 1 else first.filled[0].split()
    if len(given) > 2 or not all(cell.isdecimal() and len(cell) < 7 for cell in given):
        return sheet
    height, width = int(given[0]), int(given[-1])
    if not height or not all(map(is_numeral, body[0].filled)):
        return sheet
    across = len(body[0].cells)
    fits = width == across and len(body) in (height, height + 1)
    gaps = [below.number - above.number for above, below in pairwise(rows[:3])]
    if across == len(given) and gaps[0] <= gaps[-1]:
        # Nothing sets the row apart, so it may as well be a buyer's.
        notice = f"Row {first.number} is read as a buyer, but could give the size of the table."
        doubt = Doubt(notice, {"ignore_rows": first.number}, row=first.number)
        return replace(sheet, doubts=[*sheet.doubts, doubt]) if fits else sheet
    if not fits and (across, len(body)) == (height, width) and across > len(first.cells):
        return replace(sheet, marks={first.number: TURNED_SIZE})
    if not fits:
        numbered = looks.counts(given) and looks.counts([row.cells[0] for row in body])
        if numbered or len(given) < 2 or across <= max(len(first.cells), 2) or sheet.ragged:
            return sheet
        raise MarketError(
            f"Row {first.number} gives the size as {count(height, 'buyer')} and "
            f"{count(width, 'good')}, but {count(len(body), 'row')} of {across:,} cells follow. "
            "If it is no size, give it a cell for each column."
        )
    marks = {first.number: _SIZE} | {row.number: _COPIES for row in body[height:]}
    return replace(sheet, marks=marks)
