"""A worksheet of blank graphs, one for each phase, and its answer key."""

from fractions import Fraction
from typing import NamedTuple

from fisher_core.exact import short, spell
from fisher_core.market import Market, count
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import in_decimals
from fisher_core.views.figures.graph import Graph, draw_legend
from fisher_core.views.figures.layout import HEADING
from fisher_core.views.figures.panel import (
    Row,
    draw_code,
    height_of,
    narration_rows,
    paragraph,
)  # fmt: skip
from fisher_core.views.figures.paper import ROOM, TYPE, Paper
from fisher_core.views.figures.slides import title_of
from fisher_core.views.figures.table import draw_table, height_kept_together
from fisher_core.views.results import purchases
from fisher_core.views.scene import Scene

MOST_PHASES = 8
MOST_EVENTS = 12
"""The most events that the answer key lists on the way to the end of a phase."""

LONGEST_EXACT = 24

TASK = (
    "Run the algorithm by hand, and fill in one graph for the start and one for the end of each "
    "phase. Write in each good's price and each buyer's money left. Draw the equality edges, "
    "write on each the money spent along it, and circle the goods and buyers that are frozen."
)
START = (
    "To start, let the whole supply of each good cost min(1, smallest budget) / n, where n is the "
    "number of goods. If a good is then no one's best buy, lower its price until it is. Leave out "
    "any buyer who can buy nothing of value, and any good that no one would buy."
)
TIGHT = (
    "A set of goods is tight when it costs exactly what its buyers have; take the largest one. "
    "If a set goes tight just as an edge appears, the set comes first. "
)
FREEZING = (
    "Buyers freeze with their goods, and lose their edges to active goods. Add edges that appear "
    "together one at a time, in the order of the table."
)
RULES = {
    "basic": TIGHT + FREEZING,
    "scaling": f"{TIGHT}{FREEZING} Within ε means on the s-side of the maximal min-cut when ε is "
    "added to some prices: the active ones after a tight set, the frozen ones after a new edge.",
    "balanced": f"{TIGHT}A balanced flow leaves the buyers' money as even as the edges allow. "
    "Buyers outside I lose their edges to J until the next balancing. After a new edge, I takes in "
    "whoever pays for a good that I wants, again and again.",
}
OTHER_FLOWS = (
    "Where more than one flow sells every good, a right answer may divide the money differently."
)


class Exercise(NamedTuple):
    """One graph: the market at `step`, which the steps from `first` on have led to."""

    caption: str
    first: int
    step: int


def worksheet(recording: Recording, scene: Scene, progress: Progress) -> bytes:
    paper, exercises = _begin(scene, "Worksheet"), _exercises(scene)
    paper.write([Row("", 8), Row("Name: " + "_" * 44, TYPE, "soft")])
    paper.heading("The task")
    paper.say(TASK)
    paper.say(START + _first_epsilon(recording))
    paper.say(RULES.get(scene.algorithm, TIGHT))
    _note_long_run(paper, exercises)
    draw_code(paper.take(17 * len(PSEUDOCODE[scene.algorithm]), 8), scene.algorithm)
    _draw_market(paper, scene.market)
    height = _graph_height(scene.market)
    graph = Graph(scene, ROOM, height, blank=True)
    for exercise in exercises[: MOST_PHASES + 1]:
        paper.heading(exercise.caption, height)
        graph.draw_blank(paper.take(height, 10))
    return paper.pdf(progress)


def answer_key(recording: Recording, scene: Scene, progress: Progress) -> bytes:
    paper, exercises = _begin(scene, "Answer key"), _exercises(scene)
    paper.say(OTHER_FLOWS)
    _note_long_run(paper, exercises)
    draw_legend(paper.take(20, 6), 11)
    height = _graph_height(scene.market)
    graph = Graph(scene, ROOM, height)
    for exercise in exercises[: MOST_PHASES + 1]:
        story = _story(scene, exercise)
        paper.heading(exercise.caption, height + 6 + height_of(story))
        graph.draw(paper.take(height, 6), scene.frames[exercise.step])
        paper.write(story, 10)
    _draw_equilibrium(paper, recording)
    return paper.pdf(progress)


