"""The picture of a frame in one of the views, with its legend."""

from collections.abc import Callable
from typing import NamedTuple

from fisher_core.figures import overview
from fisher_core.figures.canvas import Canvas
from fisher_core.figures.graph import draw_graph
from fisher_core.figures.layout import Box
from fisher_core.figures.legend import draw_legend
from fisher_core.figures.matrix import draw_bang_per_buck
from fisher_core.figures.moment import Moment
from fisher_core.figures.network import draw_network
from fisher_core.views.illustration import Illustrator, legend_of
from fisher_core.views.marks import TIE
from fisher_core.views.scene import Frame, Scene
from fisher_core.views.spotlight import has_many_goods, is_large, most_cards

LEGEND = 28

PAINTERS: dict[str, Callable[[Canvas, Moment, tuple[int, int]], None]] = {
    "graph": draw_graph,
    "network": draw_network,
    "table": lambda canvas, moment, rows: draw_bang_per_buck(canvas, moment),
}
"""A view that only the player has is exported as the graph."""


class Style(NamedTuple):
    view: str = "graph"
    fractions: bool = False
    words: bool = True


class Stage:
    """Draws any frame of one run. Up to 12 × 12, every card keeps its place from step to step."""

    def __init__(self, scene: Scene, style: Style) -> None:
        self._scene, self._fractions = scene, style.fractions
        self._view = style.view if style.view in PAINTERS else "graph"
        self._illustrator = Illustrator(scene)
        self._overview = overview.HEIGHT * has_many_goods(scene.market)
        self.is_large, self._rows = is_large(scene.market), most_cards(scene.market)
        self.rows = max(self._rows)

    def height_for(self, row: float) -> float:
        """The height that gives each row so much."""
        return 48 + self.rows * row + LEGEND + self._overview

    def draw(self, canvas: Canvas, frame: Frame) -> None:
        moment, foot = self._moment(frame), canvas.height - LEGEND
        if self._overview:
            overview.draw_overview(canvas, moment)
        picture = canvas.part(Box(0, self._overview, canvas.width, foot - self._overview))
        PAINTERS[self._view](picture, moment, self._rows_of(moment))
        marks = legend_of(frame, moment.drawing, self._view)
        if self._view == "table" and "tie" in marks and not _has_a_tie(moment):
            marks.remove("tie")  # a slide's table has only some of a large market's rows
        draw_legend(canvas.part(Box(0, foot + 4, canvas.width, LEGEND - 4)), marks, self._view)

    def draw_blank(self, canvas: Canvas) -> None:
        """The graph of a small market, for a student to fill in."""
        moment = self._moment(self._scene.frames[0], blank=True)
        draw_graph(canvas, moment, self._rows_of(moment))

    def _moment(self, frame: Frame, blank: bool = False) -> Moment:
        drawing = self._illustrator.draw(frame)
        return Moment(self._scene.market, frame, drawing, self._fractions, blank)

    def _rows_of(self, moment: Moment) -> tuple[int, int]:
        """A small market's cards are all of one height."""
        if not self.is_large:
            return self.rows, self.rows
        goods, buyers = self._rows
        return max(goods, len(moment.drawing.goods)), max(buyers, len(moment.drawing.buyers))


def _has_a_tie(moment: Moment) -> bool:
    rows = (moment.buys(card.members[0]) for card in moment.drawing.buyers)
    return any(buy.star == TIE for row in rows for buy in row.values())
