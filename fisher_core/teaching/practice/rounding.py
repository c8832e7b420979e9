"""Typed numbers that may be rounded, and exact values to show beside them."""

import re
from fractions import Fraction
from typing import NamedTuple

from fisher_core.exact import Rational, decimal, fraction, rounded, spell
from fisher_core.formats import draft, read_number
from fisher_core.teaching.words import equals

FEWEST_DIGITS = 3
"""Significant ones: what a student is asked for, unless close answers call for more."""

LONGEST_EXACT = 24
"""Characters. A longer fraction is left to hover or tap."""

_DECIMAL = re.compile(r"([0-9]*)(?:[.,]([0-9]+))?")


class Typed(NamedTuple):
    value: Fraction
    slack: Fraction  # half a unit of its last digit, or 0 if it does not look rounded
    digits: int  # significant ones

    def rounds(self, exact: Rational) -> bool:
        """Whether it is the exact value, rightly rounded.

        >>> [read_typed(text).rounds(Fraction(5, 3)) for text in ("1.7", "1,667", "1.66", "2")]
        [True, True, False, False]
        """
        return abs(self.value - fraction(exact)) <= self.slack

    def stands_for(self, exact: Rational) -> bool:
        """Whether it is the exact value, or that rounded to enough digits to be no guess."""
        return self.value == exact or (self.digits >= FEWEST_DIGITS and self.rounds(exact))


def read_typed(text: str) -> Typed:
    """A number as a student types it. A lone comma is a decimal mark."""
    text = text.strip().lstrip("≈~ ").removesuffix("...").removesuffix("…")
    if not text or not (match := _DECIMAL.fullmatch(text)):
        return Typed(draft.read_typed(text), Fraction(0), 0)
    value, places = read_number(text.replace(",", ".")), len(match[2] or "")
    digits = len((match[1] + (match[2] or "")).lstrip("0"))
    slack = Fraction(1, 2 * 10**places) if places or digits >= 3 else Fraction(0)
    return Typed(value, slack, digits)


def exactly(value: Rational) -> str:
    """The right side of an equation, with the exact value in either style of numbers.

    >>> exactly(Fraction(4, 3))
    '= 4/3 ≈ 1.333'
    """
    near, exact = rounded(value), spell(value)
    if not near.startswith("≈") or len(exact) > LONGEST_EXACT:
        return equals(value)
    return f"= {exact}" if value.denominator == 1 else f"= {exact} ≈ {near[1:]}"


def as_typed(value: Rational) -> str:
    """The right side of an equation, with all the digits that a student gave.

    >>> as_typed(Fraction("376.48"))
    '= 376.48'
    """
    text = decimal(value, LONGEST_EXACT)
    return exactly(value) if "≈" in text else f"= {text}"
