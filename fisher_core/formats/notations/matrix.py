"""A matrix as it is typed in MATLAB, Julia, Python or Mathematica, or printed by those or by R."""

import re
from dataclasses import replace
from decimal import Decimal

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits
from fisher_core.formats.grid import Row, Sheet, numbered
from fisher_core.formats.hints import meaning
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Label
from fisher_core.formats.numerals import Stored, is_numeral
from fisher_core.market import count

Rows = list[list[str]]

_COMMENT = re.compile(r"(?m)(?:#|(?<![\d.])%|^\s?//).*|^(?:import|from) .*|^(?:>>>?|julia>) ")
_OPENING = re.compile(
    r"\s*+(?:(?P<name>\w++)\s*+(?:=|:=|<-)\s*+)?(?:[\w.]++\(\s*+)*+"
    r"(?:[A-Z]\w*+(?:\{\w++\})?)?(?=\[[\s\[(]*+[-+.\dnNF]|\{\s*+\{)"
)
_BRACKET = re.compile(r"[][{}]")
_CLOSING = re.compile(
    r"(?:\s*+,\s*+\w++ ?= ?(?:\([\d, ]*+\)|[\w.'\"]++))*+[ )]*+(?P<turned>\.?'|\.T\b)?"
    r"[ \t]*+(?:[;,\n]|\Z)[\s;]*+"
)
_INNER = re.compile(r"[\[({]([^][(){}]*+)[])}]|([^\s,;])")
_FRACTION = re.compile(r"\b(?:Fraction|Rational|F)\( ?(\d++) ?, ?(\d++) ?\)")
_SLASH = re.compile(r" ?//? ?")
_CONTINUED = re.compile(r"(?<![.,])\.\.\.[ \t]*+\n")
_GAP = re.compile(r"\s*+,\s*+|\s++")
_PLAIN = re.compile(r"\d{1,30}\.\d{1,30}")
_JULIA = re.compile(r"\s*+(?:julia>.*+\s*+)?\d++×\d++ \w*(?:Matrix|Array)\{.*:[ \t]*+\n")
_MATLAB = re.compile(r"\s*+(?:>>.*+\s*+)?\w++ =[ \t]*+\n")
_SCALE = re.compile(r"\s*+1\.0*+e([+-]\d{1,3}) \*[ \t]*+\n")
_BLOCK = re.compile(r"(?m)^ *+Columns? \d++(?: (?:through|and) \d++)?:?[ \t]*+$")
_R_BLOCK = re.compile(r"(?m)^(?: *+\[,\d++\])++ *+$")
_R_ROW = re.compile(r"(?m)^ *+\[\d++,\]")


def matrix_sheet(text: str) -> Sheet | None:
    """The matrix that the text is, if it is one."""
    return _printed(text) or _typed(text)


def _sheet(rows: Rows, kind: str, *notices: str) -> Sheet:
    limits.check(len(rows), limits.MAX_ROWS, "The matrix", "rows")
    limits.check(max(map(len, rows), default=0), limits.MAX_COLUMNS, "A row", "columns")
    return Sheet(numbered(rows), kind, notices=notices)


def _cells(line: str) -> list[str]:
    """In a program, a point is a decimal point and a comma parts two numbers."""
    cells = _GAP.split(line.strip().removesuffix(",").rstrip())
    return [Stored(cell) if _PLAIN.fullmatch(cell) else cell for cell in cells]


def _lines(text: str) -> Rows:
    return [_cells(line) for line in re.split(r"[;\n]", text) if line.strip()]


def _printed(text: str) -> Sheet | None:
    if start := _JULIA.match(text):
        _check_size(text)
        return _sheet(_lines(text[start.end() :].replace("//", "/")), "Julia's printout")
    if (start := _MATLAB.match(text)) and "[" not in text and "{" not in text:
        _check_size(text)
        scale = _SCALE.match(text, start.end())
        rows = _side_by_side(_BLOCK.split(text[(scale or start).end() :]))
        if not scale:
            return _sheet(rows, "MATLAB's printout")
        power = int(scale[1])
        rows = [[_scaled(cell, power) for cell in row] for row in rows]
        notice = f"Each number is multiplied by 1e{power}, the factor above the matrix."
        return _sheet(rows, "MATLAB's printout", notice)
    if text.lstrip().startswith("[,1]") and _R_ROW.search(text):
        _check_size(text)
        return _sheet(_side_by_side(_R_BLOCK.split(_R_ROW.sub("", text))), "R's printout")
    return None


def _scaled(cell: str, power: int) -> str:
    plain = isinstance(cell, Stored) or (cell.isascii() and cell.isdecimal())
    return Stored(f"{Decimal(f'{cell}e{power}'):f}") if plain else cell


