"""Exact numbers: taking them in, and spelling them out."""

import numbers
import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from fisher_core.errors import MarketError
from fisher_core.gmp import SWEEPER, gmpy2

MAX_DIGITS = 1000
"""The most digits above or below the bar of a number that a user gives."""

Rational: TypeAlias = Fraction
"""A `Fraction`, or the much faster `gmpy2.mpq` that stands in for it inside the package."""

_TOO_LARGE = 10**MAX_DIGITS
_TOO_LONG = f"has more than {MAX_DIGITS:,} digits, which is the limit"
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?0*([0-9]+))?")


_Fast = gmpy2.mpq if gmpy2 else Fraction


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` trusts a Rational, and so skips a gcd that takes long on long numbers."""

    numerator: int
    denominator: int


def fast(value: Rational | int) -> Rational:
    """The same number as a `gmpy2.mpq`, or as a `Fraction` where there is no gmpy2."""
    _ = SWEEPER.lifetime
    if type(value) is _Fast:
        return cast(Rational, value)
    return cast(Rational, _Fast(value.numerator, value.denominator))


def fraction(value: Rational | int) -> Fraction:
    """The same number as a plain `Fraction`, which is what users get."""
    _ = SWEEPER.lifetime
    top, bottom = int(value.numerator), int(value.denominator)
    if bottom.bit_length() < 200:
        return Fraction(top, bottom)
    return Fraction(cast(Fraction, _LowestTerms(top, bottom)))


def to_float(value: Rational) -> float:
    """The nearest float. `float` itself rounds an mpq towards 0 before gmpy2 2.3.

    >>> to_float(fast(7) / 3) == 7 / 3
    True
    """
    return int(value.numerator) / int(value.denominator)


ZERO, ONE = fast(0), fast(1)


def quote(value: object) -> str:
    """A value as it may stand in a message: short, on one line, with no control characters."""
    text = str(value)
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:40])
    return f'"{shown}…"' if len(text) > 40 else f'"{shown}"'


def to_fraction(value: object) -> Fraction:
    """Read a budget, supply or utility. A float means its shortest decimal spelling.

    The error gives the cause alone; the caller knows the place.

    >>> to_fraction(0.1), to_fraction("2/3"), to_fraction("1e3")
    (Fraction(1, 10), Fraction(2, 3), Fraction(1000, 1))
    """
    if isinstance(value, bool):
        raise MarketError(f"{value} is not a number")
    if isinstance(value, int | Fraction):
        number = value if type(value) is Fraction else Fraction(value)
    elif isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | Decimal | numbers.Real):
        number = _from_text(str(value).strip())
    elif value is None:
        raise MarketError("the number is missing")
    else:
        raise MarketError(f"a {type(value).__name__} is not a number")
    if abs(number.numerator) >= _TOO_LARGE or number.denominator >= _TOO_LARGE:
        raise MarketError(f"the number {_TOO_LONG}")
    if number.numerator < 0:
        raise MarketError(f"{quote(value)} is negative; it must be 0 or more")
    return number


def _from_text(text: str) -> Fraction:
    if not text:
        raise MarketError("the number is missing")
    if len(text) > 2 * MAX_DIGITS + 10:
        raise MarketError(f"{quote(text)} {_TOO_LONG}")
    if text.isascii() and text.isdigit():
        return Fraction(int(text))
    parts = [part.strip() for part in text.replace("−", "-").split("/", 1)]
    for part in parts:
        if part.lower().lstrip("+-") in {"inf", "infinity", "nan", "snan", "∞"}:
            raise MarketError(f"{quote(text)} is not a finite number")
        match = _DECIMAL.fullmatch(part)
        if not match:
            raise MarketError(f"{quote(text)} is not a number; write it like 3, 0.25 or 2/3")
        if match[1] and int(match[1]) > 2 * MAX_DIGITS:
            raise MarketError(f"{quote(text)} {_TOO_LONG}")
    top, bottom = Fraction(parts[0]), Fraction(parts[1] if parts[1:] else 1)
    if not bottom:
        raise MarketError(f"{quote(text)} divides by zero")
    return top / bottom


def spell(value: Rational | int) -> str:
    """The exact value as "p/q" or "p". Unlike `str`, it has no limit on digits."""
    if gmpy2:
        return str(fast(value))
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    return str(top) if bottom == 1 else f"{top}/{bottom}"


def unspell(text: str) -> Rational:
    """The number that `spell` wrote."""
    if gmpy2:
        return fast(gmpy2.mpq(text))
    top, _, bottom = text.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


def significant(value: Rational, digits: int) -> tuple[int, int]:
    """Round a positive number, half up: (m, k) for m × 10^k, where m has `digits` digits."""
    value, ten = fast(value), fast(10)
    power = (value.numerator.bit_length() - value.denominator.bit_length()) * 30103 // 100000
    while value < ten**power:
        power -= 1
    while value >= ten ** (power + 1):
        power += 1
    power -= digits - 1
    mantissa = int((2 * value / ten**power + 1) // 2)
    return (mantissa // 10, power + 1) if mantissa == 10**digits else (mantissa, power)


def decimal(value: Rational, digits: int = 4) -> str:
    """A decimal to so many significant digits, marked ≈ unless it is exact.

    >>> decimal(Fraction(331, 100)), decimal(Fraction(2, 3)), decimal(Fraction(1, 10**9))
    ('3.31', '≈0.6667', '1e-9')
    """
    if value <= 0:
        return "0" if value == 0 else "−" + decimal(-value, digits)
    mantissa, power = significant(value, digits)
    figures = str(mantissa).rstrip("0")
    near = Decimal(f"{figures}e{power + digits - len(figures)}")
    written_out = -4 <= near.adjusted() < max(7, len(figures))
    text = f"{near:f}" if written_out else f"{near:e}".replace("+", "")
    return text if mantissa * fast(10) ** power == fast(value) else "≈" + text


def rounded(value: Rational | int, digits: int = 4) -> str:
    """As `decimal`, but a number below ten million keeps all its whole digits.

    >>> rounded(Fraction(281, 8)), rounded(Fraction(246913, 2))
    ('≈35.13', '≈123457')
    """
    whole = abs(value.numerator) // value.denominator
    return decimal(fast(value), max(digits, len(str(whole))) if whole < 10**7 else digits)


def apart(values: Sequence[Rational]) -> list[str]:
    """Decimals, with more digits for those that would look equal and are not.

    >>> apart([Fraction(10**17), Fraction(10**17 + 1), Fraction(2, 3)])
    ['1e17', '100000000000000001', '≈0.6667']
    """
    shown = {value: rounded(value) for value in values}
    for digits in range(5, MAX_DIGITS):
        looks = Counter(text.lstrip("≈") for text in shown.values())
        if len(looks) == len(shown):
            break
        shown |= {v: rounded(v, digits) for v, text in shown.items() if looks[text.lstrip("≈")] > 1}
    return [shown[value] for value in values]
