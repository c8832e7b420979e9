"""The most that a false report of one utility can gain.

On each piece a report r truly brings a + b·r + c/r. So the most is at a breakpoint, or is a limit
at the end of a piece, or is a peak at r = √(c/b), which may be irrational yet compares exactly.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from fisher_core.exact import apart, rounded
from fisher_core.teaching.economics.pieces import Piece, roundest, somewhere_in
from fisher_core.teaching.words import number

Way = Literal["reached", "irrational", "rising", "falling"]

CLOSE_ENOUGH, ENOUGH_WITHOUT_END = Fraction(9, 10), Fraction(1, 2)
"""The share of the largest gain that a round example must bring. Where the report would have to
grow without end it is less, so that the example stays on the chart."""


class Gain(NamedTuple):
    """whole − √square."""

    whole: Fraction
    square: Fraction = Fraction(0)

    def beats(self, other: "Gain") -> bool:
        """
        >>> Gain(Fraction(4), Fraction(8)).beats(Gain(Fraction(41, 35)))
        True
        """
        lead, one = self.whole - other.whole, Fraction(1)
        # Is lead + √other.square > √self.square? Square both sides, if the left is positive.
        return _is_positive(lead, one, other.square) and _is_positive(
            lead * lead + other.square - self.square, 2 * lead, other.square
        )


class Best(NamedTuple):
    """The least upper bound of the gain that a report is sure of."""

    gain: Gain
    way: Way  # whether it is reached, or only approached by a rising or a falling report
    report: Fraction | None  # where; None for no end, and a close value for an irrational one
    example: Fraction  # a report that gains that much, or nearly
    sure: Fraction | None  # what `report` is sure to bring, if it is the end of a piece


class _Candidate(NamedTuple):
    gain: Gain
    way: Way
    report: Fraction | None
    piece: Piece | None = None


def best_report(
    pieces: Sequence[Piece], sure: Mapping[Fraction, Fraction], truth: Fraction
) -> Best | None:
    """None if no report pays. `sure` is what 0, the truth and each breakpoint are sure to bring."""
    honest = sure[truth]
    candidates = [_Candidate(Gain(sure[r] - honest), "reached", r) for r in sorted(sure)]
    candidates += [candidate for piece in pieces for candidate in _candidates(piece, honest)]
    best = _Candidate(Gain(Fraction(0)), "reached", truth)
    for candidate in sorted(candidates, key=lambda candidate: candidate.way != "reached"):
        if candidate.gain.beats(best.gain):
            best = candidate
    if best.gain == Gain(Fraction(0)):
        return None
    there = None if best.report is None else sure.get(best.report)
    return Best(best.gain, best.way, best.report, _example(best, honest), there)


def how_much(best: Best, truth: Fraction) -> str:
    """What follows the example."""
    whole, square = best.gain
    if best.way == "reached":
        return f"That gains {number(whole)}, and no report of this number gains more."
    if best.report is None:
        return f"The gain nears {number(whole)} as the report grows without end, and is never more."
    if best.way == "irrational":
        # Written so that nothing cancels, for the gain may be tiny.
        gain = (whole * whole - square) / (whole + _root(square, whole / 10**12))
        report = apart([best.report, best.example, truth])[0]
        return (
            f"The most that a report of this number can gain is ≈{rounded(gain).lstrip('≈')}, "
            f"at the irrational report ≈{report.lstrip('≈')}."
        )
    assert best.sure is not None
    moves, edge = "rises" if best.way == "rising" else "falls", number(best.report)
    return (
        f"The gain nears {number(whole)} as the report {moves} towards {edge}, and is never more. "
        f"At {edge} itself the basket may be worth only {number(best.sure)}."
    )


def _candidates(piece: Piece, honest: Fraction) -> Iterator[_Candidate]:
    (a, b, c), low, high = piece.terms, piece.low, piece.high
    if not b and not c:
        yield _Candidate(Gain(a - honest), "reached", somewhere_in(low, high))
        return
    yield _Candidate(Gain(piece.payoff(low) - honest), "falling", low, piece)
    # A basket's worth is bounded, so b is 0 on a piece with no end.
    at_end = a if high is None else piece.payoff(high)
    yield _Candidate(Gain(at_end - honest), "rising", high, piece)
    if high is not None and b < 0 and low * low < (square := c / b) < high * high:
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        if root * root == square:
            yield _Candidate(Gain(piece.payoff(root) - honest), "reached", root)
        else:
            # Finer than the peak's distance from any number of this length, such as the truth.
            root = _root(square, Fraction(1, (10**4 * square.numerator * square.denominator) ** 3))
            yield _Candidate(Gain(a - honest, 4 * b * c), "irrational", root, piece)


def _example(best: _Candidate, honest: Fraction) -> Fraction:
    """Close in on the best report until a round number gains enough."""
    piece, target = best.piece, best.report
    if piece is None:
        assert target is not None
        return target

    def will_do(r: Fraction, share: Fraction) -> bool:
        return not best.gain.beats(Gain((piece.payoff(r) - honest) / share))

    if target is None:
        r = somewhere_in(piece.low, None)
        while not will_do(r, ENOUGH_WITHOUT_END):
            r = somewhere_in(r, None)
        return r
    high = piece.high or 2 * target or Fraction(1)
    width = high - piece.low
    while True:
        r = roundest(max(piece.low, target - width), min(high, target + width))
        if will_do(r, CLOSE_ENOUGH):
            return r
        width /= 2


def _root(square: Fraction, error: Fraction) -> Fraction:
    return math.isqrt(square // (error * error)) * error


def _is_positive(whole: Fraction, factor: Fraction, square: Fraction) -> bool:
    """Whether whole + factor·√square is. Multiplying each term by its size keeps their order."""
    return whole * abs(whole) + factor * abs(factor) * square > 0
