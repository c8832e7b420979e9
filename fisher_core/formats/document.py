"""A market as a JSON document."""

import difflib
import json
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote, spell
from fisher_core.formats import limits
from fisher_core.formats.numerals import Numerals, Stored
from fisher_core.market import Market, count, listing, with_assumptions

FORMAT = 1

_KEYS = ("format", "title", "buyers", "goods", "budgets", "supplies", "utilities")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_EXACT_IN_JAVASCRIPT = 2**53


def to_document(market: Market) -> dict[str, Any]:
    def numbers(values: tuple[Fraction, ...]) -> list[int | str]:
        return [
            x.numerator if x.denominator == 1 and x.numerator < _EXACT_IN_JAVASCRIPT else spell(x)
            for x in values
        ]

    return {
        "format": FORMAT,
        "title": market.title,
        "buyers": market.buyers,
        "goods": market.goods,
        "budgets": numbers(market.budgets),
        "supplies": numbers(market.supplies),
        "utilities": [numbers(row) for row in market.utilities],
    }


def json_bytes(market: Market) -> bytes:
    """One key a line, and one buyer a line."""
    document = to_document(market)
    rows = ",\n".join(f"    {json.dumps(row)}" for row in document.pop("utilities"))
    head = "".join(f'  "{k}": {json.dumps(v, ensure_ascii=False)},\n' for k, v in document.items())
    return f'{{\n{head}  "utilities": [\n{rows}\n  ]\n}}\n'.encode()


def check_format(number: object, whole: str) -> None:
    if not isinstance(number, str) or not re.fullmatch(r"[1-9][0-9]{0,8}(\.0)?", number):
        raise MarketError(f"{whole} has the format {quote(number)}; it must be {FORMAT}.")
    if float(number) > FORMAT:
        raise MarketError(
            f"{whole} has format {number}, from a newer version of fisher-market. "
            f"This version reads format {FORMAT}; upgrade to open it."
        )


def read_document(
    text: str,
    title: str = "",
    assumed: Sequence[str] = (),
    *,
    transpose: bool = False,
    decimal: str | None = None,
) -> Market:
    fields, notices = _fields(_parse(text))
    rows = [_list(row, f'Row {i} of "utilities"') for i, row in enumerate(fields["utilities"], 1)]
    lists = [*rows, fields.get("budgets", []), fields.get("supplies", [])]
    numerals = Numerals(lambda: (value for values in lists for value in values), decimal)
    if blanks := sum(row.count(None) + row.count("") for row in rows):
        notices.append(f"A blank utility is read as 0 ({count(blanks, 'cell')}).")
    utilities = [
        list(_numbers(_zeroed(row), f'"utilities", row {i}, column', numerals))
        for i, row in enumerate(rows, 1)
    ]
    if transpose:
        utilities = _transposed(utilities)
    if "budgets" not in fields:
        notices.append("There are no budgets: every buyer gets a budget of 1.")
    budgets, supplies = (
        list(_numbers(fields[key], f'"{key}", entry', numerals)) if key in fields else None
        for key in ("budgets", "supplies")
    )
    market = Market(
        [1] * len(utilities) if budgets is None else budgets,
        utilities,
        supplies,
        _names(fields, "buyers"),
        _names(fields, "goods"),
        fields.get("title") or title,
    )
    return with_assumptions(market, [*assumed, *notices, *numerals.notices])


def _parse(text: str) -> Any:
    """Numbers stay text, so that none passes through a float."""
    _check_size(text)
    try:
        return json.loads(
            text,
            parse_int=_Literals().__getitem__,
            parse_float=Stored,
            parse_constant=Stored,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip())
        cause = "it ends too early" if cut_off else error.msg.lower().removesuffix(" at")
        raise MarketError(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({cause})."
        ) from None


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
        if (plain := key.strip().lower()) in fields:
            raise MarketError(f"The key {quote(key)} appears twice in the JSON.")
        fields[plain] = value
    return fields


def _fields(document: Any) -> tuple[dict[str, Any], list[str]]:
    """The known keys that have a value, and a notice of any others."""
    if isinstance(document, list) and all(isinstance(row, list) for row in document):
        document = {"utilities": document}
    if not isinstance(document, dict):
        raise MarketError('The JSON must be an object with the keys "budgets" and "utilities".')
    fields = {key: value for key, value in document.items() if value is not None}
    check_format(fields.get("format", str(FORMAT)), "The file")
    unknown = [key for key in document if key not in _KEYS]
    missing = [key for key in _KEYS if key not in fields]
    for key in unknown[:100]:
        if meant := difflib.get_close_matches(key[:50], missing, 1, 0.7):
            raise MarketError(f'The key {quote(key)} is not known. Did you mean "{meant[0]}"?')
    if "utilities" in missing:
        raise MarketError('The JSON has no "utilities", so it is not a market.')
    if not isinstance(fields.get("title", ""), str):
        raise MarketError('"title" must be text.')
    for key in _KEYS[2:]:
        _list(fields.get(key, []), f'"{key}"')
    shown = listing([quote(key) for key in unknown])
    return fields, [f"Skipped in the JSON, as no part of a market: {shown}."] if unknown else []


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise MarketError(f"{place} must be a list, in square brackets.")
    return value


def _zeroed(row: list[Any]) -> list[Any]:
    return ["0" if value is None or value == "" else value for value in row]


def _numbers(values: list[Any], place: str, numerals: Numerals) -> Iterator[Fraction]:
    for k, value in enumerate(values, 1):
        if not isinstance(value, str):
            raise MarketError(f"{place} {k}: {quote(json.dumps(value))} is not a number.")
        try:
            yield numerals.read(value)
        except MarketError as error:
            raise type(error)(f"{place} {k}: {error}.") from None


def _names(fields: dict[str, Any], key: str) -> list[str] | None:
    names: list[str] | None = fields.get(key)
    for k, name in enumerate(names or [], 1):
        if not isinstance(name, str):
            raise MarketError(f'"{key}", entry {k}: a name must be text.')
    return names


def _transposed(rows: list[list[Fraction]]) -> list[list[Fraction]]:
    if len(set(map(len, rows))) > 1:
        raise MarketError('The rows of "utilities" differ in length, so they cannot be swapped.')
    return [list(column) for column in zip(*rows, strict=True)]
