"""Every chart of the tabs and of Compare, by name."""

from functools import partial

from fisher_core.answers import comparison, experiment, tabs, what_if
from fisher_core.answers.cache import shared
from fisher_core.answers.place import Place, source_of
from fisher_core.answers.runs import recording_at
from fisher_core.equilibrium import equilibrium_of
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market, participants
from fisher_core.teaching.economics.what_if import sweep
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.views.blocks import Chart

OF_A_RUN = ("prices", "surplus", "norm")
OF_A_SWEEP = ("false-report", "what-if-prices", "what-if-utilities")
OF_NO_MARKET = {"staircase": comparison.staircase_chart, "carousel": comparison.carousel_chart}
OF_THE_EXPERIMENT = {
    "experiment-phases": "phases",
    "experiment-edges": "iterations",
    "experiment-max-flows": "max_flows",
}

CHARTS = (*OF_A_RUN, "duality", *OF_A_SWEEP, *OF_NO_MARKET, "cost", "error", *OF_THE_EXPERIMENT)

_NEEDS = {"norm": "a run of balanced flows", "false-report": "a utility to vary"}


def chart_named(
    name: str,
    market: Market,
    algorithm: str,
    progress: Progress = no_progress,
    *,
    log: bool = False,
    fractions: bool = False,
    vary: str = "",
) -> Chart:
    """`vary` names a number of the market, such as "budget-1", "supply-2" or "utility-1-2"."""
    if name not in CHARTS:
        raise MarketError(f"There is no chart {quote(name)}. There are {', '.join(CHARTS)}.")
    if name in OF_NO_MARKET:
        return shared.get(name, OF_NO_MARKET[name], progress)
    if name in OF_THE_EXPERIMENT:
        return experiment.chart_of(experiment.usual_samples(progress), OF_THE_EXPERIMENT[name])
    if not participants(market).goods:
        raise MarketError("Nothing is traded in this market, so it has no charts.")
    place = Place(source_of(market), algorithm)
    if name in ("cost", "error"):
        key = "comparison", place.key, place.most_steps
        found = shared.get(key, partial(comparison.compared, place), progress)
        if not found.costs:
            raise MarketError(found.refusals[0])
        return (
            comparison.cost_chart(found, log) if name == "cost" else comparison.error_chart(found)
        )
    if name == "duality":
        return tabs.duality_of(recording_at(place, progress), progress)
    if name in OF_A_RUN:
        charts = tabs.charts_of_run(recording_at(place, progress), log, fractions, progress)
    else:
        result = equilibrium_of(market, algorithm, progress)
        quantity = what_if.quantity_for(market, result, vary, name == "false-report")
        if vary and quantity.key != vary:
            raise MarketError(f"This market has no number {quote(vary)} to vary.")
        charts = what_if.charts_of_sweep(sweep(market, quantity, progress), fractions)
    if name not in charts:
        raise MarketError(f"The chart {quote(name)} needs {_NEEDS[name]}.")
    return charts[name]


def charts_at(place: Place, page: str) -> list[str]:
    """The names of those that this page shows of the place."""
    if page == "compare":
        return [*OF_NO_MARKET, "cost", "error"]
    lies = place.get("vary").startswith("utility") or (
        not place.get("vary") and what_if.is_for_lying(place.market)
    )
    by_tab = {
        "prices": OF_A_RUN if place.algorithm == "balanced" else OF_A_RUN[:2],
        "duality": ("duality",),
        "what-if": OF_A_SWEEP if lies else OF_A_SWEEP[1:],
    }
    return list(by_tab.get(place.get("tab"), ())) if not page else []
