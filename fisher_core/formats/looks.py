"""What the cells of one row or column look like, whatever their label says."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

from fisher_core.formats.numerals import BLANKS, Faulty, is_date, is_numeral, is_time

Numbers = Sequence[float | None]
"""The cells of a line, roughly. These only raise suspicions: no float enters a market."""

_SAMPLE = 200
_NEARLY_A_NUMBER = re.compile(r"=.*|[<>~≈]? ?[\d.,/]+(?:[- ]\d{1,3})?\D*")
_FULL_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def given(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell not in BLANKS]


def mostly_words(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:_SAMPLE] if cell]
    return 2 * sum(map(is_numeral, filled)) < len(filled)


def only_words(cells: Sequence[str]) -> bool:
    """Whether there is text, and nothing that may be meant as a number, as "5 stars" is."""

    def is_word(cell: str) -> bool:
        if cell in {"TRUE", "FALSE"}:
            return True
        return not is_numeral(cell) and not _NEARLY_A_NUMBER.fullmatch(cell[:_SAMPLE])

    return all(is_word(cell) for cell in cells if cell not in BLANKS) and bool(given(cells))


def times(cells: Sequence[str], *, expected: bool) -> bool:
    """Unless times are expected, a date that a spreadsheet may have made of 2/3 is not one."""

    def is_one(cell: str) -> bool:
        written_out = not isinstance(cell, Faulty) and _FULL_YEAR.search(cell)
        return is_time(cell) or (is_date(cell) and bool(expected or written_out))

    return all(is_one(cell) for cell in cells if cell not in BLANKS) and bool(given(cells))


def distinct(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def loosely(name: str) -> str:
    """A name without the slips that make two spellings of it: letter case, width, a full stop."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(". ")


def counts(cells: Sequence[str]) -> bool:
    """Whether cells go up by one, as row numbers do."""
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    return all(int(cell) == int(cells[0]) + k for k, cell in enumerate(cells))


def ids(cells: Sequence[str], digits: int) -> bool:
    """Whether cells are distinct whole numbers of at least so many digits, and not round ones."""
    if not all(cell in BLANKS or (cell.isdecimal() and len(cell) >= digits) for cell in cells):
        return False
    found = given(cells)
    return len(found) > 1 and distinct(found) and not all(cell.endswith("00") for cell in found)


def typical_size(lines: Iterable[Numbers]) -> float:
    """The largest number of a middling line."""
    sizes = sorted(filter(None, (max(filter(None, line), default=0) for line in lines)))
    return sizes[(len(sizes) - 1) // 2] if sizes else math.inf


def stands_out(own: Numbers, others: Sequence[Numbers], *, if_narrow: bool) -> bool:
    """Whether numbers are of another size or kind than the others, or count the rows."""
    numbers = [x for x in own if x is not None]
    usual = [x for line in others for x in line if x is not None]
    if not (numbers and usual):
        return True
    least, most = min(numbers), max(numbers)
    narrow = if_narrow and len(numbers) > 1 and 4 * (most - least) < max(usual) - min(usual)
    counting = len(numbers) > 1 and numbers == [least + k for k in range(len(numbers))]
    fractional = all(x.is_integer() for x in usual) and all(_places(x) > 1 for x in numbers)
    larger = least > 1.5 * max(usual) or most > 2 * max(usual)
    return larger or fractional or narrow or (counting and if_narrow)


def share_a_total(lines: Sequence[Numbers]) -> bool:
    """Whether lines add up to one total that is hardly chance: the fewer, the rounder it must be.

    >>> share_a_total([[60, 40], [75, 25]]), share_a_total([[6, 3], [7, 2]])
    (True, False)
    """
    totals = {round(sum(filter(None, line)), 9) for line in lines}
    if len(totals) != 1 or len(set(map(tuple, lines))) < 2 or not (total := totals.pop()):
        return False
    return len(lines) > 3 or total == 1 or total % (10 if len(lines) == 3 else 100) == 0


def in_proportion(one: Numbers, other: Numbers) -> bool:
    """To within the rounding of a share to cents."""
    pairs = [(x or 0, y or 0) for x, y in zip(one, other, strict=True)]
    ratio = sum(x for x, _ in pairs) / (sum(y for _, y in pairs) or 1)
    return all(math.isclose(x, y * ratio, rel_tol=0.002, abs_tol=0.01) for x, y in pairs)


def summary(own: Numbers, rest: Sequence[Numbers]) -> str | None:
    """ "sums" or "means", if each number is that of its group, to the decimals that are shown.

    >>> summary([4, 7], [[1, 3], [2, 5]]), summary([1.67], [[1, 2, 2]]), summary([2], [[1, 2]])
    ('sums', 'means', None)
    """
    places = max((_places(x) for x in own if x), default=0)
    slack = 0.5001 * 10**-places if places else 0
    kinds = {"sums", "means"} if any(own) else set()
    for x, group in zip(own, rest, strict=True):
        values = [value for value in group if value is not None]
        total, x = sum(values), x or 0
        if not math.isclose(x, total, rel_tol=1e-12, abs_tol=slack * len(values) * (places > 1)):
            kinds.discard("sums")
        means = [total / max(len(part), 1) for part in (values, group)]
        if not any(math.isclose(x, mean, rel_tol=1e-12, abs_tol=slack) for mean in means):
            kinds.discard("means")
    return max(kinds, default=None)


def _places(x: float) -> int:
    return next((k for k in range(12) if round(x, k) == x), 12)
