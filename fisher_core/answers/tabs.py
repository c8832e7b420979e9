"""The tabs under the player. Each is worked out only when it is opened."""

from functools import partial

from fisher_core.answers.players import recording_of
from fisher_core.answers.visit import Visit
from fisher_core.answers.what_if import what_if
from fisher_core.equilibrium import Equilibrium, equilibrium_of
from fisher_core.market import participants
from fisher_core.teaching.economics.duality import CEILING, gaps_of
from fisher_core.teaching.economics.fairness import left_out
from fisher_core.teaching.paper.claims import check_claims
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.views.blocks import (
    Block,
    Chart,
    chart,
    html,
    notice,
    row,
    side_by_side,
    switch,
    text,
)
from fisher_core.views.charts import duality_chart, run_charts
from fisher_core.views.panels.claims import claims_panel
from fisher_core.views.panels.duality import duality_note, step_panel
from fisher_core.views.panels.fairness import envy_panel, rules_panel, shares_panel
from fisher_core.views.panels.outcome import baskets_panel, goods_panel, outcome_note

SCALING = (
    "Algorithm 2 does not run as printed, and under the reading used here its Lemma 14 can fail. "
    "The prices are right, but Theorem 15 is false for this reading: on the Carousel, one phase "
    "has exponentially many new edges. Balanced flows has a proved polynomial bound."
)


def show_tab(visit: Visit, refused: bool) -> None:
    """Where the run was `refused`, a tab that needs only the equilibrium is still shown."""
    tab, blocks = visit.get("tab"), list[Block]()
    if tab not in ("outcome", "what-if") and not participants(visit.market).goods:
        blocks = [notice("Nothing is traded in this market, so there is nothing to show here.")]
    elif refused and tab in OF_THE_RUN:
        blocks = [notice("This tab follows the run step by step, and this run cannot be shown.")]
    elif refused:
        solving = partial(equilibrium_of, visit.market, "balanced")
        if result := visit.work(("equilibrium", visit.key), solving):
            blocks = OF_THE_RESULT[tab](visit, result)
    elif recording := recording_of(visit):
        if tab in OF_THE_RUN:
            blocks = OF_THE_RUN[tab](visit, recording)
        else:
            blocks = OF_THE_RESULT[tab](visit, recording.equilibrium)
    visit.show_blocks(f"tab {tab}", *blocks, followsStep=tab == "duality")


def charts_of_run(
    recording: Recording, log: bool, fractions: bool, progress: Progress
) -> dict[str, Chart]:
    """By name."""
    drawn = run_charts(recording, log, fractions, progress).items()
    return dict(zip(("prices", "surplus", "norm"), map(Chart._make, drawn), strict=False))


def duality_of(recording: Recording, progress: Progress) -> Chart:
    description = "The ceiling on Nash welfare, falling to meet that of the allocation"
    return Chart(description, duality_chart(gaps_of(recording, progress)))


def outcome(visit: Visit, result: Equilibrium) -> list[Block]:
    about = visit.market, result, visit.fractions
    goods, baskets = html(goods_panel(*about)), html(baskets_panel(*about))
    return [row([goods], [baskets], widths=[5, 4]), html(outcome_note(visit.market))]


def prices(visit: Visit, recording: Recording) -> list[Block]:
    style = visit.log, visit.fractions
    charts = visit.work(("prices", visit.run, *style), partial(charts_of_run, recording, *style))
    if not charts:
        return []
    words = text("Prices only rise, so the surplus only falls. Click to go to a step.")
    columns = [[chart(one, last_step=len(recording.events) - 1)] for one in charts.values()]
    return [
        side_by_side(words, switch("Log scale", "log", visit.log)),
        row(*columns, widths=[4, 3, 3]),
    ]


def duality(visit: Visit, recording: Recording) -> list[Block]:
    if not (drawn := visit.work(("duality", visit.run), partial(duality_of, recording))):
        return []
    last = len(recording.events) - 1
    step = min(visit.step, last)
    picture = [text(f"{CEILING} Click to go to a step."), chart(drawn, last_step=last)]
    at_step = html(step_panel(step, recording.events[step].state, visit.fractions))
    return [row(picture, [at_step], widths=[3, 2]), html(duality_note(recording.market))]


def fairness(visit: Visit, result: Equilibrium) -> list[Block]:
    market, fractions = visit.market, visit.fractions

    def make(progress: Progress) -> list[Block]:
        envy = html(envy_panel(market, result.allocation, fractions, progress))
        others = [[html(of(market, result, fractions))] for of in (shares_panel, rules_panel)]
        return [text(left_out(market)), envy, row(*others)]

    return visit.work(("fairness", visit.run, fractions), make) or []


def claims(visit: Visit, recording: Recording) -> list[Block]:
    if not (findings := visit.work(("claims", visit.run), partial(check_claims, recording))):
        return []
    return [
        text("Each claim is measured on this run, which can refute it but not prove it."),
        html(claims_panel(findings, visit.fractions)),
        text(SCALING if recording.algorithm == "scaling" else "", "aside"),
    ]


OF_THE_RUN = {"prices": prices, "duality": duality, "claims": claims}
OF_THE_RESULT = {"outcome": outcome, "fairness": fairness, "what-if": what_if}
