"""§7's experiment, on the Compare page. The browser keeps the plan that was last run."""

import secrets
from collections.abc import Sequence
from functools import partial

from fisher_core.answers.cache import shared
from fisher_core.answers.forms import ask_for, kept_values
from fisher_core.answers.visit import Visit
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
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress
from fisher_core.views.blocks import (
    Block,
    Chart,
    Fields,
    SomeOf,
    Whole,
    chart,
    download,
    html,
    row,
    text,
)
from fisher_core.views.comparison import MEASURES, experiment_chart
from fisher_core.views.panels.markup import heading

NAME = "experiment"

FIELDS: Fields = {
    "algorithms": SomeOf("Algorithms", ALGORITHM_NAMES),
    "markets": Whole("Markets of each size", MOST_MARKETS),
    "seed": Whole("First seed", LAST_SEED),
}

ABOUT = (
    "§7 reports that Basic did well on random markets of up to 150 buyers and 50 goods. "
    f"Try it on {len(SIZES)} sizes. We draw budgets and utilities from 1 to {LARGEST}."
)


def show_experiment(visit: Visit) -> None:
    def start(algorithms: Sequence[str], markets: int, seed: int) -> None:
        # A new attempt, since the browser remembers that an earlier one was stopped.
        visit.keep(NAME, [algorithms, markets, seed, secrets.token_hex(4)])

    asking = ask_for(visit, NAME, FIELDS, Plan()._asdict(), "Run the experiment", start)
    visit.show_blocks(NAME, html(heading("The paper's experiment")), text(ABOUT), *asking)
    if visit.form(NAME) or not (values := kept_values(visit, NAME, FIELDS)):
        return
    plan, attempt = Plan(**values), str(visit.kept[NAME][-1])
    samples: list[Sample] = shared.get(("samples", plan), lambda progress: [])
    if len(samples) < plan.runs:
        samples = visit.work((NAME, plan, attempt), partial(carry_out, plan, samples)) or samples
    if samples:
        visit.show_blocks("results", *_results(list(samples), plan), resultOf=NAME)


def chart_of(samples: Sequence[Sample], measure: str) -> Chart:
    return Chart(f"{MEASURES[measure]} against market size", experiment_chart(samples, measure))


def usual_samples(progress: Progress) -> list[Sample]:
    """Those of the plan that the form first offers."""
    return shared.get((NAME, Plan()), partial(carry_out, Plan(), []), progress)


def _results(samples: Sequence[Sample], plan: Plan) -> list[Block]:
    done = "" if len(samples) == plan.runs else f"{len(samples)} of {plan.runs} runs are done. "
    charts = [[chart(chart_of(samples, measure))] for measure in MEASURES]
    table = csv_bytes([Sample._fields, *[[str(value) for value in sample] for sample in samples]])
    label = f"Download {count(len(samples), 'run')} as CSV"
    return [
        text(f"{done}A point is one run, and a line joins the medians.", "aside"),
        row(*charts),
        download(label, "experiment.csv", "text/csv", table),
    ]
