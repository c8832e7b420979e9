"""The graph at a pause, without the money and bars that would do the student's work."""

from fisher_core.algorithms.state import State
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.files import as_png
from fisher_core.figures.layout import Box
from fisher_core.market import Market

WIDTH, CARD, ROW, TYPE = 300, 84, 24, 12


def picture_png(market: Market, state: State) -> bytes:
    canvas = Canvas(WIDTH, ROW * len(market.buyers))
    draw_graph(canvas, market, state, with_edges=True)
    return as_png(canvas)


def draw_graph(canvas: Canvas, market: Market, state: State, with_edges: bool) -> None:
    """Goods on the left and buyers on the right. Without edges, it is for a student to draw on."""
    right = canvas.width - CARD - 1

    def middle(k: int, count: int) -> float:
        return (k + 0.5) * canvas.height / count

    for i, j in state.edges if with_edges else ():
        ends = (CARD, middle(j, len(market.goods))), (right, middle(i, len(market.buyers)))
        canvas.curve(*ends, Pen("soft", 1.5))
    sides = (1, market.goods, state.frozen_goods), (right, market.buyers, state.frozen_buyers)
    for x, names, frozen in sides:
        for k, name in enumerate(names):
            y, tone = middle(k, len(names)), "freeze" if k in frozen else "rise"
            box = Box(x, y - 9, CARD, 18)
            canvas.box(box, f"{tone}-fill", Pen(tone), radius=0 if k in frozen else 9)
            canvas.text(x + CARD / 2, y, f"❄ {name}" if k in frozen else name, TYPE, align="centre")
