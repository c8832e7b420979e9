"""Numbers as people write them: 1.234,50 €, 12%, 2/3, 1 ½, 1e3."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Literal

from fisher_core.errors import MarketError
from fisher_core.exact import MAX_DIGITS, quote, spell, to_fraction

MARKS = {".": "point", ",": "comma"}

LonePoint = Literal["decimal", "notice", "ambiguous"]
"""What becomes of 1.234 when no other cell settles it."""

_LONGEST = 2 * MAX_DIGITS + 10
_LONGEST_TIME = 60
_CURRENCY = (
    r"(?:(?:US|CA|AU|NZ|HK|[ACRS])?\$|[¢£¤¥֏฿\u20a0-\u20c0元円원]|zł|Kč|kr\.?|Ft|Fr\.|Rs\.?|руб\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|ILS|BRL|RUB)"
)
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{_CURRENCY})? ?(?P<body>[+-]?[0-9.,][0-9.,' /eE+-]*?|-)"
    rf" ?(?:(?P<percent>%)|{_CURRENCY})?"
)
_MIXED = re.compile(r"[+-]?[0-9]+ [0-9]+/[0-9]+")
_VULGAR = re.compile("([¼-¾⅐-⅞])")
_SIGNS = str.maketrans("−–—⁄∕’٫٬٪", "---//'.'%", "\u200b\u200e\u200f\ufeff")
_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?:[ T][\d:.]+)?|\d\d?[-. /]+{_MONTH}[-. /\d]*"
    rf"|{_MONTH}[-. /]+\d{{1,4}}",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(?<![\d:])\d\d?:\d\d")
_NON_NUMBER = re.compile(r"[+-]?(?:inf|infinity|nan|∞)|#[A-Z/0]{3,}[!?]?", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_eE]")
_MISSING = ["na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "missing"]
_LEFT_OUT = frozenset({"...", "..", "…", "⋮", "⋯", "⋱"})
_DASHES = frozenset({"", "-", "--", "---", "–", "—"})

BLANKS = _DASHES.union(
    ["NaN"], *([word, word.upper(), word.title(), word.capitalize()] for word in _MISSING)
)
"""The ways in which people and programs write that there is no number."""


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    point, comma = re.escape(mark), re.escape(other)
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{comma} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:{comma}\d\d)+{comma}\d{{3}}" if mark == "." else "(?!)"
    whole = rf"(?:\d+|{grouped}|{lakhs})"
    return re.compile(rf"[+-]?(?:{whole}(?:{point}\d+|\.)?|{point}\d+)(?:[eE][+-]?\d+)?")


_WITH_MARK = {".": _pattern(".", ","), ",": _pattern(",", ".")}


class AmbiguousNumber(MarketError):
    """A number such as 1,234, with nothing to tell which mark is the decimal one."""


class Stored(str):
    """A number that its file stores as a number, so its spelling is never in doubt."""


class Faulty(str):
    """A cell that may serve as a name but not as a number, such as a date."""

    cause: str

    def __new__(cls, text: str, cause: str) -> "Faulty":
        cell = super().__new__(cls, text)
        cell.cause = cause
        return cell


def read_number(text: str) -> Fraction:
    """Read one cell by itself. The error gives the cause alone.

    >>> read_number("1.234,50 €"), read_number("12%"), read_number("1 1/2")
    (Fraction(2469, 2), Fraction(3, 25), Fraction(3, 2))
    """
    text = str(text).strip()
    return Numerals(lambda: [text]).read(text)


def is_numeral(text: str) -> bool:
    """Whether a cell is meant as a number, be it a valid one or not."""
    return (
        text.isdecimal()
        or isinstance(text, Stored | Faulty)
        or (text in BLANKS and text not in _DASHES)
        or text in _LEFT_OUT
        or bool(_spellings(text) or _NON_NUMBER.fullmatch(text))
    )


def is_date(text: str) -> bool:
    return len(text) <= _LONGEST_TIME and bool(_DATE.fullmatch(text))


def is_time(text: str) -> bool:
    """Whether a cell has a time of day in it, which no spreadsheet makes from a fraction."""
    return len(text) <= _LONGEST_TIME and bool(_CLOCK.search(text))


def date_cause(text: str) -> str:
    """Why a date or a time is refused."""
    if is_time(text):
        return "is a time, not a number"
    return (
        "is a date. A spreadsheet may have made it from a fraction such as 2/3; if so, "
        "format the cell as text and type the number again"
    )


def write_number(number: Fraction) -> str:
    """A decimal if a spreadsheet can hold that exactly, otherwise "p/q" or "p".

    >>> write_number(Fraction(5, 2)), write_number(Fraction(2, 3))
    ('2.5', '2/3')
    """
    if number.denominator > 1 and 10**4 % number.denominator == 0 and number < 10**8:
        whole, part = divmod(int(number * 10**4), 10**4)
        return f"{whole}.{part:04}".rstrip("0")
    return spell(number)


class Numerals:
    """Reads the numbers of one table, where one cell's decimal mark settles another's."""

    def __init__(
        self,
        texts: Callable[[], Iterable[str]],
        decimal: str | None = None,
        lone_point: LonePoint = "decimal",
    ) -> None:
        self._texts, self._decimal, self._lone_point = texts, decimal, lone_point
        self._known: dict[str, Fraction] = {}
        self._stored: dict[str, Fraction] = {}
        self._assumed: dict[str, str] = {}

    @property
    def notices(self) -> list[str]:
        return list(self._assumed.values())

    def read(self, text: str) -> Fraction:
        if isinstance(text, Faulty):
            raise MarketError(f"{quote(text)} {text.cause}")
        stored = isinstance(text, Stored)
        known = self._stored if stored else self._known
        number = known.get(text)
        if number is None:
            number = known[text] = to_fraction(text) if stored else self._parse(text)
        return number

    def roughly(self, text: str) -> float | None:
        """A cell's size, to compare the looks of rows and columns; None if it has no number."""
        try:
            return None if text in BLANKS else float(self.read(text))
        except (MarketError, OverflowError):
            return None

    def _parse(self, text: str) -> Fraction:
        spellings = _spellings(text)
        if not spellings:
            return _refuse_or_read(text)
        if self._decimal:
            if self._decimal not in spellings:
                raise MarketError(
                    f"{quote(text)} is not a number with a decimal {MARKS[self._decimal]}"
                )
            return _value(spellings[self._decimal])
        if len(set(spellings.values())) == 1:
            return _value(spellings.popitem()[1])
        mark, why = self._settle(text, spellings)
        if why:
            self._assumed.setdefault(why, f"{quote(text)} is read as {spellings[mark]}, {why}.")
        return _value(spellings[mark])

    def _settle(self, text: str, spellings: dict[str, str]) -> tuple[str, str]:
        """The decimal mark of a number that reads two ways, and the reason if it needs one."""
        if len(self._evidence) == 1:
            [(mark, witness)] = self._evidence.items()
            plain = mark == "." and "," not in text
            return mark, "" if plain else f"since {quote(witness)} shows the decimal mark"
        if not self._evidence:
            if "," in text and text[0] in "$£¥₹":
                return ".", "as is usual with that currency"
            if "," not in text and self._lone_point != "ambiguous":
                return ".", "with a decimal point" if self._lone_point == "notice" else ""
        raise AmbiguousNumber(
            f"{quote(text)} could be {spellings['.']} or {spellings[',']}; choose the decimal "
            "mark (point or comma), or write the number so that it reads one way"
        )

    @cached_property
    def _evidence(self) -> dict[str, str]:
        """For each decimal mark, a cell that can be read with that mark only."""
        found: dict[str, str] = {}
        for text in dict.fromkeys(t for t in self._texts() if type(t) is str):
            if len(spellings := _spellings(text)) == 1:
                found.setdefault(spellings.popitem()[0], text)
        return found


