"""The Compare page: two hard families of markets, and all the methods on the visitor's own."""

from dataclasses import replace
from functools import partial
from html import escape
from typing import NamedTuple

from fisher_core.answers.experiment import show_experiment
from fisher_core.answers.place import Place
from fisher_core.answers.runs import recorded
from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.market import participants
from fisher_core.teaching.examples import EXAMPLES, carousel
from fisher_core.teaching.paper.costs import Cost, cost_of
from fisher_core.teaching.paper.iterative import Approach, approaches, exact_approach
from fisher_core.teaching.paper.staircase import phases_by_level
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, steps_with_progress
from fisher_core.views import comparison as charts
from fisher_core.views.blocks import Block, Chart, button, chart, html, notice, row, switch, text
from fisher_core.views.panels.markup import heading, led_by

STAIRCASE = {
    "The staircase": "sends money through all its levels and back. A level adds two goods and "
    "four buyers.",
    "Basic": "takes at least 2ᵏ phases on k levels, so it is not polynomial, which §7 of the paper "
    "leaves open. A model wrote the proof and a second model checked it; no person has refereed "
    "it. The other two add only a few phases a level.",
}
CAROUSEL = {
    "The carousel": "has five buyers, three goods and one number, K. In one phase the same nine "
    "edges come round and round.",
    "ε-scaling": "takes about ten times the steps for each digit of K. So Theorem 15 is false for "
    "our reading of Algorithm 2; that says nothing of other readings.",
    "Balanced flows": "is the only one of the three that is polynomial, as the authors' journal "
    "version proves.",
}
"""Each paragraph, by its first words."""

COUNTS = (
    "A phase ends with a tight set. Max-flows are counted as the paper would compute them, from "
    "scratch at each step. One market says little: Basic often does best on small ones."
)
ROUNDS = (
    "A round of an iterative method is one pass over the utilities, in floating point. A round of "
    "the exact algorithm is a price rise, which takes max-flows to find."
)

CAROUSELS = (100, 1000, 10_000)
"""The values of K."""


class Comparison(NamedTuple):
    costs: dict[str, Cost]  # by algorithm
    refusals: list[str]  # why an algorithm has none
    approaches: list[Approach]  # first an exact algorithm's, then the iterative methods'


def page(visit: Visit) -> None:
    _hard_markets(visit)
    _this_market(visit)
    show_experiment(visit)


def staircase_chart(progress: Progress) -> Chart:
    spec = charts.staircase_chart(phases_by_level(progress=progress))
    return Chart("Phases against the staircase's levels, for each algorithm", spec)


def carousel_chart(progress: Progress) -> Chart:
    def steps(k: int, algorithm: str) -> int:
        return sum(1 for _ in steps_with_progress(carousel(k), algorithm, progress)) - 1

    counts = {name: {k: steps(k, name) for k in CAROUSELS} for name in ALGORITHM_NAMES}
    description = "Steps against the carousel's number K, for each algorithm"
    return Chart(description, charts.carousel_chart(counts))


def cost_chart(comparison: Comparison, log: bool) -> Chart:
    return Chart("Money not yet spent, against max-flows", charts.cost_chart(comparison.costs, log))


def error_chart(comparison: Comparison) -> Chart:
    spec = charts.error_chart(comparison.approaches)
    return Chart("Price error by round, for three methods", spec)


def compared(place: Place, progress: Progress) -> Comparison:
    """Something must be traded in the market. One run is held at a time."""
    comparison = Comparison({}, [], [])
    for algorithm in ALGORITHM_NAMES:
        try:
            recording = recorded(replace(place, algorithm=algorithm), progress)
        except MarketError as error:
            comparison.refusals.append(str(error))
            continue
        comparison.costs[algorithm] = cost_of(recording.events, progress)
        if not comparison.approaches:
            others = approaches(recording, progress)
            comparison.approaches.extend([exact_approach(recording), *others])
        del recording
    return comparison


def _hard_markets(visit: Visit) -> None:
    def column(name: str, drawn: Chart | None, words: dict[str, str], label: str) -> list[Block]:
        market, algorithm = EXAMPLES[name].market, EXAMPLES[name].algorithm
        order = visit.order(market=market, algorithm=algorithm, page="Step through")
        return [
            html(heading(f"Built to slow down {ALGORITHM_NAMES[algorithm]}")),
            *([chart(drawn)] if drawn else []),
            html("".join(map(led_by, words, words.values()))),
            button(f"Step through {label}", order),
        ]

    stairs = visit.work("staircase", staircase_chart)
    rounds = visit.work("carousel", carousel_chart)
    columns = [
        column("staircase", stairs, STAIRCASE, "two levels"),
        column("carousel", rounds, CAROUSEL, "K = 1,000"),
    ]
    visit.show_blocks("hard markets", row(*columns))


def _this_market(visit: Visit) -> None:
    blocks = [html(heading("Three algorithms, one market"))]
    key = "comparison", visit.key, visit.most_steps
    if not participants(visit.market).goods:
        blocks.append(notice("Nothing is traded in this market, so there is nothing to compare."))
    elif comparison := visit.work(key, partial(compared, visit)):
        blocks += map(notice, comparison.refusals)
        if comparison.costs:
            blocks += [_costs(visit, comparison), *_iterative_methods(comparison)]
    visit.show_blocks("this market", *blocks)


def _costs(visit: Visit, comparison: Comparison) -> Block:
    title = visit.market.title or "your market"
    words = [
        html(f"<p>On <b>{escape(title)}</b> they reach the same prices, with this much work:</p>"),
        html(charts.cost_table(comparison.costs)),
        text(COUNTS, "aside"),
    ]
    picture = [switch("Log scale", "log", visit.log), chart(cost_chart(comparison, visit.log))]
    return row(picture, words, widths=[3, 2], centred=True)


def _iterative_methods(comparison: Comparison) -> list[Block]:
    exact, *iterative = comparison.approaches
    words = [html(led_by(one.name, f"{one.rule} {one.outcome}")) for one in (*iterative, exact)]
    words.append(text(ROUNDS, "aside"))
    return [
        html(heading("Why not just adjust the prices?")),
        row([chart(error_chart(comparison))], words, widths=[3, 2], centred=True),
    ]
