"""One step on a 16:9 slide, and the exports that are made of slides."""

from collections.abc import Iterator, Sequence

from fisher_core.market import size_of
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress
from fisher_core.teaching.words import plain
from fisher_core.views.figures.canvas import Canvas, Pen
from fisher_core.views.figures.chart import Chart
from fisher_core.views.figures.files import as_image, as_pdf, as_png, as_svg
from fisher_core.views.figures.gif import as_gif
from fisher_core.views.figures.graph import Graph, draw_legend
from fisher_core.views.figures.layout import Box
from fisher_core.views.figures.panel import draw_panel
from fisher_core.views.figures.text import shorten, width_of
from fisher_core.views.scene import Scene
from fisher_core.views.theme import LABELS

WIDTH, HEIGHT, MARGIN = 1280, 720, 28
GRAPH, LEGEND = Box(MARGIN, 58, 820, 486), Box(MARGIN, 548, 820, 24)
PANEL, CHART = Box(872, 58, 380, 512), Box(MARGIN, 580, WIDTH - 2 * MARGIN, 128)

STEP_MILLISECONDS, LAST_MILLISECONDS = 2500, 5000


def slides(scene: Scene, steps: Sequence[int], progress: Progress) -> bytes:
    return as_pdf(_pages(scene, steps, progress, "slide"), title_of(scene))


def animation(scene: Scene, steps: Sequence[int], progress: Progress) -> bytes:
    durations = [STEP_MILLISECONDS] * (len(steps) - 1) + [LAST_MILLISECONDS]
    images = map(as_image, _pages(scene, steps, progress, "frame"))
    return as_gif(zip(images, durations, strict=True))


def still(scene: Scene, step: int, kind: str) -> bytes:
    """One slide as "svg" or "png"."""
    page, narration = Deck(scene).slide(step), scene.frames[step].narration
    if kind == "png":
        return as_png(page)
    return as_svg(page, f"{title_of(scene)}: {plain(narration.title)}", plain(narration.text))


def title_of(scene: Scene) -> str:
    return f"{scene.market.title or size_of(scene.market)} · {ALGORITHM_NAMES[scene.algorithm]}"


class Deck:
    """The slides of one scene."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._graph = Graph(scene, GRAPH.width, GRAPH.height)
        self._chart = Chart(scene, CHART.width, CHART.height)

    def slide(self, step: int) -> Canvas:
        page, frame = Canvas(WIDTH, HEIGHT), self._scene.frames[step]
        self._draw_header(page, step)
        draw_panel(page.part(PANEL), frame, self._scene.algorithm)
        self._graph.draw(page.part(GRAPH), frame)
        draw_legend(page.part(LEGEND), 13)
        self._chart.draw(page.part(CHART), step)
        return page

    def _draw_header(self, page: Canvas, step: int) -> None:
        count = f"{LABELS['step']} {step} {LABELS['of']} {len(self._scene.frames) - 1}"
        room = WIDTH - 3 * MARGIN - width_of(count, 16)
        page.text(MARGIN, 28, shorten(title_of(self._scene), 19, room, True), 19, bold=True)
        page.text(WIDTH - MARGIN, 28, count, 16, "soft", align="right")
        page.line([(MARGIN, 48), (WIDTH - MARGIN, 48)], Pen("rule"))


def _pages(scene: Scene, steps: Sequence[int], progress: Progress, noun: str) -> Iterator[Canvas]:
    deck = Deck(scene)
    for k, step in enumerate(steps):
        progress(k / len(steps), f"Drawing {noun} {k + 1:,} of {len(steps):,}")
        yield deck.slide(step)
