"""The network N(p): s, the goods, the buyers and t, with a flow and the maximal min-cut."""

from collections.abc import Sequence

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.cards import draw_outline
from fisher_core.figures.edges import (
    ARROW,
    PENS,
    Span,
    draw_pill,
    money_pen,
    pill_around,
    pill_type,
)
from fisher_core.figures.layout import HEADING, Box, Point, card_height, stack
from fisher_core.figures.moment import LOOKS, Look, Moment, name_on
from fisher_core.figures.text import fit_names, size_to_fit, width_of
from fisher_core.views.illustration import Card
from fisher_core.views.marks import WORDS

S_SIDE = Look("cut", "cut-fill", 0.3)

RADIUS, TALLEST_NODE = 19, 54
FAN, END, NODE = 0.1, 0.235, 0.15
"""Shares of the width: to where the edges from s level out, to the goods, and of a node."""


def draw_network(canvas: Canvas, moment: Moment, rows: tuple[int, int]) -> None:
    drawing, width, height = moment.drawing, canvas.width, canvas.height - HEADING - 6
    left = Box(width * END, HEADING, width * NODE, height)
    right = left._replace(x=width - left.right)
    goods, buyers = (
        stack(len(cards), column, min(card_height(most, height), TALLEST_NODE))
        for cards, column, most in [
            (drawing.goods, left, rows[0]),
            (drawing.buyers, right, rows[1]),
        ]
    )
    y, end = min(goods[0].y, buyers[0].y) - HEADING / 2, (FAN + END) / 2 - 0.02
    for share, heading in [(end, drawing.source), (0.5, WORDS["middle"]), (1 - end, drawing.sink)]:
        canvas.text(width * share, y, heading, 14, "soft", align="centre")
    span = Span(moment, goods, buyers)
    span.draw(canvas)
    s, t = (RADIUS + 2, left.centre[1]), (width - RADIUS - 2, left.centre[1])
    for boxes, cards, names, terminal in [
        (goods, drawing.goods, moment.market.goods, s),
        (buyers, drawing.buyers, moment.market.buyers, t),
    ]:
        for box, card in zip(boxes, cards, strict=True):
            _draw_end(canvas, moment, card, box, terminal)
        _draw_nodes(canvas, moment, boxes, cards, names)
    _draw_terminal(canvas, s, "s", on_s_side=moment.frame.picture.cut_is_known)
    _draw_terminal(canvas, t, "t", on_s_side=False)
    span.label(canvas)


def _draw_end(canvas: Canvas, moment: Moment, card: Card, box: Box, terminal: Point) -> None:
    """The edge between a node and s or t. It runs level beside the node, to carry its numbers."""
    from_s, y = terminal[0] < box.x, box.centre[1]
    port = box.left_port if from_s else box.right_port
    bend = (canvas.width * (FAN if from_s else 1 - FAN), y)
    out = card.state in {"absent", "out"}
    marked = [PENS[mark] for mark in (["out"] if out else card.marks) if mark in PENS]
    pen = marked[-1] if marked else money_pen(card.size, "soft", box.height / 3)
    canvas.curve(terminal, bend, pen)
    canvas.line([bend, (port[0] - ARROW * from_s, y)], pen)
    if from_s:
        canvas.arrowhead(port, ARROW, pen.colour)
    if not out:
        room = f"{WORDS['within']} {moment.money[card.capacity]}"
        text = f"{moment.money[card.flow]} {WORDS['full'] if card.flow == card.capacity else room}"
        size = size_to_fit(text, pill_type(box.height * 1.3), abs(port[0] - bend[0]) - 16, True)
        pill = pill_around(((port[0] + bend[0]) / 2 - 6 * from_s, y), text, size)
        draw_pill(canvas, pill, text, size, pen.colour)


def _draw_nodes(
    canvas: Canvas,
    moment: Moment,
    boxes: Sequence[Box],
    cards: Sequence[Card],
    names: Sequence[str],
) -> None:
    """Colour shows the cut, with a word for greyscale print. Shape and sign show the state."""
    _, _, width, height = boxes[0]
    longest = max(width_of(name, 1, True) for name in names) or 1
    usual = max(min(height * 0.4, 19, (width - 34) / longest), min(height * 0.4, 12))
    fitted = fit_names(names, usual, width - 14 - usual, True)
    for box, card in zip(boxes, cards, strict=True):
        (x, y), on_s_side = box.centre, "s-side" in card.marks
        colour, fill = (S_SIDE.colour, S_SIDE.fill) if on_s_side else ("soft", "paper")
        look = LOOKS[card.state]._replace(colour=colour, fill=fill)
        draw_outline(canvas, box, look, card)
        name = f"{moment.sign(card.state)} {name_on(card, fitted)}".strip()
        size = size_to_fit(name, usual, width - 8, True)
        if on_s_side:
            small = min(height * 0.3, 12)
            canvas.text(x, y + usual * 0.62, "s-side", small, colour, align="centre")
            y -= small * 0.55
        canvas.text(x, y, name, size, "soft" if look.dashes else "ink", bold=True, align="centre")


def _draw_terminal(canvas: Canvas, centre: Point, name: str, on_s_side: bool) -> None:
    colour, fill = (S_SIDE.colour, S_SIDE.fill) if on_s_side else ("ink", "panel")
    canvas.dot(centre, RADIUS, fill, Pen(colour, 1.6))
    canvas.text(*centre, name, 20, colour, bold=True, align="centre")
