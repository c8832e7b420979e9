"""A result or an event as text: JSON, CSV and a table for the terminal."""

import dataclasses
import json
import unicodedata
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from fisher_core.algorithms.events import Event
from fisher_core.algorithms.state import MOST_PAIRS_FOLLOWED
from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import decimal, spell
from fisher_core.formats import csv_bytes
from fisher_core.market import Market


def purchases(result: Equilibrium) -> Iterator[tuple[int, int, Fraction]]:
    """Each buyer, good and number of units that is not 0."""
    for i, row in enumerate(result.allocation):
        yield from ((i, j, units) for j, units in enumerate(row) if units)


def result_json(market: Market, result: Equilibrium) -> str:
    allocation: dict[str, dict[str, str]] = {buyer: {} for buyer in market.buyers}
    for i, j, units in purchases(result):
        allocation[market.buyers[i]][market.goods[j]] = spell(units)
    document = {
        "format": 1,
        "title": market.title,
        "prices": _by_name(market.goods, result.prices),
        "allocation": allocation,
        "utilities": _by_name(market.buyers, result.utilities),
        "notices": result.notices,
    }
    return json.dumps(document, indent=1)


def result_csv(market: Market, result: Equilibrium) -> bytes:
    """One figure a row. The exact column starts with a space, or 1/2 would open as a date."""
    figures = [
        *[
            ("price", "", good, price)
            for good, price in zip(market.goods, result.prices, strict=True)
        ],
        *[("units", market.buyers[i], market.goods[j], units) for i, j, units in purchases(result)],
        *[
            ("utility", buyer, "", u)
            for buyer, u in zip(market.buyers, result.utilities, strict=True)
        ],
    ]
    rows = [
        [figure, buyer, good, f" {spell(value)}", _decimal(value, 15)]
        for figure, buyer, good, value in figures
        if value is not None
    ]
    return csv_bytes([["figure", "buyer", "good", "exact", "decimal"], *rows])


def result_table(market: Market, result: Equilibrium) -> str:
    prices = [
        [good, "", "none"] if price is None else [good, _decimal(price, 6), spell(price)]
        for good, price in zip(market.goods, result.prices, strict=True)
    ]
    baskets: list[list[str]] = [[] for _ in market.buyers]
    for i, j, units in purchases(result):
        baskets[i].append(f"{spell(units)} {market.goods[j]}")
    buyers = [
        [buyer, _decimal(utility, 6), ", ".join(basket) or "nothing"]
        for buyer, utility, basket in zip(market.buyers, result.utilities, baskets, strict=True)
    ]
    return "\n".join([
        *_aligned([["Good", "Price, rounded", "Exact price per unit"], *prices]), "",
        *_aligned([["Buyer", "Utility, rounded", "Gets"], *buyers]), "",
        "Checked: goods sell out, budgets are spent, and every purchase is a best buy.",
    ])  # fmt: skip


def event_json(market: Market, step: int, event: Event) -> str:
    """An event with its reason and its state, with names in place of indices."""
    state = event.state
    line = {
        "step": step, "kind": event.kind, **_fields(market, event),
        "epoch": state.epoch, "phase": state.phase, "prices": _by_name(market.goods, state.prices),
    }  # fmt: skip
    parts = ["epsilon", "surplus", "frozen_goods"]
    if len(market.buyers) * len(market.goods) <= MOST_PAIRS_FOLLOWED:
        parts += ["frozen_buyers", "edges"]
        spending = state.spending.items()
        line["spending"] = [[market.buyers[i], market.goods[j], spell(x)] for (i, j), x in spending]
    return json.dumps(line | {part: _named(market, part, getattr(state, part)) for part in parts})


def _fields(market: Market, value: Any) -> dict[str, Any]:
    names = [field.name for field in dataclasses.fields(value) if field.name != "state"]
    return {name: _named(market, name, getattr(value, name)) for name in names}


def _named(market: Market, field: str, value: Any) -> Any:
    names = market.buyers if "buyer" in field else market.goods
    if value is None or isinstance(value, Fraction):
        return None if value is None else spell(value)
    if dataclasses.is_dataclass(value):
        return _fields(market, value)
    if isinstance(value, int):
        return names[value]
    return [
        names[item] if isinstance(item, int) else [market.buyers[item[0]], market.goods[item[1]]]
        for item in sorted(value)
    ]


def _by_name(names: Sequence[str], values: Sequence[Fraction | None]) -> dict[str, str | None]:
    pairs = zip(names, values, strict=True)
    return {name: None if value is None else spell(value) for name, value in pairs}


def _decimal(value: Fraction, digits: int) -> str:
    return decimal(value, digits).lstrip("≈")


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(_width(row[k]) for row in rows) + 2 for k in (0, 1)]
    for row in rows:
        yield "".join(row[k] + " " * (widths[k] - _width(row[k])) for k in (0, 1)) + row[2]


def _width(text: str) -> int:
    """The columns that a terminal gives the text."""
    letters = [c for c in text if not unicodedata.combining(c)]
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in letters)
