"""The tabs under the player. Each is worked out only when it is opened."""

from functools import partial

from fisher_core.answers.players import recording_of
from fisher_core.answers.visit import Visit
from fisher_core.answers.what_if import what_if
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
    "Algorithm 2 does not run as printed. The reading used here gives the right prices, but its "
    "Lemma 14 can fail, and Theorem 15 does: on the carousel it takes exponentially many steps. "
    "Balanced flows has a proved polynomial bound."
)


def show_tab(visit: Visit) -> None:
    tab = visit.get("tab")
    if tab in NEED_TRADE and not participants(visit.market).goods:
        blocks = [notice("Nothing is traded in this market, so there is nothing to show here.")]
    elif recording := recording_of(visit):
        blocks = CONTENTS[tab](visit, recording)
    else:
        return
    visit.show_blocks(f"tab {tab}", *blocks, followsStep=tab == "duality")


def charts_of_run(recording: Recording, log: bool, fractions: bool) -> dict[str, Chart]:
    """By name."""
    drawn = run_charts(recording, log, fractions).items()
    return dict(zip(("prices", "surplus", "norm"), map(Chart._make, drawn), strict=False))


def duality_of(recording: Recording, progress: Progress) -> Chart:
    description = "The ceiling on Nash welfare, falling to meet that of the allocation"
    return Chart(description, duality_chart(gaps_of(recording, progress)))


def outcome(visit: Visit, recording: Recording) -> list[Block]:
    about = recording.market, recording.equilibrium, visit.fractions
    goods, baskets = html(goods_panel(*about)), html(baskets_panel(*about))
    return [row([goods], [baskets], widths=[5, 4]), html(outcome_note(recording.market))]


def prices(visit: Visit, recording: Recording) -> list[Block]:
    style = visit.log, visit.fractions
    charts = visit.work(("prices", visit.run, *style), lambda _: charts_of_run(recording, *style))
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


def fairness(visit: Visit, recording: Recording) -> list[Block]:
    market, result, fractions = recording.market, recording.equilibrium, visit.fractions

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


CONTENTS = {
    "outcome": outcome,
    "prices": prices,
    "duality": duality,
    "fairness": fairness,
    "what-if": what_if,
    "claims": claims,
}

NEED_TRADE = CONTENTS.keys() - {"outcome", "what-if"}
