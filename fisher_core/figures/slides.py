"""One step on a 16:9 slide, and the exports that are made of slides."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.chart import Chart
from fisher_core.figures.files import as_image, as_pdf, as_png, as_svg
from fisher_core.figures.gif import as_gif
from fisher_core.figures.layout import Box
from fisher_core.figures.matrix import draw_market
from fisher_core.figures.panel import code_at, draw_panel
from fisher_core.figures.stage import Stage, Style
from fisher_core.figures.text import shorten, width_of
from fisher_core.market import size_of
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import plain
from fisher_core.views.scene import Frame, Scene, title_of
from fisher_core.views.spotlight import LARGEST_WHOLE, is_large

WIDTH, HEIGHT, MARGIN, BARE_MARGIN = 1280, 720, 24, 8
STEP_MILLISECONDS, LAST_MILLISECONDS = 2500, 5000


class Plan(NamedTuple):
    stage: Box
    panel: Box
    chart: Box


ROOMY = Plan(
    stage=Box(MARGIN, 58, 884, 470),
    panel=Box(932, 58, 324, 640),
    chart=Box(MARGIN, 534, 884, 178),
)
CROWDED = Plan(
    stage=Box(MARGIN, 56, 904, 656),
    panel=Box(948, 58, 308, 522),
    chart=Box(936, 592, 328, 118),
)
MOST_ROOMY_ROWS = 7


class Deck:
    """The slides of one run. Without the words, a slide is its picture alone."""

    def __init__(self, recording: Recording, scene: Scene, style: Style) -> None:
        self.scene, self.style, self._stage = scene, style, Stage(scene, style)
        crowded = self._stage.is_large or self._stage.rows > MOST_ROOMY_ROWS
        self._plan = plan = CROWDED if crowded else ROOMY
        if style.words:
            self._chart = Chart(recording, scene, plan.chart, style.fractions)
        height = min(self._stage.height_for(row=84), plan.stage.height)
        self._bare = plan.stage._replace(x=BARE_MARGIN, y=BARE_MARGIN, height=height)

    def slide(self, step: int, inside: Frame | None = None, heading: str = "") -> Canvas:
        """The step, or a frame inside it. A heading takes the place of the market's title."""
        frame, plan = inside or self.scene.frames[step], self._plan
        page = self._page(f"step {step} of {len(self.scene.frames) - 1}", heading)
        self._stage.draw(page.part(plan.stage if self.style.words else self._bare), frame)
        if self.style.words:
            code = code_at(self.scene, step)
            draw_panel(page.part(plan.panel), frame, code, self.style.fractions)
            self._chart.draw(page.part(plan.chart), step)
        return page

    def market_slide(self) -> Canvas:
        page, market = self._page("The market"), self.scene.market
        body = Box(MARGIN, 60, WIDTH - 2 * MARGIN, HEIGHT - 72) if self.style.words else self._bare
        caption = "Each buyer has a budget, and a utility for one unit of each good."
        if is_large(market):
            caption += f" This is a corner of the table ({size_of(market)})."
        page.text(body.centre[0], body.y + 14, caption, body.width / 70, "soft", align="centre")
        table = page.part(body._replace(y=body.y + 36, height=body.height - 40))
        draw_market(table, market, LARGEST_WHOLE, self.style.fractions)
        return page

    def _page(self, place: str, heading: str = "") -> Canvas:
        if not self.style.words:
            return Canvas(self._bare.right + BARE_MARGIN, self._bare.bottom + BARE_MARGIN)
        title = title_of(self.scene)
        if heading:
            title, place = heading, f"{shorten(title, 16, WIDTH / 4)} · {place}"
        page, room = Canvas(WIDTH, HEIGHT), WIDTH - 3 * MARGIN - width_of(place, 16)
        page.text(MARGIN, 28, shorten(title, 19, room, True), 19, bold=True)
        page.text(WIDTH - MARGIN, 28, place, 16, "soft", align="right")
        page.line([(MARGIN, 48), (WIDTH - MARGIN, 48)], Pen("rule"))
        return page


def slides(deck: Deck, steps: Sequence[int], progress: Progress) -> bytes:
    """The market's table, which is no step, and then the steps."""
    pages = chain([deck.market_slide()], _pages(deck, steps, progress, "slide"))
    return as_pdf(pages, title_of(deck.scene))


def animation(deck: Deck, steps: Sequence[int], progress: Progress) -> bytes:
    durations = [STEP_MILLISECONDS] * (len(steps) - 1) + [LAST_MILLISECONDS]
    images = map(as_image, _pages(deck, steps, progress, "frame"))
    return as_gif(zip(images, durations, strict=True))


def still(deck: Deck, kind: str, step: int, inside: Frame | None = None) -> bytes:
    """A step, or a frame inside it, as "png", "svg" or "figure", which is a PDF."""
    frame = inside or deck.scene.frames[step]
    page = deck.slide(step, frame)
    if kind == "png":
        return as_png(page)
    words, fractions = frame.narration, deck.style.fractions
    title = f"{title_of(deck.scene)}: {plain(words.title, fractions)}"
    if kind == "svg":
        return as_svg(page, title, description=plain(words.text, fractions))
    return as_pdf([page], title)


def _pages(deck: Deck, steps: Sequence[int], progress: Progress, noun: str) -> Iterator[Canvas]:
    for k, step in enumerate(steps):
        progress(k / len(steps), f"Drawing {noun} {k + 1:,} of {len(steps):,}")
        yield deck.slide(step)
