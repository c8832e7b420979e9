"""The plotly charts, which people explore. Floats appear here only to place the points."""

import html
from collections.abc import Iterable, Mapping, Sequence
from statistics import median
from typing import Any

import plotly.graph_objects as go

from fisher_core.algorithms.state import ledger_of, snapshot_of
from fisher_core.exact import ZERO, Rational
from fisher_core.teaching.paper.costs import Cost, Sample
from fisher_core.teaching.recording import ALGORITHM_NAMES, Recording
from fisher_core.teaching.words import Names
from fisher_core.views.scene import Scene

# Mid-tones, which stand out on light and dark pages alike. The dashes tell them apart in grey.
COLOURS = ["#d9730d", "#2f86d6", "#22a058", "#9a5fe0", "#d6455d", "#12a0a8", "#a68a00", "#7f8a9c"]
DASHES = ["solid", "dash", "dot", "dashdot"]

Trace = dict[str, Any]


def price_chart(recording: Recording, log: bool) -> go.Figure:
    events, names = recording.events, Names(recording.market)
    ledger = ledger_of(events[0].state)
    costs = [snapshot_of(event.state).prices for event in events]
    traces = []
    for k, j in enumerate(ledger.goods):
        rises = [step for step in range(1, len(costs)) if costs[step][j] != costs[step - 1][j]]
        steps = sorted({0, len(costs) - 1, *rises, *[step - 1 for step in rises]})
        prices = _floats(costs[step][j] / ledger.supplies[j] for step in steps)
        traces.append(_line(_as_text(names.good[j]), steps, prices, k))
    return _figure(traces, "Step", "Price per unit", log, legend_above=len(traces) <= 8)


def surplus_chart(recording: Recording, log: bool) -> go.Figure:
    states = [event.state for event in recording.events]
    steps, n = range(len(states)), len(ledger_of(states[0]).goods)
    traces = [_line("Surplus", steps, _floats(state.surplus for state in states), 0)]
    if recording.algorithm == "scaling":
        bound = _floats(n * (state.epsilon or ZERO) for state in states)
        traces.append(_line("nε, the bound at an epoch's end", steps, bound, 1, shape="hv"))
    return _figure(traces, "Step", "Money not spent", log)


def norm_chart(scene: Scene, log: bool) -> go.Figure:
    norms = _floats(frame.norm for frame in scene.frames if frame.norm is not None)
    return _figure(
        [_line("‖γ‖²", range(len(norms)), norms, 3)], "Step", "Squared surplus norm", log
    )


def cost_chart(costs: Mapping[str, Cost], log: bool) -> go.Figure:
    traces = [
        _line(
            ALGORITHM_NAMES[name], [f for f, _ in cost.curve], _floats(s for _, s in cost.curve), k
        )
        for k, (name, cost) in enumerate(costs.items())
    ]
    return _figure(traces, "Max-flows computed", "Surplus", log)


def error_chart(iterative: Mapping[str, list[float]], exact: list[float], name: str) -> go.Figure:
    """Both axes are logarithmic, so an error of 0 is drawn on a floor below all the others."""
    least = min([e for errors in (*iterative.values(), exact) for e in errors if e > 0], default=1)
    floor = max(least, 1e-16) / 10
    curves = {f"Primal-dual ({name})": exact, **iterative}
    traces = [
        _line(label, range(1, len(errors) + 1), [max(error, floor) for error in errors], k)
        # ε-scaling has the colour that it has in the chart of costs, and the others have new ones.
        for k, (label, errors) in zip([1, 3, 4], curves.items(), strict=True)
    ]
    arrival = {
        "x": [len(exact)], "y": [floor], "mode": "markers+text", "text": [" exact: error 0"],
        "textposition": "middle right", "marker": {"size": 12, "color": COLOURS[1]},
        "showlegend": False, "hoverinfo": "skip",
    }  # fmt: skip
    figure = _figure([*traces, arrival], "Price updates", "Largest relative price error", log=True)
    return figure.update_xaxes(type="log", dtick=1)


def experiment_chart(samples: Sequence[Sample], measure: str) -> go.Figure:
    """Every run as a point, and a line through the medians."""
    traces = []
    for k, (algorithm, name) in enumerate(ALGORITHM_NAMES.items()):
        points = [(s.buyers, getattr(s, measure)) for s in samples if s.algorithm == algorithm]
        if sizes := sorted({size for size, _ in points}):
            medians = [median(y for x, y in points if x == size) for size in sizes]
            spread = {
                "x": [x + (k - 1) * 0.8 for x, _ in points], "y": [y for _, y in points],
                "mode": "markers", "marker": {"color": COLOURS[k], "opacity": 0.55, "size": 8},
                "name": name, "showlegend": False, "hoverinfo": "y+name",
            }  # fmt: skip
            traces += [_line(f"{name}, median", sizes, medians, k), spread]
    title = measure.replace("_", "-").capitalize()
    return _figure(traces, "Buyers (with a third as many goods)", title, log=False)


def _line(
    name: str, x: Iterable[int], y: Sequence[float | None], k: int, shape: str = "linear"
) -> Trace:
    line = {"color": COLOURS[k % 8], "dash": DASHES[(k + k // 8) % 4], "width": 3, "shape": shape}
    return {"name": name, "x": list(x), "y": y, "mode": "lines", "line": line}


def _figure(traces: list[Trace], x: str, y: str, log: bool, legend_above: bool = True) -> go.Figure:
    text = {"font": {"size": 15}}
    ticks = {"tickfont": {"size": 14}, "exponentformat": "power", "automargin": True}
    scale = {"type": "log"} if log else {"rangemode": "tozero"}
    layout = {
        "height": 380,
        "margin": {"l": 10, "r": 10, "t": 36, "b": 10},
        "xaxis": {"title": {"text": x, **text}, **ticks},
        "yaxis": {"title": {"text": y, **text}, **ticks, **scale},
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", **text}
        if legend_above
        else {},
        "showlegend": True,
        "hoverlabel": {"namelength": -1},
    }
    return go.Figure([{"type": "scatter", **trace} for trace in traces], layout)


def _floats(values: Iterable[Rational]) -> list[float | None]:
    """A value beyond the range of a float is left out of the chart."""
    return [float(value) if value < _LARGEST else None for value in values]


_LARGEST = 10**300


def _as_text(name: str) -> str:
    """plotly reads tags in a label, and TeX between dollar signs."""
    return html.escape(name, quote=False).replace("$", "&#36;")
