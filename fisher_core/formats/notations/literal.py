"""JSON, and Python's dicts and lists as they are printed. Nothing in them is ever run."""

import ast
import json
import re
import warnings
from contextlib import suppress
from itertools import accumulate
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits, looks, rankings
from fisher_core.formats.grid import Sheet, numbered
from fisher_core.formats.numerals import Faulty, Stored

_START = re.compile(
    r"\s*+(?://.*+\s*+)*+(?:\w++ ?= ?)?"
    r"(?:\{\s*+(?:[\"'}]|\(['\"]|\w++\s*+:|//|$)|\[\s*+(?:[\[\]{]|\(['\"]|$))"
)
_NOT_JSON = re.compile(r"\s*+\w++ ?=|[\s\[{(]*+'")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_PYTHON = re.compile(
    r"""(?P<text>"(?:[^"\\\n]++|\\.)*+"?|'(?:[^'\\\n]++|\\.)*+'?)"""
    r"|(?P<dropped>\A\s*+\w++ ?= ?|(?m:^)[ \t]*+//.*+|#.*+|,(?=(?:\s++|#.*+)*+[])}]))"
    r"|\bFraction\((?P<above>\d++), ?(?P<below>\d++)\)"
    r"|\bnp\.\w++\((?P<scalar>[\d.e+-]++)\)"
    r"|(?<![\w.-])(?P<bare>\d++(?= ?:)|\d++ ?/ ?\d++)"
    r"|\b(?:None|nan|True|False)\b|[()]"
)
_IN_JSON = {"None": "null", "nan": "null", "True": "true", "False": "false", "(": "[", ")": "]"}
_NO_NUMBER = "null"


class Malformed(MarketError):
    """The text breaks the grammar, and may be in another notation."""


def is_literal(text: str) -> bool:
    return bool(_START.match(text))


def parse_json(text: str) -> Any:
    """Numbers stay text, so that none passes through a float."""
    try:
        return _loaded(text)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip())
        cause = "it ends too early" if cut_off else error.msg.lower().removesuffix(" at")
        raise Malformed(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({cause})."
        ) from None


def parse_literal(text: str) -> tuple[Any, str]:
    """The value, and the name of its notation."""
    try:
        return parse_json(text), "JSON"
    except Malformed as fault:
        if len(text) > limits.MAX_SOURCE_BYTES:
            raise
        try:
            value = _loaded(_PYTHON.sub(_as_json, text))
        except json.JSONDecodeError as error:
            if not _NOT_JSON.match(text):
                raise fault from None
            rest = error.doc[error.pos :].strip()
            cause = f"cannot be read from {quote(rest)} on" if rest else "ends too early"
            raise Malformed(
                f"Line {error.lineno}: the dict or list {cause}. It may hold names and numbers."
            ) from None
    return value, f"a Python {type(value).__name__}"


def _as_json(token: re.Match[str]) -> str:
    if token["text"]:
        with warnings.catch_warnings(), suppress(SyntaxError, ValueError):
            warnings.simplefilter("ignore")  # about backslashes in names
            return json.dumps(ast.literal_eval(token[0]))
        return token[0]
    if token["above"]:
        return f'"{token["above"]}/{token["below"]}"'
    if token["bare"]:
        return f'"{token[0]}"'
    return "" if token["dropped"] else token["scalar"] or _IN_JSON[token[0]]


def _loaded(text: str) -> Any:
    _check_size(text)
    return json.loads(
        text,
        parse_int=_Literals().__getitem__,
        parse_float=Stored,
        parse_constant=Stored,
        object_pairs_hook=_object,
    )


class _Literals(dict[str, Stored]):
    """One object for each distinct number, of which a large market has few."""

    def __missing__(self, text: str) -> Stored:
        return self.setdefault(text, Stored(text))


def _check_size(text: str) -> None:
    values = max(text.count(","), text.count('"') // 2)
    limits.check(values, limits.MAX_CELLS, "The JSON", "values")
    bare = _STRING.sub("", text)
    limits.check(bare.count(":"), limits.MAX_KEYS, "The JSON", "keys")
    depths = accumulate(1 if mark[0] in "[{" else -1 for mark in _BRACKET.finditer(bare))
    for seen, depth in enumerate(depths):
        limits.check(depth, limits.MAX_NESTING, "The JSON", "levels of nesting")
        limits.check(seen // 2, limits.MAX_ROWS, "The JSON", "lists")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise MarketError(f"The key {quote(key)} appears twice in the JSON.")
        fields[key] = value
    return fields


def literal_sheet(value: Any, kind: str) -> Sheet | None:
    """The table in a list of rows, in a list of records, or in rows by name."""
    if isinstance(value, dict) and {"columns", "data"} <= value.keys():
        lines = _split(value)
    elif isinstance(value, dict) and _all_are(dict, value.values()):
        value = {name: _flat(row) for name, row in value.items()}
        keys = _keys(list(value.values()))
        rows = ([name, *map(row.get, keys)] for name, row in value.items())
        lines = [["buyer", *keys], *rows]
    elif isinstance(value, dict) and _all_are(list, value.values()):
        lines = _by_key(value)
    elif isinstance(value, list) and _all_are(dict, value):
        value = list(map(_flat, value))
        keys = _keys(value)
        lines = [keys, *([row.get(key, "") for key in keys] for row in value)]
    elif isinstance(value, list) and _all_are(list, value):
        lines = value
    else:
        return None
    if lines is None:
        return None
    limits.check(max(map(len, lines)), limits.MAX_COLUMNS, "A row", "columns")
    return Sheet(numbered([list(map(_cell, line)) for line in lines]), kind)


def _all_are(kind: type, values: Any) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)


def _keys(rows: list[dict[str, Any]]) -> list[Any]:
    keys = list(dict.fromkeys(key for row in rows for key in row))
    limits.check(len(rows) * len(keys), limits.MAX_CELLS, "The table", "cells")
    return keys


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """A record such as {"name": "Ada", "values": {"Tea": 2}}, with the goods beside the name."""
    pairs: list[tuple[str, Any]] = []
    for key, value in record.items():
        if isinstance(value, list):
            value = {f"Good {j}": item for j, item in enumerate(value, 1)}
        pairs += value.items() if isinstance(value, dict) else [(key, value)]
    return _object(pairs)


def _by_key(lists: dict[str, list[Any]]) -> list[list[Any]]:
    """Each list is a buyer's row; but if one holds names, they are the columns of a frame."""
    rankings.check_lists(list(lists.values()))
    named = any(looks.only_words(list(map(_cell, values))) for values in lists.values())
    if not named or len(set(map(len, lists.values()))) > 1:
        return [[name, *row] for name, row in lists.items()]
    return [list(lists), *map(list, zip(*lists.values(), strict=True))]


def _split(frame: dict[str, Any]) -> list[list[Any]] | None:
    """What pandas writes with orient="split"."""
    columns, data, index = frame["columns"], frame["data"], frame.get("index")
    if not (isinstance(columns, list) and isinstance(data, list) and _all_are(list, data)):
        return None
    if not isinstance(index, list) or len(index) != len(data):
        return [columns, *data]
    return [["", *columns], *([name, *row] for name, row in zip(index, data, strict=True))]


def _cell(value: Any) -> str:
    if isinstance(value, Stored):
        return value
    if isinstance(value, str):
        return value.strip()
    return _NO_NUMBER if value is None else Faulty(json.dumps(value), "is not a number")
