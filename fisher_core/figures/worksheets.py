"""A worksheet of blank graphs, one for each phase, and its answer key."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from fisher_core.algorithms.events import EqualityEdgeAdded, TightSetFrozen
from fisher_core.exact import decimal, spell
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.panel import Row, draw_rows, height_of, narration_rows, paragraph
from fisher_core.figures.paper import ROOM, TYPE, Paper
from fisher_core.figures.rules import Rule, rules_of
from fisher_core.figures.stage import LEGEND, Stage, Style
from fisher_core.figures.table import draw_table, height_kept_together
from fisher_core.market import Market, count
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import alike, plain
from fisher_core.views.scene import Scene, title_of
from fisher_core.views.spotlight import is_large

MOST_PHASES, FEWEST_LINES, LINE = 8, 3, 24
MOST_EVENTS = 12
"""The most events that the answer key lists on the way to the end of a phase."""

LONGEST_IN_A_CELL = 24
RULE_NAME = 92

TASK = (
    "Run the algorithm by hand, and fill in one graph for the start and one for the end of each "
    "phase. Above it, note each rise on the way: its x, and the event that stops it. Some lines "
    "stay empty. Write in each good's price per unit. Draw the edges, and circle the goods and "
    "buyers that are frozen. Then find a max-flow: write its money on the edges, and what each "
    "buyer has left."
)
LARGE_TASK = (
    "Run the algorithm, and fill in the table of prices per unit, at the start and at the end of "
    "each phase. Mark the goods that are frozen."
)
OTHER_FLOWS = (
    "Where more than one flow sells every good, a right answer may divide the money differently."
)


class Checkpoint(NamedTuple):
    """One answer: the market at `step`, which the steps from `first` on have led to."""

    caption: str
    first: int
    step: int


def worksheet(recording: Recording, scene: Scene, fractions: bool, progress: Progress) -> bytes:
    paper, market, checkpoints = _begin(scene, "Worksheet"), scene.market, checkpoints_of(scene)
    paper.write([Row("", 8), Row("Name: " + "_" * 44, TYPE, "soft")])
    paper.heading("The task")
    paper.say(LARGE_TASK if is_large(market) else TASK)
    _note_long_run(paper, scene)
    _draw_market(paper, market)
    paper.heading("The rules")
    for rule in rules_for(recording, scene):
        _write_rule(paper, rule)
    if is_large(market):
        _draw_prices(paper, market, {c.caption: ["…"] * len(market.goods) for c in checkpoints})
        return paper.pdf(progress)
    stage = Stage(scene, Style(fractions=fractions))
    # Every phase gets as many lines as the longest needs, so that they give nothing away.
    lines = max(FEWEST_LINES, *(_events_in(recording, one) for one in checkpoints))
    for checkpoint in checkpoints:
        own, height = min(lines, MOST_EVENTS) * bool(checkpoint.step), _height(stage) - LEGEND
        paper.heading(checkpoint.caption, own * LINE + height)
        for _ in range(own):
            _draw_line(paper.take(LINE))
        stage.draw_blank(paper.take(height, 10))
    return paper.pdf(progress)


def answer_key(recording: Recording, scene: Scene, fractions: bool, progress: Progress) -> bytes:
    paper, checkpoints = _begin(scene, "Answer key"), checkpoints_of(scene)
    paper.say(OTHER_FLOWS)
    _note_long_run(paper, scene)
    stage = Stage(scene, Style(fractions=fractions))
    if stage.is_large:
        prices = {c.caption: _marked_prices(recording, c.step, fractions) for c in checkpoints}
        _draw_prices(paper, scene.market, prices)
    height = 0 if stage.is_large else _height(stage)
    for checkpoint in checkpoints:
        story = _story(scene, checkpoint, fractions)
        paper.heading(checkpoint.caption, height + 6 + height_of(story))
        if height:
            stage.draw(paper.take(height, 6), scene.frames[checkpoint.step])
        paper.write(story, 10)
    _draw_equilibrium(paper, recording, fractions)
    return paper.pdf(progress)


def rules_for(recording: Recording, scene: Scene) -> list[Rule]:
    states = [event.state for event in recording.events[: checkpoints_of(scene)[-1].step + 1]]
    epsilons = {state.epoch: state.epsilon for state in states if state.epsilon is not None}
    return rules_of(scene.algorithm, list(epsilons.values()))


def _begin(scene: Scene, kind: str) -> Paper:
    paper = Paper(title := f"{kind}: {title_of(scene)}")
    paper.write(paragraph(title, 22, ROOM, bold=True))
    return paper


def _ends(scene: Scene) -> list[int]:
    """The start, and the end of each phase. The last step only repeats the picture before it."""
    return sorted({*scene.phase_ends[:-1], len(scene.frames) - 2})


def checkpoints_of(scene: Scene) -> list[Checkpoint]:
    ends = _ends(scene)[: MOST_PHASES + 1]
    return [
        Checkpoint("At the start", first=0, step=0),
        *[
            Checkpoint(f"After phase {k}", first=ends[k - 1] + 1, step=ends[k])
            for k in range(1, len(ends))
        ],
    ]


def _events_in(recording: Recording, checkpoint: Checkpoint) -> int:
    events = recording.events[checkpoint.first : checkpoint.step + 1]
    return sum(isinstance(event, TightSetFrozen | EqualityEdgeAdded) for event in events)


def _draw_line(strip: Canvas) -> None:
    for label, left, start, end in (("x =", 0, 24, 110), ("Event:", 126, 168, ROOM)):
        strip.text(left, LINE - 12, label, TYPE, "soft")
        strip.line([(start, LINE - 6), (end, LINE - 6)], Pen("rule"))


def _note_long_run(paper: Paper, scene: Scene) -> None:
    if (phases := len(_ends(scene)) - 1) > MOST_PHASES:
        paper.say(f"The whole run has {count(phases, 'phase')}. Stop after phase {MOST_PHASES}.")


def _write_rule(paper: Paper, rule: Rule) -> None:
    rows = paragraph(rule.text, TYPE - 0.5, ROOM - RULE_NAME)
    strip = paper.take(height_of(rows), 6)
    draw_rows(strip, 0, [Row(rule.name, TYPE - 0.5, bold=True)])
    draw_rows(strip.part(Box(RULE_NAME, 0, ROOM - RULE_NAME, strip.height)), 0, rows)


def _height(stage: Stage) -> float:
    return stage.height_for(row=44)


def _story(scene: Scene, checkpoint: Checkpoint, fractions: bool) -> list[Row]:
    """The events on the way, by their titles, and then the last one in full."""
    steps, frame = range(checkpoint.first, checkpoint.step), scene.frames[checkpoint.step]
    cut_short = len(steps) > MOST_EVENTS
    told = [*steps[: MOST_EVENTS - 2], steps[-1]] if cut_short else steps
    titles = [plain(scene.frames[k].narration.title, fractions) for k in told]
    if cut_short:
        titles.insert(-1, f"{len(steps) - len(told):,} more steps")
    way = " → ".join(titles)
    return [
        *paragraph(f"{frame.place}: {way}" if way else frame.place, TYPE - 1.5, ROOM, "soft"),
        Row("", 3),
        *narration_rows(frame.narration, TYPE - 1, ROOM, fractions),
    ]


def _draw_market(paper: Paper, market: Market) -> None:
    """Nothing is rounded: the run may turn on a last digit. Long numbers stand below the table."""
    long: dict[str, str] = {}

    def cell(value: Fraction) -> str:
        text = _exactly(value)
        return (
            long.setdefault(text, f"({len(long) + 1})") if len(text) > LONGEST_IN_A_CELL else text
        )

    buyers = zip(market.buyers, market.budgets, market.utilities, strict=True)
    rows = [[name, cell(budget), *map(cell, utilities)] for name, budget, utilities in buyers]
    if any(supply != 1 for supply in market.supplies):
        rows.append(["Supply", "", *map(cell, market.supplies)])
        supply = "The last row gives the supply of each good."
    else:
        supply = "There is one unit of each good."
    paper.heading("The market", height_kept_together(len(rows)) + 3 * TYPE)
    paper.say(f"Each buyer has a budget, and a utility for one unit of each good. {supply}")
    draw_table(paper, ["Buyer", "Budget", *market.goods], rows)
    for text, mark in long.items():
        paper.say(f"{mark} {text}")


def _exactly(value: Fraction) -> str:
    """A decimal if that is exact and plain, otherwise a fraction."""
    text = decimal(value, LONGEST_IN_A_CELL)
    return spell(value) if {"≈", "e"} & set(text) else text


def _marked_prices(recording: Recording, step: int, fractions: bool) -> list[str]:
    state = recording.events[step].state
    texts = _prices(state.prices, fractions)
    return [f"❄ {text}" if j in state.frozen_goods else text for j, text in enumerate(texts)]


def _prices(prices: Sequence[Fraction | None], fractions: bool) -> list[str]:
    texts = alike([price or Fraction(0) for price in prices], fractions)
    return ["none" if price is None else text for price, text in zip(prices, texts, strict=True)]


def _draw_prices(paper: Paper, market: Market, columns: dict[str, list[str]]) -> None:
    paper.heading("The prices", height_kept_together(len(market.goods)))
    draw_table(paper, ["Good", *columns], list(zip(market.goods, *columns.values(), strict=True)))


def _draw_equilibrium(paper: Paper, recording: Recording, fractions: bool) -> None:
    market, result = recording.market, recording.equilibrium
    prices = list(zip(market.goods, _prices(result.prices, fractions), strict=True))
    paper.heading("The equilibrium", height_kept_together(len(prices)))
    draw_table(paper, ["Good", "Price per unit"], prices)
    if spending := recording.events[-1].state.spending:
        units = [result.allocation[i][j] for i, j in spending]
        columns = [
            [market.buyers[i] for i, _ in spending],
            [market.goods[j] for _, j in spending],
            alike(units, fractions),
            alike(list(spending.values()), fractions),
        ]
        rows = list(zip(*columns, strict=True))
        draw_table(paper, ["Buyer", "Good", "Units", "Money"], rows, names=2)
    for notice in result.notices:
        paper.say(notice, "soft")
