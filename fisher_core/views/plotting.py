"""What the charts share. A chart is a plotly figure as plain data, so making one needs no plotly.

Floats appear here only to place the points.
"""

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any, TypedDict

from fisher_core.exact import Rational, fast, significant, to_float
from fisher_core.views.panels.markup import COLOURS

__all__ = [
    "COLOURS", "Spec", "Trace", "as_text", "figure", "floats", "level", "line", "power_of", "times",
    "with_axis",
]  # fmt: skip

DASHES = ["solid", "dash", "dot", "dashdot"]
"""They tell the colours apart in grey."""

Trace = dict[str, Any]

_LARGEST = 10**300
_ROW_LETTERS, _KEY_LETTERS = 42, 8


class Spec(TypedDict):
    """A figure in plotly's schema. Every trace is a scatter."""

    data: list[Trace]
    layout: dict[str, Any]


def line(
    name: str, x: Iterable[float | None], y: Sequence[float | None], k: int, shape: str = "linear"
) -> Trace:
    """A line in the k-th style."""
    style = {"color": COLOURS[k % 8], "dash": DASHES[(k + k // 8) % 4], "width": 3, "shape": shape}
    return {"name": name, "x": list(x), "y": list(y), "mode": "lines", "line": style}


def figure(traces: Iterable[Trace], x: str, y: str, log: bool = False) -> Spec:
    """`x` and `y` are the titles of the axes."""
    text = {"font": {"size": 15}}
    ticks = {"tickfont": {"size": 14}, "exponentformat": "power", "automargin": True}
    traces = list(traces)
    scale = _log_scale(traces) if log else {"rangemode": "tozero"}
    layout = {
        "height": 350 + 28 * _legend_rows(traces),
        "margin": {"l": 10, "r": 10, "t": 36, "b": 10},
        "xaxis": {"title": {"text": x, **text}, **ticks},
        "yaxis": {"title": {"text": y, **text}, **ticks, **scale},
        "legend": {"orientation": "h", "y": 1.07, "yanchor": "bottom", **text},
        "showlegend": True,
        "dragmode": False,  # or a swipe would zoom the chart, and leave the page where it is
        "hoverlabel": {"namelength": -1},
    }
    return Spec(data=[{"type": "scatter", **trace} for trace in traces], layout=layout)


def with_axis(chart: Spec, axis: str, **settings: object) -> Spec:
    """The chart, with these settings added to its axis "x" or "y"."""
    chart["layout"][f"{axis}axis"].update(settings)
    return chart


def level(figures: Iterable[Spec]) -> None:
    """Give one height to charts that stand side by side."""
    row = list(figures)
    height = max(chart["layout"]["height"] for chart in row)
    for chart in row:
        chart["layout"]["height"] = height


def floats(values: Iterable[Rational | None], power: int = 0) -> list[float | None]:
    """In units of 10^power. A value beyond the range of a float is left out of the chart."""
    unit = fast(10) ** power
    scaled = (None if value is None else fast(value) / unit for value in values)
    return [None if value is None or value > _LARGEST else to_float(value) for value in scaled]


def power_of(values: Iterable[Rational | None]) -> int:
    """The power of ten in which an axis must count for a float to hold these; mostly 0.

    >>> power_of([3, None, 10**9]), power_of([3, 2 * 10**500])
    (0, 500)
    """
    largest = max(filter(None, values), default=None)
    power = 0 if largest is None else significant(largest, 1)[1]
    return power if abs(power) > 100 else 0


def times(title: str, power: int) -> str:
    """The title of an axis that counts in units of 10^power."""
    return f"{title} (× 1e{power})" if power else title


def as_text(name: str) -> str:
    """plotly reads tags in a label, and TeX between dollar signs."""
    return html.escape(name, quote=False).replace("$", "&#36;")


def _log_scale(traces: Iterable[Trace]) -> dict[str, object]:
    """Over a few decades plotly would label single digits, in small type."""
    heights = [y for trace in traces for y in trace["y"] if y] or [1]
    low, high = min(heights), max(heights)
    if not 5 * low < high < 10**4 * low:
        return {"type": "log"}
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    ticks = [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
    return {"type": "log", "tickvals": ticks, "ticktext": [f"{tick:,.8g}" for tick in ticks]}


def _legend_rows(traces: Iterable[Trace]) -> int:
    """About how many it takes on a phone. plotly would take their room from the plot."""
    rows, room = 0, 0
    for name in (trace.get("name", "") for trace in traces if trace.get("showlegend", True)):
        if len(name) + _KEY_LETTERS > room:
            rows, room = rows + 1, _ROW_LETTERS
        room -= len(name) + _KEY_LETTERS
    return rows
