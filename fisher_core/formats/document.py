"""A market as a JSON document."""

import difflib
import json
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote, spell
from fisher_core.formats import limits, rankings
from fisher_core.formats.numerals import Numerals
from fisher_core.market import Market, blanks_notice, listing, with_assumptions

FORMAT = 1

_KEYS = ("format", "title", "buyers", "goods", "budgets", "supplies", "utilities")
_OTHER_KEYS = {
    "utilities": ("valuations", "values", "valuation", "preferences", "bids", "matrix"),
    "buyers": ("agents",),
    "goods": ("items",),
    "budgets": ("entitlements", "agent_entitlements", "weights", "agent_weights", "endowments"),
    "supplies": ("item_capacities", "capacities", "quantities"),
}
"""What other programs call the parts of a market."""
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


def is_document(value: Any) -> bool:
    """Whether a JSON value names the parts of a market, and so is no mere table."""
    if not isinstance(value, dict):
        return False
    keys = {key.strip().lower() for key in value}
    own = {"format", "budgets", "utilities", *_OTHER_KEYS["utilities"]}
    return bool(keys & own) or any(difflib.get_close_matches("utilities", list(keys)[:100], 1, 0.8))


def read_document(
    document: Any,
    title: str = "",
    assumed: Sequence[str] = (),
    *,
    transpose: bool = False,
    decimal: str | None = None,
) -> Market:
    fields, notices = _fields(document)
    buyers, goods = _names(fields, "buyers"), _names(fields, "goods")
    rows, row_keys, column_keys = _table(fields["utilities"])
    lists = [*rows, *(_values(fields.get(key, []), f'"{key}"') for key in ("budgets", "supplies"))]
    numerals = Numerals(lambda: (value for values in lists for value in values), decimal)
    if blanks := sum(row.count(None) + row.count("") for row in rows):
        notices.append(blanks_notice(blanks))
    numbers = [
        _numbers(
            _zeroed(row), column_keys, f'"utilities", row {_key(row_keys, i)}, column', numerals
        )
        for i, row in enumerate(rows)
    ]
    if transpose:
        numbers, row_keys, column_keys = _transposed(numbers), column_keys, row_keys
    if "budgets" not in fields:
        notices.append("There are no budgets: every buyer gets a budget of 1.")
    market = Market(
        budgets=_amounts(fields, "budgets", numerals)
        if "budgets" in fields
        else [1] * len(numbers),
        utilities=_keyed([_keyed(row, column_keys) for row in numbers], row_keys),
        supplies=_amounts(fields, "supplies", numerals) if "supplies" in fields else None,
        buyers=buyers,
        goods=goods,
        title=fields.get("title") or title,
    )
    return with_assumptions(market, [*assumed, *notices, *numerals.notices])


def _fields(document: Any) -> tuple[dict[str, Any], list[str]]:
    """The known keys that have a value, and notices of any others."""
    if not isinstance(document, dict):
        raise MarketError('The JSON must be an object with the keys "budgets" and "utilities".')
    given: dict[str, Any] = {}
    for key, value in document.items():
        if (plain := key.strip().lower()) in given:
            raise MarketError(f"The key {quote(key)} appears twice in the JSON.")
        given[plain] = value
    notices = []
    for key, others in _OTHER_KEYS.items():
        found = [other for other in others if isinstance(given.get(other), list | dict)]
        if found and given.get(key) is None:
            given[key] = given.pop(found[0])
            notices.append(f"The {key} are taken from {quote(found[0])}.")
    tables = [key for key, value in given.items() if key not in _KEYS and _is_a_table(value)]
    if tables and "utilities" not in given and not is_document(document):
        if len(tables) > 1:
            names = listing([*map(quote, tables)])
            raise MarketError(f'The JSON has the tables {names}. Call one of them "utilities".')
        given["utilities"] = given.pop(tables[0])
        notices.append(f"The utilities are taken from {quote(tables[0])}.")
    fields = {key: value for key, value in given.items() if value is not None}
    check_format(fields.get("format", str(FORMAT)), "The file")
    unknown = [key for key in given if key not in _KEYS]
    missing = [key for key in _KEYS if key not in fields]
    for key in unknown[:100]:
        if meant := difflib.get_close_matches(key[:50], missing, 1, 0.7):
            raise MarketError(f'The key {quote(key)} is not known. Did you mean "{meant[0]}"?')
    if "utilities" in missing:
        raise MarketError('The JSON has no "utilities", so it is not a market.')
    if not isinstance(fields.get("title", ""), str):
        raise MarketError('"title" must be text.')
    if shown := listing([quote(key) for key in unknown]):
        notices.append(f"Skipped in the JSON, as no part of a market: {shown}.")
    return fields, notices


def _is_a_table(value: Any) -> bool:
    rows = list(value.values()) if isinstance(value, dict) else value
    return isinstance(rows, list) and bool(rows) and all(isinstance(r, list | dict) for r in rows)


def _table(utilities: Any) -> tuple[list[list[Any]], list[str], list[str]]:
    """The rows, and the names that they and their columns are given by, if any."""
    rows = _values(utilities, '"utilities"')
    row_keys = list(utilities) if isinstance(utilities, dict) else []
    if rows and all(isinstance(row, dict) for row in rows):
        goods = list(dict.fromkeys(good for row in rows for good in row))
        limits.check(len(rows) * len(goods), limits.MAX_CELLS, "The market", "buyer-good pairs")
        return [[row.get(good) for good in goods] for row in rows], row_keys, goods
    rows = [_list(row, f'Row {_key(row_keys, i)} of "utilities"') for i, row in enumerate(rows)]
    rankings.check_lists(rows)
    return rows, row_keys, []


def _key(keys: list[str], k: int) -> str:
    return quote(keys[k]) if keys else str(k + 1)


def _keyed(values: list[Any], keys: list[str]) -> list[Any] | dict[str, Any]:
    return dict(zip(keys, values, strict=True)) if keys else values


def _values(value: Any, place: str) -> list[Any]:
    return list(value.values()) if isinstance(value, dict) else _list(value, place)


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise MarketError(f"{place} must be a list, in square brackets.")
    return value


def _zeroed(row: list[Any]) -> list[Any]:
    return ["0" if value is None or value == "" else value for value in row]


def _amounts(fields: dict[str, Any], key: str, numerals: Numerals) -> list[Any] | dict[str, Any]:
    keys = list(fields[key]) if isinstance(fields[key], dict) else []
    return _keyed(_numbers(_values(fields[key], key), keys, f'"{key}", entry', numerals), keys)


def _numbers(values: list[Any], keys: list[str], place: str, numerals: Numerals) -> list[Fraction]:
    numbers = []
    for k, value in enumerate(values):
        try:
            if not isinstance(value, str):
                raise MarketError(f"{quote(json.dumps(value))} is not a number")
            numbers.append(numerals.read(value))
        except MarketError as error:
            raise type(error)(f"{place} {_key(keys, k)}: {error}.") from None
    return numbers


def _names(fields: dict[str, Any], key: str) -> list[str] | None:
    if key not in fields:
        return None
    for k, name in enumerate(names := _list(fields[key], f'"{key}"'), 1):
        if not isinstance(name, str):
            raise MarketError(f'"{key}", entry {k}: a name must be text.')
    return names


def _transposed(rows: list[list[Fraction]]) -> list[list[Fraction]]:
    if len(set(map(len, rows))) > 1:
        raise MarketError('The rows of "utilities" differ in length, so they cannot be swapped.')
    return [list(column) for column in zip(*rows, strict=True)]
