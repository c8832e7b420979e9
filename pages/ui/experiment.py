"""§7's experiment, on the Compare page. The browser keeps the plan that was last run."""

import secrets
from functools import partial

import streamlit as st

from fisher_core.answers.cache import shared
from fisher_core.formats import csv_bytes
from fisher_core.market import count
from fisher_core.teaching.paper.experiment import (
    LARGEST,
    LAST_SEED,
    MOST_MARKETS,
    SIZES,
    Plan,
    Sample,
    carry_out,
)
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.views.comparison import MEASURES, experiment_chart
from pages.ui.frame import Visit, chart, work

KEPT = "experiment"


def draw(visit: Visit) -> None:
    st.subheader("The paper's experiment", anchor=False)
    st.markdown(
        "§7 reports that Basic did well on random markets of up to 150 buyers and 50 goods. "
        f"Try it on {len(SIZES)} sizes. We draw budgets and utilities from 1 to {LARGEST}."
    )
    plan, attempt = _read(visit.kept.get(KEPT))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if wanted := _ask(plan):
            # A new attempt, since the browser remembers that an earlier one was stopped.
            plan, attempt = wanted, secrets.token_hex(4)
            visit.keep(KEPT, [plan.algorithms, plan.markets, plan.seed, attempt])
    if not attempt:
        return
    # Both have their places before the work starts, or the last results would stay on show.
    waiting, results = st.container(), st.empty()
    samples: list[Sample] = shared.get(("samples", plan), lambda progress: [])
    if len(samples) < plan.runs:
        with waiting:
            samples = work((KEPT, plan, attempt), partial(carry_out, plan, samples)) or samples
    with results.container():
        _results(list(samples), plan)


def _read(kept: object) -> tuple[Plan, str]:
    """The plan, and a name for this attempt at it, which is empty if none was made."""
    match kept:
        case [[_, *_] as names, int(markets), int(seed), str(attempt)]:
            algorithms = tuple(name for name in ALGORITHM_NAMES if name in names)
            if algorithms and 1 <= markets <= MOST_MARKETS and 1 <= seed <= LAST_SEED:
                return Plan(algorithms, markets, seed), attempt
    return Plan(), ""


def _ask(last: Plan) -> Plan | None:
    chosen = st.pills(
        "Algorithms",
        list(ALGORITHM_NAMES),
        format_func=ALGORITHM_NAMES.__getitem__,
        selection_mode="multi",
        default=last.algorithms,
        key="experiment algorithms",
    )
    markets = st.number_input(
        "Markets of each size", 1, MOST_MARKETS, last.markets, width=160, key="markets"
    )
    seed = st.number_input("First seed", 1, LAST_SEED, last.seed, width=160, key="first seed")
    if st.button("Run the experiment", type="primary", disabled=not chosen) and chosen:
        return Plan(tuple(name for name in ALGORITHM_NAMES if name in chosen), markets, seed)
    return None


def _results(samples: list[Sample], plan: Plan) -> None:
    if not samples:
        return
    done = "" if len(samples) == plan.runs else f"{len(samples)} of {plan.runs} runs are done. "
    st.caption(f"{done}A point is one run, and a line joins the medians.")
    for column, measure in zip(st.columns(3, gap="medium"), MEASURES, strict=True):
        with column:
            chart(experiment_chart(samples, measure), f"{MEASURES[measure]} against market size")
    table = csv_bytes([Sample._fields, *[[str(value) for value in sample] for sample in samples]])
    label = f"Download {count(len(samples), 'run')} as CSV"
    st.download_button(label, table, "experiment.csv", "text/csv", on_click="ignore")
