"""The plotly charts of one market: its run, and what a changed number would do."""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from fisher_core.algorithms.state import ledger_of, snapshot_of
from fisher_core.exact import ZERO, Rational, decimal, fast
from fisher_core.teaching.economics.duality import Gap, charted_steps
from fisher_core.teaching.economics.welfare import Welfare
from fisher_core.teaching.economics.what_if import Sweep
from fisher_core.teaching.narration.narrator import squared_norm
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import Names, alike
from fisher_core.views.plotting import (
    COLOURS,
    Spec,
    Trace,
    as_text,
    figure,
    floats,
    level,
    line,
    power_of,
    times,
    with_axis,
)

MOST_NAMED, FEW_NAMED = 8, 5
"""Of more than MOST_NAMED lines, FEW_NAMED have a colour and a name, and the rest are faint."""

SWEEP_TITLES = {
    "false-report": "What a false report would bring",
    "what-if-prices": "Prices",
    "what-if-utilities": "Utilities",
}

_FAINT = {"color": "rgba(127, 138, 156, 0.35)", "width": 1}


class Series(NamedTuple):
    """The exact values behind one line."""

    name: str
    values: Sequence[Rational | None]
    style: int | None  # None for a faint line
    shape: str = "linear"


def run_charts(
    recording: Recording, log: bool, fractions: bool = False, progress: Progress = no_progress
) -> dict[str, Spec]:
    """By description."""
    makers = {
        "The price of each good at each step": price_chart,
        "The surplus at each step": surplus_chart,
    }
    if recording.algorithm == "balanced":
        makers["The squared surplus norm at each step"] = norm_chart
    charts: dict[str, Spec] = {}
    for description, make in makers.items():
        progress(len(charts) / len(makers), "Drawing the charts")
        charts[description] = make(recording, log, fractions)
    level(charts.values())
    return charts


def price_chart(recording: Recording, log: bool, fractions: bool = False) -> Spec:
    """Of many goods, the dearest are named."""
    steps, names = charted_steps(recording), Names(recording.market)
    ledger = ledger_of(recording.events[0].state)
    costs = [snapshot_of(recording.events[step].state).prices for step in steps]
    prices = {j: [cost[j] / ledger.supplies[j] for cost in costs] for j in ledger.goods}
    styles = _styles(sorted(prices, key=lambda j: -prices[j][-1]))
    series = [Series(names.good[j], prices[j], styles.get(j)) for j in prices]
    return _by_step(_chart(steps, series, "Step", "Price per unit", fractions, log), steps)


def surplus_chart(recording: Recording, log: bool, fractions: bool = False) -> Spec:
    steps = charted_steps(recording)
    states = [recording.events[step].state for step in steps]
    series = [Series("Surplus", [state.surplus for state in states], 0)]
    if recording.algorithm == "scaling":
        n = len(ledger_of(states[0]).goods)
        bounds = [n * (state.epsilon or ZERO) for state in states]
        series.append(Series("nε, the bound at an epoch's end", bounds, 1, shape="hv"))
    return _by_step(_chart(steps, series, "Step", "Money not spent", fractions, log), steps)


def norm_chart(recording: Recording, log: bool, fractions: bool = False) -> Spec:
    """For a run of balanced flows, whose progress this norm measures."""
    steps = charted_steps(recording)
    norms = [squared_norm(recording.events[step].state) for step in steps]
    series = [Series("‖γ‖²", norms, 3)]
    return _by_step(
        _chart(steps, series, "Step", "Sum of squared surpluses", fractions, log), steps
    )


def duality_chart(gaps: Mapping[int, Gap]) -> Spec:
    """The ceiling starts far above the welfare, which starts at 0: no plain scale shows both.

    So a value v stands at the height log(1 + v / best), where `best` is the value they meet at.
    """
    steps = list(gaps)
    best = gaps[steps[-1]].ceiling.log
    curves = {
        "Ceiling from the prices (dual)": [gap.ceiling for gap in gaps.values()],
        "Welfare of the allocation (primal)": [gap.welfare for gap in gaps.values()],
    }
    traces = [
        line(name, steps, [_height(value.log - best) for value in values], k)
        | {"text": [_roughly(value) for value in values], "hovertemplate": "%{text}"}
        for k, (name, values) in enumerate(curves.items())
    ]
    ticks = _ticks(best, top=_height(gaps[steps[0]].ceiling.log - best))
    chart = figure(traces, "Step", "Nash welfare (compressed scale)")
    chart["layout"]["hovermode"] = "x unified"
    return _by_step(with_axis(chart, "y", tickvals=[*ticks.values()], ticktext=[*ticks]), steps)


