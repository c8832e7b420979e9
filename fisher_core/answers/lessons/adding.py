"""Add to lecture, in Share: what is on the screen, as one more scene of the teacher's lecture."""

import re
import shlex
from collections.abc import Iterator

from fisher_core.answers import runs
from fisher_core.answers.charts import OF_A_SWEEP, OF_NO_MARKET, charts_at
from fisher_core.answers.lessons.sources import KEPT_AS, MINE, my_lecture
from fisher_core.answers.lessons.stops import nearest_stop
from fisher_core.answers.messages import Order
from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.market import count
from fisher_core.teaching.economics.quantity import quantity_named
from fisher_core.teaching.lessons.limits import MOST_CHARACTERS
from fisher_core.teaching.lessons.moments import name_of
from fisher_core.teaching.lessons.outline import Item, use_lines
from fisher_core.teaching.narration.narrator import Narrator
from fisher_core.teaching.words import plain
from fisher_core.views.blocks import Block, button, notice, side_by_side, text

ADD = "Add to lecture"

HEADINGS = {
    "prices": "Prices, step by step",
    "surplus": "The surplus, step by step",
    "norm": "The sum of squared surpluses",
    "duality": "Primal and dual",
    "false-report": "What a false report would bring",
    "what-if-prices": "Prices, as one number varies",
    "what-if-utilities": "Utilities, as one number varies",
    "staircase": "Phases on the staircase",
    "carousel": "Steps on the carousel",
    "cost": "Three algorithms, one market",
    "error": "Why not just adjust the prices?",
}
"""A chart's line of text, until the teacher writes one."""


def offers(visit: Visit) -> list[Block]:
    """A button for each thing on the screen. The first adds what is most in view."""
    page, mine = visit.ask.get("page", ""), my_lecture(visit.kept)
    try:
        scenes = [*_charts(visit, page), *(_steps(visit) if not page else ())]
    except MarketError:
        return []  # a run that is refused is not on the screen either
    buttons, blocks = [], []
    for label, item in scenes:
        longer = mine.plus([item]).text
        if len(longer) > MOST_CHARACTERS:
            return [
                notice(f"This would make your lecture over {MOST_CHARACTERS:,} characters long.")
            ]
        if mine.items and mine.items[-1].body == item.body:
            blocks.append(notice(f"✓ Added to “{mine.title}” as scene {len(mine.items)}.", "good"))
            buttons.append(button(label))  # in its place, and idle: a double click adds one scene
        else:
            buttons.append(button(label, Order(keep=KEPT_AS[MINE], value=longer, lasting=True)))
    if scenes and mine.items:
        label = f"Arrange the lecture ({count(len(mine.items), 'scene')})"
        buttons.append(button(label, visit.order(page="Lessons", lesson=MINE)))
    elif scenes:
        blocks.append(text("A lecture is kept in this browser, on the Lessons page.", "aside"))
    return [side_by_side(*buttons), *blocks] if scenes else []


def _steps(visit: Visit) -> Iterator[tuple[str, Item]]:
    recording = visit.work(
        ("recording", visit.run), lambda progress: runs.recorded(visit, progress)
    )
    if recording is None:
        return
    stop = nearest_stop(recording, visit.step, visit.inner, visit.path)
    view = "" if visit.view == "graph" or stop.inner is not None else f" {visit.view}"
    here = f"{use_lines(visit.market, visit.algorithm)}\n@show {name_of(recording, stop)}"
    title = plain(Narrator(recording).tell(stop.step).title, visit.fractions)
    title = re.sub(r"\{(?=\{)", "{ ", title)  # or a name could be taken for a fact
    line = title if stop.inner is None else f"How was this found? {title}"
    yield f"{ADD}: this step" if charts_at(visit, "") else ADD, Item(line, here + view)
    if stop.inner is not None:
        rest = "max-flows" if stop.path is None else "parts"
        yield f"Add this and the rest of its {rest}", Item(line, f"{here}..last")
    elif stop.step < len(recording.events) - 1:
        onward = Item(f"From step {stop.step} to the equilibrium", f"{here}..finished{view}")
        yield "Add the run from here on", onward


def _charts(visit: Visit, page: str) -> Iterator[tuple[str, Item]]:
    for name in charts_at(visit, page):
        words = [name, *(_varied(visit) if name in OF_A_SWEEP else ())]
        command = f"@chart {shlex.join(words)}{' log' if visit.get('log') else ''}"
        use = "" if name in OF_NO_MARKET else f"{use_lines(visit.market, visit.algorithm)}\n"
        yield f"{ADD}: {name.replace('-', ' ')} chart", Item(HEADINGS.get(name, ""), use + command)


def _varied(visit: Visit) -> list[str]:
    market = visit.market
    if (quantity := quantity_named(visit.get("vary"), market)) is None:
        return []
    named = zip((market.buyers, market.goods), quantity, strict=True)
    return [quantity.kind, *[names[k] for names, k in named if k is not None]]
