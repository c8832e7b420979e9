"""The charts and the table of the Compare page. An algorithm has one colour in all of them."""

import math
from collections.abc import Mapping, Sequence
from statistics import median

from fisher_core.teaching.paper.costs import Cost
from fisher_core.teaching.paper.experiment import Sample
from fisher_core.teaching.paper.iterative import FAR, NEAR, Approach
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.views.panels.markup import table
from fisher_core.views.plotting import (
    COLOURS,
    Spec,
    Trace,
    figure,
    floats,
    line,
    power_of,
    times,
    with_axis,
)

MEASURES = {"phases": "Phases", "iterations": "New edges", "max_flows": "Max-flows"}

_STYLES = {name: k for k, name in enumerate(ALGORITHM_NAMES.values())}


def staircase_chart(phases: Mapping[str, Sequence[int]]) -> Spec:
    """Each algorithm's phases from 1 level up. Basic's points carry their counts."""
    traces = []
    for algorithm, counts in phases.items():
        name, levels = ALGORITHM_NAMES[algorithm], len(counts)
        trace = line(name, range(1, levels + 1), counts, _STYLES[name])
        trace |= {"mode": "lines+markers", "marker": {"size": 8}, "cliponaxis": False}
        if algorithm == "basic":
            texts = [f"{count:,}" for count in counts]
            trace |= _labelled(texts, "top left", _STYLES[name])
        else:
            texts = [""] * (levels - 1) + [f" {counts[-1]:,}"]
            trace |= _labelled(texts, "middle right", _STYLES[name])
        traces.append(trace | {"hoverinfo": "y+name"})
    chart = figure(traces, "Levels of the staircase", "Phases")
    return with_axis(chart, "x", dtick=1, range=[0.5, levels + 0.7])


def carousel_chart(steps: Mapping[str, Mapping[int, int]]) -> Spec:
    """Each algorithm's steps, by the carousel's number K."""
    traces = []
    for algorithm, counts in steps.items():
        name, texts = ALGORITHM_NAMES[algorithm], [f"{count:,}" for count in counts.values()]
        trace = line(name, counts, list(counts.values()), _STYLES[name])
        if algorithm == "scaling":
            trace |= _labelled(texts, "top left", _STYLES[name])
        else:
            last = [""] * (len(texts) - 1) + [f" {texts[-1]}"]
            trace |= _labelled(last, "middle right", _STYLES[name])
        traces.append(trace | {"marker": {"size": 8}, "cliponaxis": False, "hoverinfo": "y+name"})
    chart = figure(traces, "The carousel's number K", "Steps (log scale)", log=True)
    span = [math.log10(min(counts)) - 0.25, math.log10(max(counts)) + 0.3]
    ticks = {"tickvals": list(counts), "ticktext": [f"{k:,}" for k in counts]}
    return with_axis(chart, "x", type="log", range=span, **ticks)


def cost_table(costs: Mapping[str, Cost]) -> str:
    rows = [
        [ALGORITHM_NAMES[algorithm], *[f"{getattr(cost, measure):,}" for measure in MEASURES]]
        for algorithm, cost in costs.items()
    ]
    return table("What each algorithm takes", ["Algorithm", *MEASURES.values()], rows, "whole")


def cost_chart(costs: Mapping[str, Cost], log: bool) -> Spec:
    power, traces = power_of(cost.curve[0][1] for cost in costs.values()), []
    for algorithm, cost in costs.items():
        name, (flows, surpluses) = ALGORITHM_NAMES[algorithm], zip(*cost.curve, strict=True)
        traces.append(line(name, flows, floats(surpluses, power), _STYLES[name]))
    chart = figure(traces, "Max-flows computed", times("Money not yet spent", power), log)
    few = max(cost.max_flows for cost in costs.values()) < 10
    return with_axis(chart, "x", dtick=1) if few else chart


def error_chart(approaches: Sequence[Approach]) -> Spec:
    """The exact algorithm is a line. The others are points, since they may jump about."""
    traces = []
    for k, one in enumerate(approaches):
        errors = [min(max(error, NEAR), FAR) for error in one.errors]
        style = _STYLES.get(one.name, len(_STYLES) + k - 1)
        trace = line(one.name, range(1, len(errors) + 1), errors, style)
        if k:
            symbol = "circle" if k % 2 else "x"
            marker = {"size": 6, "color": COLOURS[style], "symbol": symbol}
            trace |= {"mode": "markers", "marker": marker}
        else:
            trace |= _labelled([""] * (len(errors) - 1) + [" exact"], "top right", style)
        traces.append(trace | {"hoverinfo": "name+x", "cliponaxis": False})
    ticks = {NEAR: "≤ 0.0001%", 1e-4: "0.01%", 1e-2: "1%", 1: "100%", FAR: "≥ 1000%"}
    chart = figure(traces, "Round", "Error of the worst price", log=True)
    with_axis(chart, "x", type="log", dtick=1, exponentformat="none")
    return with_axis(
        chart, "y", tickvals=list(ticks), ticktext=list(ticks.values()), range=[-6.3, 1.3]
    )


def experiment_chart(samples: Sequence[Sample], measure: str) -> Spec:
    """Every run as a point, and a line through the medians."""
    traces = []
    for k, (algorithm, name) in enumerate(ALGORITHM_NAMES.items()):
        points = [(s.buyers, getattr(s, measure)) for s in samples if s.algorithm == algorithm]
        if sizes := sorted({size for size, _ in points}):
            medians = [median(y for x, y in points if x == size) for size in sizes]
            spread = {
                "x": [x + (k - 1) * 0.8 for x, _ in points],
                "y": [y for _, y in points],
                "mode": "markers",
                "marker": {"color": COLOURS[k], "opacity": 0.55, "size": 8},
                "name": name,
                "showlegend": False,
                "hoverinfo": "y+name",
            }
            traces += [line(name, sizes, medians, k), spread]
    return figure(traces, "Buyers (with a third as many goods)", MEASURES[measure])


def _labelled(texts: Sequence[str], position: str, style: int) -> Trace:
    font = {"size": 15, "color": COLOURS[style], "weight": 700}
    return {"mode": "lines+markers+text", "text": texts, "textposition": position, "textfont": font}
