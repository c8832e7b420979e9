"""The chart or drawing that a lesson names."""

from fisher_core.answers import charts
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import listing, size_of
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.lessons.parts import Chart
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress
from fisher_core.views import blocks
from fisher_core.views.doubling import DRAWINGS
from fisher_core.views.drawing import Drawing

OTHER_NAMES = {"ceiling": "duality"}

OF_NO_MARKET = {*charts.OF_NO_MARKET, *charts.OF_THE_EXPERIMENT, *DRAWINGS}


def subject_of(chart: Chart) -> str:
    """The market that it is about, and the algorithm where that matters."""
    if chart.recording is None or chart.name in OF_NO_MARKET:
        return ""
    market, algorithm = chart.recording.market, ALGORITHM_NAMES[chart.recording.algorithm]
    title = market.title or size_of(market)
    return (
        title if chart.name in {*charts.OF_A_SWEEP, "cost", "error"} else f"{title} · {algorithm}"
    )


def drawn(chart: Chart, fractions: bool, progress: Progress) -> blocks.Chart | list[Drawing]:
    name, recording = OTHER_NAMES.get(chart.name, chart.name), chart.recording
    if name in DRAWINGS:
        return DRAWINGS[name]()
    try:
        if name not in charts.CHARTS:
            known = [*charts.CHARTS, *DRAWINGS]
            raise MarketError(f"{quote(name)} is not one of {listing(known, len(known))}.")
        if recording is None and name not in OF_NO_MARKET:
            raise MarketError("No market is chosen yet. Start with a line like @use picnic basic.")
        market = recording.market if recording else EXAMPLES["staircase"].market
        return charts.chart_named(
            name,
            market,
            recording.algorithm if recording else "basic",
            progress,
            log=chart.log,
            fractions=fractions,
            vary=chart.vary,
        )
    except MarketError as error:
        raise MarketError(f"{chart.place}: {error}") from None
