"""What runs in a browser's worker. `browser/site/worker.js` calls `start`."""

import gc
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from fisher_core.answers.address import FIRST_EXAMPLE, PAGES
from fisher_core.answers.cache import shared
from fisher_core.answers.entry import answer
from fisher_core.answers.messages import Ask, Part
from fisher_core.answers.place import Sheet
from fisher_core.answers.visit import Setup
from fisher_core.formats import read_market
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import Progress
from fisher_core.views.blocks import Chart

MARKET, LESSONS = "market.json", "lessons"
"""Where the teacher's own are, beside the code."""

CHARTS = "charts.json"
"""Those that show no one's market, and would take a browser many seconds."""

Answerer = Callable[[str, Callable[[str], None], Callable[[], bool]], None]


class Unwanted(Exception):
    """The visitor has stopped the work, or gone on to something else."""


def setup_in(folder: Path) -> Setup:
    market, lessons = folder / MARKET, folder / LESSONS
    return Setup(
        market=read_market(market) if market.exists() else None,
        lessons=lessons if lessons.exists() else None,
        pages={title: path for title, path in PAGES.items() if path != "class"},
        without=("export", "chart", "workbooks"),
    )


def start(folder: str) -> Answerer:
    """Returns what answers an ask in JSON, by parts in JSON, for as long as that is wanted."""
    gc.set_threshold(100_000, 5, 5)  # a run is many small objects, hardly any in cycles
    setup = setup_in(Path(folder))
    charts = json.loads(Path(folder, CHARTS).read_bytes())

    def answer_json(ask: str, post: Callable[[str], None], is_wanted: Callable[[], bool]) -> None:
        def send(part: Part) -> None:
            if not is_wanted():
                raise Unwanted
            post(json.dumps(part))

        for name, chart in charts.items():  # each time, since the cache may forget them
            shared.get(name, partial(_given, Chart(*chart)))
        with suppress(Unwanted):
            answer(json.loads(ask), send, setup)

    # An edit that no one sees loads the modules that the first real one would wait for.
    draft = Sheet(title="", cells=cells_of(EXAMPLES[FIRST_EXAMPLE].market))
    answer(Ask(page="", serial=1, address={"example": "two-by-two"}, draft=draft), lambda _: None)
    return answer_json


def _given(chart: Chart, progress: Progress) -> Chart:
    return chart