def _begin(scene: Scene, kind: str) -> Paper:
    paper = Paper(title := f"{kind}: {title_of(scene)}")
    paper.write(paragraph(title, 22, ROOM, bold=True))
    return paper


def _exercises(scene: Scene) -> list[Exercise]:
    # The last step only repeats the picture of the one before, which ends the last phase.
    ends = sorted({*scene.phase_ends[:-1], len(scene.frames) - 2})
    return [
        Exercise("At the start", 0, 0),
        *[Exercise(f"After phase {k}", ends[k - 1] + 1, ends[k]) for k in range(1, len(ends))],
    ]


def _first_epsilon(recording: Recording) -> str:
    """ε is rounded, so a student has to be told it."""
    if not (epsilon := recording.events[0].state.epsilon):
        return ""
    return f" The first ε is {in_decimals(epsilon)}; round each later one to three digits."


def _note_long_run(paper: Paper, exercises: list[Exercise]) -> None:
    if (phases := len(exercises) - 1) > MOST_PHASES:
        paper.say(f"The whole run has {count(phases, 'phase')}. Stop after phase {MOST_PHASES}.")


def _graph_height(market: Market) -> float:
    """Room to write in while the market is small, and never more than most of a page."""
    rows = max(len(market.buyers), len(market.goods))
    return HEADING + min(rows * 36, 416 if rows <= 12 else 620)


def _story(scene: Scene, exercise: Exercise) -> list[Row]:
    """The events on the way, by their titles, and then the last one in full."""
    frame = scene.frames[exercise.step]
    titles = [before.narration.title for before in scene.frames[exercise.first : exercise.step]]
    if len(titles) > MOST_EVENTS:
        titles[MOST_EVENTS - 2 : -1] = [f"{len(titles) - MOST_EVENTS + 1:,} more steps"]
    way = " → ".join(titles)
    return [
        *paragraph(f"{frame.place}: {way}" if way else frame.place, TYPE - 1.5, ROOM, "soft"),
        Row("", 3),
        *narration_rows(frame.narration, TYPE - 1, ROOM),
    ]


def _draw_market(paper: Paper, market: Market) -> None:
    rows = [
        [name, _in_full(budget), *map(_in_full, utilities)]
        for name, budget, utilities in zip(
            market.buyers, market.budgets, market.utilities, strict=True
        )
    ]
    if any(supply != 1 for supply in market.supplies):
        rows.append(["Supply", "", *map(_in_full, market.supplies)])
        supply = "The last row gives the supply of each good."
    else:
        supply = "There is one unit of each good."
    paper.heading("The market", height_kept_together(len(rows)) + 3 * TYPE)
    paper.say(f"Each buyer has a budget, and a utility for one unit of each good. {supply}")
    draw_table(paper, ["Buyer", "Budget", *market.goods], rows)


def _draw_equilibrium(paper: Paper, recording: Recording) -> None:
    market, result = recording.market, recording.equilibrium
    prices = [
        [good, "none" if price is None else short(price)]
        for good, price in zip(market.goods, result.prices, strict=True)
    ]
    bought = [
        [market.buyers[i], market.goods[j], short(units), short(units * (result.prices[j] or 0))]
        for i, j, units in purchases(result)
    ]
    paper.heading("The equilibrium", height_kept_together(len(prices)))
    draw_table(paper, ["Good", "Price per unit"], prices)
    if bought:
        draw_table(paper, ["Buyer", "Good", "Units", "Money"], bought, names=2)
    for notice in result.notices:
        paper.say(notice, "soft")


def _in_full(value: Fraction) -> str:
    """A given number, unrounded if possible: the exercise may turn on its last digit."""
    exact, brief = spell(value), short(value)
    return exact if {"≈", "e"} & set(brief) and len(exact) <= LONGEST_EXACT else brief
