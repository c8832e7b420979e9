"""A lesson's text on a slide: paragraphs, lists, tables and maths."""

import re
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.text import width_of, wrap
from fisher_core.teaching.lessons.prose import Block

LEADING, GAP = 1.32, 0.6
"""In ems: of a line, and between blocks."""

LONGEST_FORMULA = 400

_SAME_AS = {
    "le": "leq",
    "ge": "geq",
    "ne": "neq",
    "lVert": "Vert",
    "rVert": "Vert",
    "lvert": "vert",
    "rvert": "vert",
    "tfrac": "frac",
}
"""Commands that matplotlib knows by another name."""

_ONE_AT_A_TIME = threading.Lock()  # matplotlib has one parser of maths, which keeps state


class Piece(NamedTuple):
    """Some text, or the outline of a formula at size 1."""

    text: str
    bold: bool = False
    outline: Path | None = None

    @property
    def extent(self) -> tuple[float, float, float]:
        """In ems: its width, and how far it reaches above and below the baseline."""
        if self.outline is None:
            return width_of(self.text, 1, self.bold), 0.98, LEADING - 0.98
        points = np.asarray(self.outline.vertices)
        (_, top), (right, foot) = points.min(0), points.max(0)
        return right + 0.05, max(0.1 - top, 0.98), max(foot + 0.1, LEADING - 0.98)


@dataclass
class Setting:
    """Text that is laid out from the top down, and can be drawn once its height is known."""

    size: float
    room: float
    height: float = 0
    overflows: bool = False  # something is wider than the room
    _strokes: list[Callable[[Canvas], None]] = field(default_factory=list)

    def draw(self, canvas: Canvas) -> None:
        for stroke in self._strokes:
            stroke(canvas)

    def add(self, blocks: Sequence[Block], left: float = 0, gap: float = GAP) -> "Setting":
        for k, block in enumerate(blocks):
            self.height += gap * self.size * bool(k)
            self._block(block, left)
        return self

    def add_line(self, text: str, left: float = 0, bold: bool = False) -> None:
        self._flow([Piece(text, bold)], left)

    def _block(self, block: Block, left: float) -> None:
        if block.type == "table":
            self._table(block)
        elif block.type == "math_block":
            formula = _formula(block.content.replace(r"\frac", r"\dfrac"))
            self._flow([formula], max(left, (self.room - formula.extent[0] * self.size) / 2))
        elif block.type in {"bullet_list", "ordered_list"}:
            for k, item in enumerate(block.children, int(block.attrs.get("start", 1))):
                top = self.height
                self._put([Piece(f"{k}." if block.type == "ordered_list" else "•")], left)
                self.height = top
                self.add(item.children, left + 1.4 * self.size, 0.2).height += 0.2 * self.size
        elif block.type == "blockquote":
            top = self.height
            bar = Box(left, top, 5, self.add(block.children, left + 0.8 * self.size).height - top)
            self._strokes.append(lambda canvas: canvas.box(bar, "freeze"))
        elif block.type in {"fence", "code_block"}:
            for line in block.content.splitlines():
                self.add_line(line, left)
        else:
            self._flow([*_pieces(block, block.type == "heading")], left)

    def _flow(self, pieces: Sequence[Piece], left: float) -> None:
        """Lines break at spaces, so a formula keeps the comma that follows it."""
        room, words = (self.room - left) / self.size, [list[Piece]()]
        for piece in pieces:
            if piece.outline is not None:
                words[-1].append(piece)
                continue
            for k, text in enumerate(re.split(r"[ \n]+", piece.text)):
                for n, part in enumerate(wrap(text, 1, room, piece.bold) or [""]):
                    words += [[]] if k or n else []
                    words[-1].append(piece._replace(text=part))
        line: list[Piece] = []
        for word in filter(_width, words):
            if line and _width([*line, Piece(" "), *word]) > room:
                self._put(line, left)
                line = []
            line += [Piece(" ", line[-1].bold), *word] if line else word
        self._put(line, left)

    def _put(self, line: Sequence[Piece], left: float) -> None:
        size, extents = self.size, [piece.extent for piece in line] or [Piece("").extent]
        baseline = self.height + size * max(above for _, above, _ in extents)
        self.height = baseline + size * max(below for _, _, below in extents)
        self.overflows |= left + size * _width(line) > self.room + 1

        def stroke(canvas: Canvas) -> None:
            x = left
            for piece in _joined(line):
                if piece.outline is None:
                    canvas.text(x, baseline - 0.35 * size, piece.text, size, bold=piece.bold)
                else:
                    canvas.shape(
                        piece.outline.transformed(Affine2D().scale(size)), (x, baseline), "ink"
                    )
                x += size * piece.extent[0]

        self._strokes.append(stroke)

    def _table(self, table: Block) -> None:
        """Columns are as wide as their contents. If those do not fit, the widest wrap."""
        rows = [row.children for row in table.walk() if row.type == "tr"]
        cells = [[[*_pieces(cell, cell.type == "th")] for cell in row] for row in rows]
        widths = [
            self.size * (max(map(_width, column)) + 1.4) for column in zip(*cells, strict=True)
        ]
        narrow = [width for width in widths if width < self.room / 3]
        most = max((self.room - sum(narrow)) / max(len(widths) - len(narrow), 1), self.room / 3)
        widths = [min(width, most) for width in widths]
        self.overflows |= sum(widths) > self.room + 1
        start, pad = max(self.room - sum(widths), 0) / 2, 0.7 * self.size
        for k, (row, contents) in enumerate(zip(rows, cells, strict=True)):
            x, top = start, self.height + 0.15 * self.size
            for cell, pieces, width in zip(row, contents, widths, strict=True):
                inner = Setting(self.size, x + width - pad + 0.5, top)
                is_right = "right" in str(cell.attrs.get("style"))
                inner._flow(
                    pieces, max(x + pad, (x + width - pad - self.size * _width(pieces)) * is_right)
                )
                self._strokes += inner._strokes
                self.height, x = max(self.height, inner.height + 0.15 * self.size), x + width
            self._rule(
                [(start, self.height), (x, self.height)], Pen("rule") if k else Pen("soft", 2)
            )

    def _rule(self, ends: Sequence[tuple[float, float]], pen: Pen) -> None:
        self._strokes.append(lambda canvas: canvas.line(ends, pen))