def _side_by_side(blocks: list[str]) -> Rows:
    """A wide matrix is printed a few columns at a time."""
    parts = list(filter(None, map(_lines, blocks)))
    if len(set(map(len, parts))) > 1:
        raise MarketError("The printout is cut off: its blocks of columns differ in height.")
    return [[cell for piece in pieces for cell in piece] for pieces in zip(*parts, strict=True)]


def _check_size(text: str) -> None:
    limits.check_size(len(text), limits.MAX_SOURCE_BYTES, "The matrix")


def _typed(text: str) -> Sheet | None:
    if not _OPENING.match(_COMMENT.sub("", text[:10_000])):
        return None
    _check_size(text)
    text = _SLASH.sub("/", _FRACTION.sub(r"\1/\2", _COMMENT.sub("", text)))
    found: list[tuple[str, Rows]] = []
    at = 0
    while opening := _OPENING.match(text, at):
        end = _end(text, opening.end())
        if not (closing := _CLOSING.match(text, end)):
            break
        rows = _rows(text[opening.end() + 1 : end - 1])
        found.append((opening["name"] or "", _turned(rows) if closing["turned"] else rows))
        at = closing.end()
    if not (found or text.lstrip().startswith("[[") or (opening and opening["name"])):
        return None  # a table whose first cell starts with a bracket
    if rest := text[end if opening else at :].strip():
        raise MarketError(f"{quote(rest)} follows the matrix. Give the numbers alone.")
    if len(found) > 1 and not any(name or len(rows) > 1 for name, rows in found):
        found = [("", [row for _, rows in found for row in rows])]
    return _assembled(found)


def _end(text: str, start: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > 2:
            raise MarketError("The matrix has more than two dimensions: buyers and goods.")
        if not depth:
            return bracket.end()
    raise MarketError("The matrix is cut off: a closing bracket is missing.")


def _rows(inside: str) -> Rows:
    if not inside.lstrip().startswith(("[", "(", "{")):
        return _lines(_CONTINUED.sub(" ", inside))
    rows: Rows = []
    for part in _INNER.finditer(inside):
        if part[2] == ".":
            raise MarketError('"..." stands for rows that are left out; give them all.')
        if part[2]:
            stray = quote(inside[part.start() :])
            raise MarketError(f"Row {len(rows) + 1}: {stray} is not a list of numbers.")
        rows.append(_cells(part[1]))
    return rows


def _turned(rows: Rows) -> Rows:
    if len(set(map(len, rows))) > 1:
        raise MarketError("The rows of the matrix differ in length.")
    return [list(column) for column in zip(*rows, strict=True)]


def _assembled(found: list[tuple[str, Rows]]) -> Sheet:
    """One matrix, and perhaps vectors that are named as budgets and as supplies."""
    parts: dict[str, Rows] = {}
    for name, rows in found:
        label = meaning(name) if len(found) > 1 else None
        part = "budget" if label in {*BUDGETS, Label.WEIGHT} else "matrix"
        part = "supply" if label in SUPPLIES else part
        if parts.setdefault(part, rows) is not rows:
            raise MarketError(
                "There are several matrices or vectors. Beside the utilities, name the budgets "
                '"budgets" and the supplies "supplies", and leave out the rest.'
            )
    if not (rows := parts.pop("matrix", [])):
        raise MarketError("There is no matrix of utilities.")
    sheet = _sheet(rows, "a matrix")
    for number, cells in sheet.rows:
        for j, cell in enumerate(cells, 1):
            if not is_numeral(cell):
                raise MarketError(f"Row {number}, column {j}: {quote(cell)} is not a number.")
    vectors = {part: [cell for row in lines for cell in row] for part, lines in parts.items()}
    return replace(sheet, rows=_bordered(rows, vectors)) if vectors else sheet


def _bordered(rows: Rows, vectors: dict[str, list[str]]) -> list[Row]:
    for part, size, noun in (("budget", len(rows), "buyer"), ("supply", len(rows[0]), "good")):
        if part in vectors and len(vectors[part]) != size:
            given = count(len(vectors[part]), "number")
            raise MarketError(f"The {part} vector has {given} for {count(size, noun)}.")
    budgets = [[cell] for cell in vectors.get("budget", [])] or [[] for _ in rows]
    heading, blank = (["budget"], [""]) if "budget" in vectors else ([], [])
    lines = [
        ["buyer", *heading, *(f"Good {j}" for j in range(1, len(rows[0]) + 1))],
        *([f"Buyer {i + 1}", *budgets[i], *row] for i, row in enumerate(rows)),
    ]
    if "supply" in vectors:
        lines.append(["supply", *blank, *vectors["supply"]])
    return numbered(lines)