def what_if_charts(sweep: Sweep, fractions: bool = False) -> dict[str, Spec]:
    """By name. Of many buyers or goods, those varied and those that move most are named."""
    names, (buyer, good) = Names(sweep.market), sweep.quantity
    prices = _columns(names.good, [point.prices for point in sweep.points], good)
    utilities = _columns(names.buyer, [point.utilities for point in sweep.points], buyer)
    charts = {
        "what-if-prices": _by_value(sweep, prices, "Price per unit", fractions),
        "what-if-utilities": _by_value(sweep, utilities, "Utility", fractions),
    }
    if buyer is not None and good is not None:
        charts = {"false-report": _payoff_chart(sweep, fractions), **charts}
    level(charts.values())
    return charts


def places_of(sweep: Sweep) -> list[float | None]:
    """Where each of the sweep's values stands on the x-axis of its charts."""
    values = [point.value for point in sweep.points]
    return floats(values, power_of(values))


def _payoff_chart(sweep: Sweep, fractions: bool) -> Spec:
    """Where a tie leaves the basket open, a dot marks the least that a report brings."""
    values = [point.value for point in sweep.points]
    payoffs = {point.value: point.payoff for point in sweep.points if point.payoff}
    honest, lie = payoffs[sweep.present.value].least, sweep.best_lie
    ties = {value: payoff for value, payoff in payoffs.items() if payoff.least < payoff.most}
    power = power_of(payoff.most for payoff in payoffs.values())

    def trace(name: str, points: Sequence[tuple[Fraction, Fraction] | None], style: int) -> Trace:
        x, y = ([point[k] if point else None for point in points] for k in (0, 1))
        drawn = line(name, floats(x, power_of(values)), floats(y, power), style)
        return drawn | {"text": _texts(y, fractions), "hovertemplate": "%{text}"}

    def dots(name: str, points: Mapping[Fraction, Fraction], style: int, symbol: str) -> Trace:
        marker = {"symbol": symbol, "size": 16 if symbol == "star" else 9, "color": COLOURS[style]}
        about = {"mode": "markers", "marker": marker, "cliponaxis": False}
        return trace(name, list(points.items()), style) | about

    report = trace("With this report", sweep.payoff_line, 0)
    if not sweep.exact:
        report |= {"mode": "lines+markers", "marker": {"size": 5}}
    traces = [report, trace("With the truth", [(value, honest) for value in values], 1)]
    if ties:
        for name, end, symbol in [
            ("A tie, at worst", 0, "circle"),
            ("A tie, at best", 1, "diamond"),
        ]:
            traces.append(dots(name, {value: tie[end] for value, tie in ties.items()}, 3, symbol))
    if lie and lie.payoff:
        traces.append(dots("A lie that pays", {lie.value: lie.payoff.least}, 2, "star"))
    varied = times(as_text(sweep.quantity.name_in(sweep.market)), power_of(values))
    chart = figure(traces, f"{varied}, as reported", times("True utility of the basket", power))
    chart["layout"]["hovermode"] = "x unified"
    return with_axis(chart, "y", rangemode="normal")


def _columns(
    names: Sequence[str], rows: Sequence[Sequence[Fraction | None]], varied: int | None
) -> list[Series]:
    columns = list(zip(*rows, strict=True))

    def interest(k: int) -> tuple[bool, Fraction]:
        known = [value for value in columns[k] if value is not None]
        return k == varied, 1 - min(known) / max(known) if any(known) else Fraction(0)

    styles = _styles(sorted(range(len(names)), key=interest, reverse=True))
    return [Series(name, columns[k], styles.get(k)) for k, name in enumerate(names)]


def _styles(ranked: Sequence[int]) -> dict[int, int]:
    """A style for each line that is named. While they are few, one keeps its own in every chart."""
    if len(ranked) > MOST_NAMED:
        return {k: style for style, k in enumerate(ranked[:FEW_NAMED])}
    own = all(k < len(COLOURS) for k in ranked)
    return {k: k if own else style for style, k in enumerate(sorted(ranked))}


