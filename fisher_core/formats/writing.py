"""Market files that read back exactly."""

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.document import json_bytes
from fisher_core.formats.labels import TITLE_PREFIX, guard
from fisher_core.formats.notations.delimited import csv_bytes
from fisher_core.formats.numerals import write_number
from fisher_core.market import Market


def write_market(market: Market, extension: str) -> bytes:
    """The market as a "csv", "xlsx" or "json" file."""
    match extension.lower().removeprefix("."):
        case "json":
            return json_bytes(market)
        case "csv":
            # The title comes last, so that other programs find the headings in the first row.
            title = [[f"{TITLE_PREFIX} {market.title}"]] if market.title else []
            return csv_bytes(_rows(market) + title)
        case "xlsx":
            from fisher_core.formats.notations.xlsx import workbook_bytes

            return workbook_bytes(_rows(market), market.title)
    raise MarketError(f"A market can be saved as csv, xlsx or json, not as {quote(extension)}.")


def _rows(market: Market) -> list[list[str]]:
    buyers = zip(market.buyers, market.budgets, market.utilities, strict=True)
    return [
        ["buyer", "budget", *map(guard, market.goods)],
        *([guard(name), *map(write_number, (budget, *row))] for name, budget, row in buyers),
        ["supply", "", *map(write_number, market.supplies)],
    ]