def fitted(lay_out: Callable[[float], Setting], largest: float, height: float) -> Setting:
    """At the largest size at which it fits."""
    size = largest
    while ((setting := lay_out(size)).height > height or setting.overflows) and size > 5:
        size *= 0.9
    return setting


def _pieces(node: Block, bold: bool) -> Iterator[Piece]:
    if node.type.startswith("math_"):
        yield _formula(node.content)
    elif node.type.endswith("break"):
        yield Piece(" ", bold)
    elif node.children:
        for child in node.children:
            yield from _pieces(child, bold or node.type == "strong")
    elif node.token:
        yield Piece(node.content, bold)


def _width(pieces: Sequence[Piece]) -> float:
    return sum(piece.extent[0] for piece in pieces)


def _joined(pieces: Sequence[Piece]) -> list[Piece]:
    """Words of one weight as one text, so that a PDF can be searched for a phrase."""
    joined: list[Piece] = []
    for piece in pieces:
        last = joined[-1] if joined else None
        if last and last.outline is None and piece.outline is None and last.bold == piece.bold:
            joined[-1] = last._replace(text=last.text + piece.text)
        else:
            joined.append(piece)
    return joined


@lru_cache(512)
def _formula(tex: str) -> Piece:
    """One that matplotlib cannot set is shown as it was typed."""
    tex = " ".join(tex.split())
    known = re.sub(r"\\([A-Za-z]+)", lambda name: "\\" + _SAME_AS.get(name[1], name[1]), tex)
    known = known.replace("≈", r"\approx ").replace("−", "-")
    font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
    if not 0 < len(tex) <= LONGEST_FORMULA:
        return Piece(tex)
    try:
        with _ONE_AT_A_TIME:
            vertices, codes = text_to_path.get_text_path(font, f"${known}$", ismath=True)
    except (ValueError, RecursionError):
        return Piece(tex)
    if not len(vertices):
        return Piece(" ")
    em = 1.12 / text_to_path.FONT_SCALE  # its letters are smaller than the text's
    return Piece(tex, outline=Path(vertices, codes).transformed(Affine2D().scale(em, -em)))
