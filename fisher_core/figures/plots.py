"""A chart, from the plotly figure that `views/plotting.py` makes, and a diagram's marks."""

import html
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise, repeat
from typing import Any

from matplotlib.ticker import MaxNLocator

from fisher_core.figures.canvas import Align, Canvas, Pen
from fisher_core.figures.files import as_pdf, as_png, as_svg
from fisher_core.figures.layout import Box, Point
from fisher_core.figures.text import shorten, width_of
from fisher_core.views import drawing
from fisher_core.views.plotting import Spec, Trace

WIDTH, HEIGHT, MARGIN = 900, 540, 14

_DASHES = {"dash": (9, 6), "dot": (3, 4), "dashdot": (9, 4, 3, 4)}
_CORNERS = {"diamond": [1.3] * 4, "star": [1.4, 0.55] * 5}
_POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def chart_file(spec: Spec, kind: str, title: str = "") -> bytes:
    """As "png", "svg" or "pdf". The title is the file's own, and is not drawn."""
    page = Canvas(WIDTH, HEIGHT)
    draw_chart(page.part(Box(MARGIN, MARGIN, WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN)), spec, 18)
    if kind == "png":
        return as_png(page)
    return as_svg(page, title, title) if kind == "svg" else as_pdf([page], title)


def draw_chart(canvas: Canvas, spec: Spec, size: float) -> None:
    """`size` is that of its text."""
    traces, layout = spec["data"], spec["layout"]
    across, up = (_Axis(layout[f"{name}axis"], traces, name) for name in "xy")
    top = _draw_legend(canvas, traces, size) + 1.2 * size
    left = 2.2 * size + max((width_of(text, size) for text in up.ticks.values()), default=0)
    plot = Box(left, top, canvas.width - left - 2 * size, canvas.height - top - 3.3 * size)

    def place(x: float, y: float) -> Point:
        return plot.x + plot.width * across.share(x), plot.bottom - plot.height * up.share(y)

    for value, text in up.ticks.items():
        y = plot.bottom - plot.height * up.share(value)
        canvas.line([(plot.x, y), (plot.right, y)], Pen("band"))
        canvas.text(plot.x - size / 2, y, text, size, "soft", align="right")
    for value, text in across.ticks.items():
        x = plot.x + plot.width * across.share(value)
        canvas.line([(x, plot.bottom), (x, plot.bottom + 5)], Pen("soft"))
        canvas.text(x, plot.bottom + size, text, size, "soft", align="centre")
    canvas.line([(plot.x, plot.bottom), (plot.right, plot.bottom)], Pen("soft"))
    title = shorten(across.title, size, plot.width)
    canvas.text(plot.centre[0], canvas.height - size / 2, title, size, align="centre")
    title = shorten(up.title, size, plot.height)
    canvas.text(size / 2, plot.centre[1], title, size, align="centre", angle=90)
    for trace in traces:
        pairs = zip(trace["x"], trace["y"], strict=True)
        points = [place(x, y) if across.has(x) and up.has(y) else None for x, y in pairs]
        _draw_trace(canvas, trace, points, size)


def draw_marks(canvas: Canvas, marks: Sequence[drawing.Mark]) -> None:
    """As large as fits, in the middle."""
    zoom = min(canvas.width / drawing.WIDTH, canvas.height / drawing.HEIGHT)
    left, top = (
        (canvas.width - zoom * drawing.WIDTH) / 2,
        (canvas.height - zoom * drawing.HEIGHT) / 2,
    )

    def place(point: Point) -> Point:
        return left + zoom * point[0], top + zoom * point[1]

    for mark in marks:
        if isinstance(mark, drawing.Line):
            points = [*map(place, mark.points)]
            if mark.fill:
                canvas.area(points, mark.fill)
            canvas.line(points, Pen(mark.colour, zoom * mark.width))
        elif isinstance(mark, drawing.Dot):
            canvas.dot(
                place(mark.centre), zoom * mark.radius, mark.fill, Pen(mark.colour, 2 * zoom)
            )
        else:
            (x, y), size = place(mark.at), zoom * mark.size
            canvas.text(x, y, mark.text, size, mark.colour, bold=mark.bold, align=mark.align)


