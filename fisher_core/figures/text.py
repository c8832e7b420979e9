"""Measuring text, and making it fit."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from matplotlib.textpath import text_to_path

from fisher_core.figures.fonts import typeset
from fisher_core.views.short_names import letters, short_forms

_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RTL_PHRASE = re.compile(f"([{_RTL}](?:[ …:.'\"\u200c\u200d-]*[{_RTL}0-9])*)")
_BETWEEN_TERMS = re.compile("(?<![=≈÷×]) (?![=≈÷×] )")


def width_of(text: str, size: float, bold: bool = False) -> float:
    return _width_in_ems(text, bold) * size


@lru_cache(32768)
def _width_in_ems(text: str, bold: bool) -> float:
    """The advance of the pen. matplotlib measures ink, so the text is put between two bars."""
    return _ink(f"|{text}|", bold) - _ink("||", bold)


@lru_cache(16)
def _ink(text: str, bold: bool) -> float:
    drawn, font = typeset(text, 100, bold)
    return float(text_to_path.get_text_width_height_descent(drawn, font, False)[0]) / 100


def size_to_fit(text: str, size: float, room: float, bold: bool = False) -> float:
    """`size`, or less if the text would be wider than `room`. For numbers, which stay whole."""
    return min(size, room / (width_of(text, 1, bold) or 1))


def runs(text: str) -> list[str]:
    """The pieces to draw from left to right. A Hebrew or Arabic name must not turn a sentence.

    >>> len(runs("דנה כהן gets 2")), runs("Ada gets 2")
    (2, ['Ada gets 2'])
    """
    return [run for run in _RTL_PHRASE.split(text) if run]


@lru_cache(4096)
def shorten(text: str, size: float, room: float, bold: bool = False, head: float = 0.6) -> str:
    """The text, with its middle left out if need be. `head` is the share kept from its start."""
    if width_of(text, size, bold) <= room:
        return text
    signs = letters(text)
    best, low, high = "…", 1, len(signs) - 1
    while low <= high:
        kept = (low + high) // 2
        first = round(kept * head)
        start, end = "".join(signs[:first]), "".join(signs[len(signs) - kept + first :])
        if width_of(cut := f"{start.rstrip()}…{end.lstrip()}", size, bold) <= room:
            best, low = cut, kept + 1
        else:
            high = kept - 1
    return best


def fit_names(names: Sequence[str], size: float, room: float, bold: bool = False) -> list[str]:
    """Names that fit, and that can still be told apart."""
    return [
        next((form for form in forms if width_of(form, size, bold) <= room), forms[-1])
        for forms in short_forms(tuple(names))
    ]


def wrap(text: str, size: float, room: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`. They break at spaces, or inside a word too long for a line.

    An equation stays on one line if it can.
    """
    lines: list[str] = []
    for word in _unbroken(text, size, room, bold):
        if lines and width_of(joined := f"{lines[-1]} {word}", size, bold) <= room:
            lines[-1] = joined
        else:
            lines += _broken(word, size, room, bold)
    return lines


def lines_within(text: str, size: float, room: float, most: int, bold: bool = False) -> list[str]:
    """At most so many lines. The last keeps the end of the text, where names tend to differ."""
    lines = wrap(text, size, room, bold)
    if len(lines) > most:
        lines[most - 1 :] = [shorten(" ".join(lines[most - 1 :]), size, room, bold, head=0)]
    return lines


def _unbroken(text: str, size: float, room: float, bold: bool) -> Iterator[str]:
    for piece in filter(None, _BETWEEN_TERMS.split(" ".join(text.split()))):
        yield from [piece] if width_of(piece, size, bold) <= room else piece.split()


def _broken(word: str, size: float, room: float, bold: bool) -> list[str]:
    if width_of(word, size, bold) <= room:
        return [word]
    pieces: list[str] = []
    for letter in letters(word):
        if pieces and width_of(pieces[-1] + letter, size, bold) <= room:
            pieces[-1] += letter
        else:
            pieces.append(letter)
    return pieces
