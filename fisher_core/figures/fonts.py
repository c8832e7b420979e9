"""Finding, among the machine's fonts, ones that have the letters of a text.

The font files are listed afresh, because matplotlib's cache knows only the fonts that were
installed when it was first imported.
"""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.font_manager import FontEntry, FontProperties
from matplotlib.ft2font import FT2Font

MISSING = "□"
"""Stands for a letter that no font has."""

_PLAIN_FACES = {  # the player's look, best first
    False: ["liberationsans-regular", "arial", "arimo-regular"],
    True: ["liberationsans-bold", "arialbd", "arial bold", "arimo-bold"],
}
_ODD_STYLES = ("italic", "oblique", "mono", "light", "thin", "black", "condensed", "narrow")


@lru_cache(8192)
def typeset(text: str, size: float, bold: bool) -> tuple[str, FontProperties]:
    """The text as it can be drawn, with a font that falls back as far as the text needs."""
    files, letters = [_candidates(bold)[0]], []
    for letter in text:
        if not any(ord(letter) in _letters_in(file) for file in files):
            if (file := _file_with(letter, bold)) is None:
                letter = "" if unicodedata.category(letter) in {"Cf", "Mn"} else MISSING
                file = _bundled(bold)
            files.append(file)
        letters.append(letter)
    return "".join(letters), _font(tuple(dict.fromkeys(files)), size)


@lru_cache(512)
def _font(files: tuple[str, ...], size: float) -> FontProperties:
    return FontProperties(
        family=[_family(file) for file in files],
        size=size,
        style="normal",
        variant="normal",
        weight="normal",
        stretch="normal",
    )


@cache
def _family(file: str) -> str:
    """A family of this one file, since matplotlib falls back by family and not by file."""
    name = f"fisher-market {file}"
    font_manager.fontManager.ttflist.append(FontEntry(fname=file, name=name, size="scalable"))
    return name


@lru_cache(8192)
def _file_with(letter: str, bold: bool) -> str | None:
    if unicodedata.category(letter) in {"Co", "Cn"}:  # a font's own use of these means nothing
        return None
    return next((file for file in _candidates(bold) if ord(letter) in _letters_in(file)), None)


@cache
def _letters_in(file: str) -> frozenset[int]:
    try:
        font = FT2Font(file)
        return frozenset(font.get_charmap() if font.scalable else ())
    except (OSError, RuntimeError):  # a damaged font, or one of bitmaps
        return frozenset()


@cache
def _candidates(bold: bool) -> list[str]:
    """Every font file, in the order in which to try them."""
    installed = sorted(font_manager.findSystemFonts(), key=lambda file: _oddness(file, bold))
    plain = [
        file
        for face in _PLAIN_FACES[bold]
        for file in installed
        if Path(file).stem.lower() == face and _letters_in(file)
    ]
    return [*plain[:1], _bundled(bold), *installed]


def _bundled(bold: bool) -> str:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return str(Path(matplotlib.get_data_path(), "fonts", "ttf", name))


def _oddness(file: str, bold: bool) -> tuple[bool, bool, bool, bool, int, str]:
    name = Path(file).stem.lower()
    odd = any(style in name for style in _ODD_STYLES) or "lastresort" in name
    return odd, "sans" not in name, "noto" not in name, ("bold" in name) != bold, len(name), file
