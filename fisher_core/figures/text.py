"""Measuring text, and making it fit."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from matplotlib.textpath import text_to_path

from fisher_core.figures.fonts import typeset
from fisher_core.teaching.words import distinctive

_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RTL_PHRASE = re.compile(f"([{_RTL}](?:[ …:.'\"\u200c\u200d-]*[{_RTL}0-9])*)")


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
    letters = _letters(text)
    best, low, high = "…", 1, len(letters) - 1
    while low <= high:
        kept = (low + high) // 2
        first = round(kept * head)
        start, end = "".join(letters[:first]), "".join(letters[len(letters) - kept + first :])
        if width_of(cut := f"{start.rstrip()}…{end.lstrip()}", size, bold) <= room:
            best, low = cut, kept + 1
        else:
            high = kept - 1
    return best


def fit_names(names: Sequence[str], size: float, room: float, bold: bool = False) -> list[str]:
    """Names that fit, and that can still be told apart."""
    if any(width_of(name, size, bold) > room for name in names):
        names = distinctive(names)
    cut = [shorten(name, size, room, bold) for name in names]
    for head in (0.25, 0.8, 0, 1):
        for k in _repeated(cut):
            cut[k] = shorten(names[k], size, room, bold, head)
    for k in _repeated(cut):
        mark = f" #{k + 1}"
        cut[k] = shorten(names[k], size, room - width_of(mark, size, bold) - size / 2, bold) + mark
    return cut


def wrap(text: str, size: float, room: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`. They break at spaces, or inside a word too long for a line."""
    lines: list[str] = []
    for word in text.split():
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


def _broken(word: str, size: float, room: float, bold: bool) -> list[str]:
    if width_of(word, size, bold) <= room:
        return [word]
    pieces: list[str] = []
    for letter in _letters(word):
        if pieces and width_of(pieces[-1] + letter, size, bold) <= room:
            pieces[-1] += letter
        else:
            pieces.append(letter)
    return pieces


def _letters(text: str) -> list[str]:
    """The characters, each with the accents and vowel signs that belong to it."""
    letters: list[str] = []
    for character in text:
        if letters and unicodedata.category(character).startswith("M"):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _repeated(names: Sequence[str]) -> list[int]:
    uses = Counter(names)
    return [k for k, name in enumerate(names) if uses[name] > 1]