class _Axis:
    """Its ends are `low` and `high`, which on a log axis are logarithms, as they are for plotly."""

    def __init__(self, about: Mapping[str, Any], traces: Sequence[Trace], name: str) -> None:
        self.is_log, self.title = about.get("type") == "log", html.unescape(about["title"]["text"])
        values = [self._scaled(v) for trace in traces for v in trace[name] if self.has(v)]
        if about.get("rangemode") == "tozero" and not self.is_log:
            values.append(0)
        low, high = min(values, default=0), max(values, default=1)
        spare = 0.04 * ((high - low) or abs(high) or 1)
        ends: Sequence[float] = about.get("range") or (low - spare * bool(low), high + spare)
        self.low, self.high = ends
        if "tickvals" in about:
            ticks = dict(zip(about["tickvals"], about["ticktext"], strict=True))
        else:
            ticks = _labels(self._round_values(whole="dtick" in about or "tickformat" in about))
        self.ticks = {
            value: text for value, text in ticks.items() if -1e-9 < self.share(value) <= 1
        }

    def has(self, value: float | None) -> bool:
        return value is not None and (value > 0 or not self.is_log)

    def share(self, value: float) -> float:
        return float((self._scaled(value) - self.low) / (self.high - self.low))

    def _scaled(self, value: float) -> float:
        return math.log10(value) if self.is_log else value

    def _round_values(self, whole: bool) -> list[float]:
        def spread(low: float, high: float, integer: bool) -> list[float]:
            locator = MaxNLocator(8, steps=[1, 2, 5, 10], integer=integer)
            return [float(value) for value in locator.tick_values(low, high)]

        if not self.is_log:
            return spread(self.low, self.high, whole)
        if self.high - self.low < 0.7:
            return [value for value in spread(10**self.low, 10**self.high, False) if value > 0]
        digits = (1, 2, 5) if self.high - self.low < 3 else (1,)
        powers = spread(math.floor(self.low), math.ceil(self.high), True)
        return [digit * 10**power for power in powers if abs(power) < 308 for digit in digits]


def _labels(values: Sequence[float]) -> dict[float, str]:
    """With as many digits as it takes to tell them apart."""

    def spelled(value: float, digits: int) -> str:
        if not value or 1e-4 <= abs(value) < 1e7:
            return f"{float(f'{value:.{digits}g}'):,.16g}"
        front, power = f"{value:.{digits - 1}e}".split("e")
        return f"{float(front):.16g}×10{str(int(power)).translate(_POWERS)}".removeprefix("1×")

    for digits in range(4, 17):
        labels = {value: spelled(value, digits) for value in values}
        if len(set(labels.values())) == len(labels):
            break
    return labels


def _draw_legend(canvas: Canvas, traces: Sequence[Trace], size: float) -> float:
    """Returns its height."""
    named = [trace for trace in traces if "name" in trace and trace.get("showlegend", True)]
    x, y = 0.0, size / 2
    for trace in sorted(named, key=lambda trace: trace.get("legendrank", 1000)):
        name = shorten(html.unescape(trace["name"]), size, canvas.width / 2)
        width = 2.6 * size + width_of(name, size)
        if x and x + width > canvas.width:
            x, y = 0, y + 1.4 * size
        sample = {key: value for key, value in trace.items() if key != "text"}
        sample["marker"] = trace.get("marker", {}) | {"size": [0, 8, 0]}
        _draw_trace(canvas, sample, [(x + k * size, y) for k in (0.2, 1.2, 2.2)], size)
        canvas.text(x + 2.6 * size, y, name, size)
        x += width + size
    return y + size / 2


def _draw_trace(canvas: Canvas, trace: Trace, points: Sequence[Point | None], size: float) -> None:
    line, marker, modes = trace.get("line", {}), trace.get("marker", {}), trace["mode"].split("+")
    colour, alpha = _colour(line.get("color", "ink"))
    if "lines" in modes:
        pen = Pen(colour, line.get("width", 2), _DASHES.get(line.get("dash"), ()), alpha)
        for is_drawn, stretch in groupby(points, bool):
            if is_drawn:
                joined = [point for point in stretch if point]
                canvas.line([*_stepped(joined)] if line.get("shape") == "hv" else joined, pen)
    sizes = marker.get("size", 6) if "markers" in modes else 0
    for point, across in zip(
        points, sizes if isinstance(sizes, list) else repeat(sizes), strict=False
    ):
        if point and across:
            _draw_marker(
                canvas, point, marker.get("symbol"), across / 2, marker.get("color", colour)
            )
    if "text" in modes and "text" in trace:
        level, side = trace["textposition"].split()
        align: Align = "right" if side == "left" else "left"
        for point, text in zip(points, trace["text"], strict=True):
            if point and text:
                x, y = (
                    point[0] + (-4 if side == "left" else 4),
                    point[1] - 0.8 * size * (level == "top"),
                )
                canvas.text(x, y, text, size, colour, bold=True, align=align)


def _draw_marker(canvas: Canvas, point: Point, symbol: str | None, r: float, colour: str) -> None:
    x, y = point
    if symbol == "x":
        for way in (-r, r):
            canvas.line([(x - r, y - way), (x + r, y + way)], Pen(colour, 1.8))
    elif reach := _CORNERS.get(symbol or ""):
        turns = [2 * math.pi * k / len(reach) for k in range(len(reach))]
        corners = zip(reach, turns, strict=True)
        canvas.area(
            [(x + r * far * math.sin(t), y - r * far * math.cos(t)) for far, t in corners], colour
        )
    else:
        canvas.dot(point, r, colour)


def _stepped(points: Sequence[Point]) -> Iterator[Point]:
    yield points[0]
    for (_, y), point in pairwise(points):
        yield from ((point[0], y), point)


def _colour(css: str) -> tuple[str, float]:
    if not css.startswith("rgba"):
        return css, 1
    *parts, alpha = re.findall(r"[\d.]+", css)
    return "#" + "".join(f"{int(part):02x}" for part in parts), float(alpha)
