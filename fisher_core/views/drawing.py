"""A diagram as lines, dots and labels, which a page shows as SVG and a figure paints."""

import html
from collections.abc import Sequence
from typing import Literal, NamedTuple

WIDTH, HEIGHT = 1000, 520

Point = tuple[float, float]


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str  # a key of the theme
    width: float = 2
    fill: str | None = None


class Dot(NamedTuple):
    centre: Point
    radius: float
    fill: str
    colour: str


class Label(NamedTuple):
    at: Point  # half way up its capitals
    text: str
    colour: str = "ink"
    align: Literal["left", "centre", "right"] = "centre"
    size: float = 20
    bold: bool = False


Mark = Line | Dot | Label


class Drawing(NamedTuple):
    """Later marks lie over earlier ones, and y runs down."""

    marks: Sequence[Mark]
    caption: str


def as_svg(drawing: Drawing) -> str:
    """Its colours follow the page's theme."""
    about = f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{html.escape(drawing.caption)}"'
    return f"<svg {about}>{''.join(map(_element, drawing.marks))}</svg>"


def _element(mark: Mark) -> str:
    if isinstance(mark, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in mark.points)
        fill = f"var(--{mark.fill})" if mark.fill else "none"
        style = f"fill:{fill};stroke:var(--{mark.colour});stroke-width:{mark.width}"
        return f'<polyline points="{points}" style="{style}"/>'
    if isinstance(mark, Dot):
        x, y = mark.centre
        style = f"fill:var(--{mark.fill});stroke:var(--{mark.colour});stroke-width:2"
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{mark.radius}" style="{style}"/>'
    (x, y), anchor = mark.at, {"left": "start", "centre": "middle", "right": "end"}[mark.align]
    weight = 700 if mark.bold else 400
    style = f"fill:var(--{mark.colour});font-size:{mark.size}px;font-weight:{weight}"
    place = f'x="{x:.1f}" y="{y + 0.35 * mark.size:.1f}" text-anchor="{anchor}"'
    return f'<text {place} style="{style}">{html.escape(mark.text)}</text>'