def _spellings(text: str) -> dict[str, str]:
    """The plain spelling of a number under each decimal mark that makes sense of it."""
    match = _DRESSED.fullmatch(_in_ascii(text)) if len(text) <= _LONGEST else None
    if not match:
        return {}
    body, percent = match["sign"] + match["body"], match["percent"] or ""
    if body == "-":  # the accounting format's zero
        return dict.fromkeys(MARKS, "0") if not percent and len(text) > 1 else {}
    if _MIXED.fullmatch(body):
        return dict.fromkeys(MARKS, body + percent)
    parts = [part.strip() for part in body.split("/", 1)]
    return {
        mark: "/".join(_ungrouped(part, mark) for part in parts) + percent
        for mark, pattern in _WITH_MARK.items()
        if all(map(pattern.fullmatch, parts))
    }


def _in_ascii(text: str) -> str:
    """Digits of any script, typeset signs and fractions, and odd spaces, made plain."""
    if not text.isascii():
        if any(c.isdigit() and not c.isdecimal() for c in text):  # 10² is not 102
            return ""
        text = unicodedata.normalize("NFKC", _VULGAR.sub(r" \1", text)).translate(_SIGNS)
        text = "".join(str(int(c)) if c.isdecimal() else c for c in text)
    return " ".join(text.removeprefix("'").split())


def _ungrouped(number: str, mark: str) -> str:
    other = "," if mark == "." else "."
    return number.replace(other, "").replace(" ", "").replace("'", "").replace(mark, ".")


def _value(spelling: str) -> Fraction:
    if spelling.endswith("%"):
        return to_fraction(_value(spelling[:-1]) / 100)
    if " " in spelling:
        return to_fraction(sum(map(to_fraction, spelling.split())))
    return to_fraction(spelling)


def _refuse_or_read(text: str) -> Fraction:
    if len(text) <= _LONGEST:
        if is_date(text) or is_time(text):
            raise MarketError(f"{quote(text)} {date_cause(text)}")
        if text in _LEFT_OUT:
            raise MarketError(f"{quote(text)} stands for numbers that are left out; give them all")
        if text.startswith("="):
            raise MarketError(f"{quote(text)} is a formula; give its value instead")
        if text.startswith("(") and text.endswith(")") and _spellings(text[1:-1]):
            raise MarketError(f"{quote(text)} is negative in accounts; it must be 0 or more")
        wordy = _LETTER.search(text) or not re.search(r"\d", text)
        if text and wordy and (text.startswith("#") or not _NON_NUMBER.fullmatch(text)):
            raise MarketError(f"{quote(text)} is not a number")
    return to_fraction(text)
