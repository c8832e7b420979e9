"""A page to draw on, in the player's units: CSS pixels, with y running down.

The marks go straight to matplotlib's renderer from a single artist. An artist for each mark
would cost several times as much, and its text would be open to mathtext and to rcParams.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from fisher_core.figures.fonts import typeset
from fisher_core.figures.layout import Box, Point
from fisher_core.figures.text import runs, width_of
from fisher_core.views.theme import LIGHT

UNITS_PER_INCH = 96

Align = Literal["left", "centre", "right"]
_SHARE_BEFORE = {"left": 0, "centre": 0.5, "right": 1}
_ROUNDED = [Path.MOVETO, *[Path.LINETO, Path.CURVE4, Path.CURVE4, Path.CURVE4] * 4, Path.CLOSEPOLY]


class Pen(NamedTuple):
    colour: str  # a key of the theme, or "#rrggbb"
    width: float = 1
    dashes: tuple[float, ...] = ()
    alpha: float = 1


class _Shape(NamedTuple):
    path: Path
    origin: Point
    fill: str | None = None
    pen: Pen | None = None
    alpha: float = 1


class _Text(NamedTuple):
    start: Point  # on the baseline
    text: str
    size: float
    colour: str
    bold: bool
    angle: float


class Canvas:
    """Collects marks, later ones over earlier ones."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._origin: Point = (0, 0)
        self._marks: list[_Shape | _Text] = []

    def part(self, box: Box) -> "Canvas":
        """A region of this canvas, with its own origin."""
        part = Canvas(box.width, box.height)
        part._origin, part._marks = (self._origin[0] + box.x, self._origin[1] + box.y), self._marks
        return part

    def box(
        self, box: Box, fill: str | None = None, pen: Pen | None = None, radius: float = 0
    ) -> None:
        radius = min(radius, box.width / 2, box.height / 2)
        self._marks.append(_Shape(_outline(box, radius), self._origin, fill, pen))

    def dot(self, centre: Point, radius: float, fill: str, pen: Pen | None = None) -> None:
        x, y = centre
        self.box(Box(x - radius, y - radius, 2 * radius, 2 * radius), fill, pen, radius)

    def line(self, points: Sequence[Point], pen: Pen) -> None:
        self._marks.append(_Shape(Path(points), self._origin, pen=pen))

    def area(self, points: Sequence[Point], fill: str, alpha: float = 1) -> None:
        path = Path([*points, points[0]], closed=True)
        self._marks.append(_Shape(path, self._origin, fill, alpha=alpha))

    def shape(self, path: Path, origin: Point, fill: str) -> None:
        """A filled outline, such as a formula's."""
        at = self._origin[0] + origin[0], self._origin[1] + origin[1]
        self._marks.append(_Shape(path, at, fill))

    def curve(self, start: Point, end: Point, pen: Pen) -> None:
        """An edge, as in `layout.along`."""
        middle = (start[0] + end[0]) / 2
        points = [start, (middle, start[1]), (middle, end[1]), end]
        path = Path(points, [Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4])
        self._marks.append(_Shape(path, self._origin, pen=pen))

    def arrowhead(self, tip: Point, length: float, colour: str) -> None:
        """Pointing right, or left if the length is negative."""
        x, y = tip
        self.area([tip, (x - length, y - length / 2), (x - length, y + length / 2)], colour)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        colour: str = "ink",
        *,
        bold: bool = False,
        align: Align = "left",
        angle: float = 0,
    ) -> None:
        """One line, with the middle of its capitals at (x, y), turned up by so many degrees."""
        x, y, drop = self._origin[0] + x, self._origin[1] + y, 0.35 * size
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        ahead = 0 if align == "left" else -_SHARE_BEFORE[align] * width_of(text, size, bold)
        before = ""
        for run in runs(text):
            ahead += width_of(before, size, bold)
            start = (x + ahead * cos + drop * sin, y - ahead * sin + drop * cos)
            self._marks.append(_Text(start, run, size, colour, bold, angle))
            before = run

    def figure(self, zoom: float = 1) -> Figure:
        """The page as a figure, which has `zoom` pixels to the unit if it becomes an image."""
        inches = (self.width / UNITS_PER_INCH, self.height / UNITS_PER_INCH)
        figure = Figure(inches, UNITS_PER_INCH * zoom, facecolor=LIGHT["paper"], frameon=True)
        figure.add_artist(_Painter(self._marks, self.height))
        return figure


