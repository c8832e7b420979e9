"""The picture of a frame in one of the three views, with its legend."""

from dataclasses import replace
from typing import NamedTuple

from fisher_core.figures import overview
from fisher_core.figures.canvas import Canvas
from fisher_core.figures.graph import draw_graph
from fisher_core.figures.layout import Box
from fisher_core.figures.legend import draw_legend
from fisher_core.figures.matrix import draw_bang_per_buck
from fisher_core.figures.moment import Moment
from fisher_core.figures.network import draw_network
from fisher_core.market import participants
from fisher_core.views.scene import Frame, Scene
from fisher_core.views.spotlight import SPOT_BUYERS, SPOT_GOODS, Spotlight, is_large, spotlight

LEGEND = 28


class Style(NamedTuple):
    view: str = "graph"  # or "network" or "table"
    fractions: bool = False
    words: bool = True


class Stage:
    """Draws any frame of one run. Up to 12 × 12, every card keeps its place from step to step."""

    def __init__(self, scene: Scene, style: Style) -> None:
        market = scene.market
        self._scene, self._style, self._taking_part = scene, style, participants(market)
        self.is_large = is_large(market)
        goods, buyers = len(market.goods), len(market.buyers)
        if self.is_large:
            goods, buyers = min(goods, SPOT_GOODS), min(buyers, SPOT_BUYERS)
        self._goods, self._buyers, self.rows = goods, buyers, max(goods, buyers)

    def height_for(self, row: float) -> float:
        """The height that gives each row so much."""
        return 48 + self.rows * row + LEGEND + overview.HEIGHT * self.is_large

    def draw(self, canvas: Canvas, frame: Frame) -> None:
        moment, view = self._moment(frame), self._style.view
        top, foot = overview.HEIGHT * self.is_large, canvas.height - LEGEND
        if self.is_large:
            overview.draw_overview(canvas, moment)
        picture = canvas.part(Box(0, top, canvas.width, foot - top))
        if view == "network":
            draw_network(picture, moment, self.rows)
        elif view == "table":
            draw_bang_per_buck(picture, moment)
        else:
            draw_graph(picture, moment, self.rows)
        draw_legend(canvas.part(Box(0, foot + 4, canvas.width, LEGEND - 4)), moment, view)

    def draw_blank(self, canvas: Canvas) -> None:
        """The graph of a small market, for a student to fill in."""
        moment = replace(self._moment(self._scene.frames[0]), blank=True)
        draw_graph(canvas, moment, self.rows)

    def _moment(self, frame: Frame) -> Moment:
        if self.is_large:
            shown = spotlight(frame, self._goods, self._buyers)
        else:
            shown = Spotlight(tuple(range(self._goods)), tuple(range(self._buyers)))
        return Moment(
            market=self._scene.market,
            taking_part=self._taking_part,
            frame=frame,
            shown=shown,
            money_scale=self._scene.money_scale,
            fractions=self._style.fractions,
        )
