"""What all kinds of workbook share: which sheet is read, and what a stored value means."""

import datetime
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.grid import Doubt, Row, Sheet
from fisher_core.formats.numerals import Faulty, Stored, date_cause, is_numeral
from fisher_core.market import listing

NO_VALUE = "is a formula with no saved value; open the workbook in a spreadsheet and save it"
LOCKED = "The workbook has a password. Save a copy without one."
TOP = 40
"""The rows by which a sheet is judged."""


@dataclass
class Tab:
    """One sheet of a workbook. Until it is chosen, its first rows are enough."""

    name: str
    visible: bool = True
    rows: list[Row] = field(default_factory=list)
    hidden: bool = False
    """Whether some of its rows or columns are."""
    merged: bool = False
    rounded: list[str] = field(default_factory=list)


@contextmanager
def reading_a_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except MarketError:
        raise
    except Exception as error:  # zipfile, XML and each library fail in many ways of their own
        raise MarketError(
            "The workbook is damaged or cut off. Open it in a spreadsheet and save it again."
        ) from error


def choose(tabs: Sequence[Tab], wanted: int | str | None) -> Tab:
    """The sheet with that name or number, or else the first visible one with numbers on it."""
    if wanted is not None:
        numbered = [(str(k), tab) for k, tab in enumerate(tabs, 1)]
        named = [(tab.name, tab) for tab in tabs] if isinstance(wanted, str) else []
        for fold in (str, str.casefold):
            for name, tab in named + numbered:
                if fold(name) == fold(str(wanted)):
                    return tab
        names = listing([quote(tab.name) for tab in tabs], 12)
        raise MarketError(f"The workbook has no sheet {quote(wanted)}. It has {names}.")
    if not (visible := [tab for tab in tabs if tab.visible]):
        raise MarketError("The workbook has no visible sheet.")
    return max(visible, key=_promise)


def _promise(tab: Tab) -> int:
    """2 for what looks like a table of numbers, 1 for a cover sheet, 0 for an empty one."""
    numeric = sum(any(map(is_numeral, row.filled)) for row in tab.rows[:TOP])
    return 2 if numeric > 1 else int(bool(tab.rows))


def sheet_of(tab: Tab, tabs: Sequence[Tab], chosen: bool, extension: str, title: str = "") -> Sheet:
    notices, doubts = [], []
    others = [other for other in tabs if other.rows and other is not tab]
    if others and not chosen:
        names = [quote(other.name) + " (hidden)" * (not other.visible) for other in others]
        notices.append(f"Only the sheet {quote(tab.name)} is read, not {listing(names)}.")
        if rivals := [other for other in others if other.visible and _promise(other) == 2]:
            doubts.append(Doubt(notices.pop(), {"sheet": rivals[0].name}))
    if tab.hidden:
        notices.append("The sheet has hidden rows or columns; they are read like the others.")
    if tab.merged:
        notices.append("The sheet has merged cells; each value counts for its first cell only.")
    return Sheet(
        rows=tab.rows,
        kind=f"the sheet {quote(tab.name)} of an {extension} workbook",
        lone_point="notice",
        ragged=True,
        title=title,
        notices=notices + tab.rounded[:1],
        doubts=doubts,
        tabs=[one.name for one in (tab, *others)],
    )


def text_of(value: object, rounded: list[str], *, shown_as_fraction: bool = False) -> str:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        text = str(value).removesuffix(" 00:00:00")
        return Faulty(text, date_cause(text))
    if isinstance(value, bool):
        return Faulty(str(value).upper(), "is not a number")
    if isinstance(value, int):
        return Stored(value)
    if not isinstance(value, float):
        return str(value).strip()
    # A spreadsheet keeps 15 digits; what follows is noise, as in 0.30000000000000004.
    text = f"{value:.15g}"
    if math.isfinite(value) and (shown_as_fraction or len(text) > 15):
        near = Fraction(value).limit_denominator(10_000 if shown_as_fraction else 1000)
        if near != Fraction(text) and value < 1e5 and math.isclose(near, value, rel_tol=5e-15):
            if not shown_as_fraction:
                rounded.append(f"Repeating decimals are read as fractions: {text} is {near}.")
            return Stored(near)
    return Stored(text)