class _Painter(Artist):
    def __init__(self, marks: Sequence[_Shape | _Text], height: float) -> None:
        super().__init__()
        self._marks, self._height = marks, height

    def draw(self, renderer: RendererBase) -> None:
        unit = float(renderer.points_to_pixels(_in_points(1)))  # type: ignore[arg-type]
        for mark in self._marks:
            if isinstance(mark, _Shape):
                self._paint(renderer, mark, unit)
            elif isinstance(renderer, RendererAgg):
                # Hinted letters would be wider or narrower than they were measured.
                shape = _Shape(_glyphs(mark.text, mark.bold), mark.start, mark.colour)
                self._paint(renderer, shape, unit, scale=mark.size, angle=mark.angle)
            else:
                self._write(renderer, mark, unit)

    def _paint(
        self, renderer: RendererBase, shape: _Shape, unit: float, scale: float = 1, angle: float = 0
    ) -> None:
        context, (x, y) = renderer.new_gc(), shape.origin
        context.set_snap(False)
        context.set_linewidth(_in_points(shape.pen.width) if shape.pen else 0)
        if pen := shape.pen:
            context.set_foreground(_rgba(pen.colour, pen.alpha))
            context.set_dashes(0, [_in_points(length) for length in pen.dashes] or None)
        cos, sin = (unit * scale * turn(math.radians(angle)) for turn in (math.cos, math.sin))
        place = Affine2D.from_values(cos, sin, sin, -cos, x * unit, (self._height - y) * unit)
        fill = _rgba(shape.fill, shape.alpha) if shape.fill else None
        renderer.draw_path(context, shape.path, place, fill)
        context.restore()

    def _write(self, renderer: RendererBase, mark: _Text, unit: float) -> None:
        context, (x, y) = renderer.new_gc(), mark.start
        context.set_foreground(_rgba(mark.colour, 1))
        # Few distinct sizes mean few font look-ups.
        text, font = typeset(mark.text, int(_in_points(mark.size) * 8) / 8, mark.bold)
        y = y if renderer.flipy() else self._height - y
        renderer.draw_text(context, x * unit, y * unit, text, font, mark.angle, ismath=False)
        context.restore()


def _in_points(units: float) -> float:
    return units * 72 / UNITS_PER_INCH


def _rgba(colour: str, alpha: float) -> tuple[float, float, float, float]:
    return to_rgba(LIGHT.get(colour, colour), alpha)


@lru_cache(1024)
def _glyphs(text: str, bold: bool) -> Path:
    """The outlines of a text at size 1, with y running down."""
    drawn, font = typeset(text, text_to_path.FONT_SCALE, bold)
    vertices, codes = text_to_path.get_text_path(font, drawn)
    if not len(vertices):
        return Path([(0, 0)])
    em = 1 / text_to_path.FONT_SCALE
    return Path(vertices, codes).transformed(Affine2D().scale(em, -em))


@lru_cache(2048)
def _outline(box: Box, radius: float) -> Path:
    left, top, right, bottom = box.x, box.y, box.x + box.width, box.y + box.height
    if not radius:
        points = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        return Path(points, closed=True)
    r, c = radius, 0.448 * radius  # control points that make a cubic a quarter circle
    corners = [
        [(right - r, top), (right - c, top), (right, top + c), (right, top + r)],
        [(right, bottom - r), (right, bottom - c), (right - c, bottom), (right - r, bottom)],
        [(left + r, bottom), (left + c, bottom), (left, bottom - c), (left, bottom - r)],
        [(left, top + r), (left, top + c), (left + c, top), (left + r, top)],
    ]
    start = (left + r, top)
    return Path([start, *[point for corner in corners for point in corner], start], _ROUNDED)