def _by_value(sweep: Sweep, series: Collection[Series], y: str, fractions: bool) -> Spec:
    """A dot is a breakpoint of an exact sweep, or else one of the markets that were solved."""
    values, places = [point.value for point in sweep.points], places_of(sweep)
    x = times(as_text(sweep.quantity.name_in(sweep.market)), power_of(values))
    breakpoints = set(sweep.breakpoints)
    sizes = [9 * (value in breakpoints) if sweep.exact else 5 for value in values]
    row, index = sweep.quantity.among(sweep.market)
    if sweep.quantity.kind == "utility" and not any(row[:index] + row[index + 1 :]):
        # At 0 the buyer wants nothing and leaves the market, so the lines jump.
        places, sizes = [places[0], None, *places[1:]], [9, 0, *sizes[1:]]
        series = [one._replace(values=[one.values[0], None, *one.values[1:]]) for one in series]
    chart = _chart(places, series, x, y, fractions)
    for trace in chart["data"]:
        if "legendgroup" not in trace:
            marker = {"size": sizes, "opacity": 1, "line": {"width": 0}}
            trace.update(mode="lines+markers", marker=marker, cliponaxis=False)
    return chart


def _by_step(chart: Spec, steps: Sequence[int]) -> Spec:
    whole = {"dtick": 1} if len(steps) < 8 else {}
    return with_axis(chart, "x", tickformat=",d", hoverformat=",d", **whole)


def _chart(
    x: Sequence[float | None],
    series: Collection[Series],
    x_title: str,
    y_title: str,
    fractions: bool,
    log: bool = False,
) -> Spec:
    power = power_of(value for one in series for value in one.values)
    faint = [_faint(x, one, power) for one in series if one.style is None]
    if faint:
        faint[0] |= {"name": f"{len(faint)} others", "showlegend": True, "legendrank": 2000}
    named = [
        line(as_text(name), x, floats(values, power), style, shape)
        | {"text": _texts(values, fractions), "hovertemplate": "%{text}", "showlegend": True}
        for name, values, style, shape in series
        if style is not None
    ]
    chart = figure([*faint, *named], x_title, times(y_title, power), log)
    chart["layout"]["hovermode"] = "closest" if faint else "x unified"
    return chart


def _faint(x: Sequence[float | None], series: Series, power: int) -> Trace:
    """Only the corners of the line, since there may be hundreds of lines."""
    y, last = series.values, len(x) - 1
    corners = [k for k in range(len(x)) if k in (0, last) or not y[k - 1] == y[k] == y[k + 1]]
    return {
        "x": [x[k] for k in corners],
        "y": floats([y[k] for k in corners], power),
        "mode": "lines",
        "line": _FAINT,
        "marker": {"opacity": 0},
        "legendgroup": "others",
        "showlegend": False,
        "meta": [as_text(series.name)],
        "hovertemplate": "≈%{y:.4~g}<extra>%{meta[0]}</extra>",
    }


def _texts(values: Sequence[Rational | None], fractions: bool) -> list[str]:
    known = list({value for value in values if value is not None})
    texts = dict(zip(known, alike(known, fractions), strict=True))
    return ["" if value is None else texts[value] for value in values]


def _height(log_ratio: float) -> float:
    """log(1 + ratio), for a ratio of any size."""
    return max(log_ratio, 0) + math.log1p(math.exp(-abs(log_ratio)))


def _ticks(best: float, top: float) -> dict[str, float]:
    """Round values and their heights, spread about evenly from 0 to the height `top`."""
    ticks, below = {"0": 0.0}, 0.0
    for height in (top * k / 12 for k in range(1, 13)):
        power, rest = divmod((best + height + math.log(-math.expm1(-height))) / math.log(10), 1)
        digit = min((1, 2, 3, 5, 10), key=lambda digit: abs(math.log10(digit) - rest))
        place = _height(math.log(digit) + power * math.log(10) - best)
        if place - below > top / 9:
            ticks[decimal(digit * fast(10) ** int(power))] = below = place
    return ticks


def _roughly(value: Welfare) -> str:
    if not value:
        return "0"
    power, rest = divmod(value.log / math.log(10), 1)
    return "≈" + decimal(Fraction(10**rest) * fast(10) ** int(power)).lstrip("≈")
