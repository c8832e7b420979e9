"""The network N(p): s, the goods, the buyers and t, with a flow and the maximal min-cut."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fisher_core.exact import Rational
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.cards import draw_outline
from fisher_core.figures.edges import (
    ADDED,
    ARROW,
    OUT_OF_PLAY,
    Span,
    draw_pill,
    money_pen,
    pill_around,
    pill_type,
)
from fisher_core.figures.layout import HEADING, Box, Point, card_height, stack
from fisher_core.figures.moment import Look, Moment, sold_in
from fisher_core.figures.text import fit_names, size_to_fit, width_of

CROSSING = Pen("cut", 4.5)
S_SIDE = Look("cut", "cut-fill", 0, "s-side")

RADIUS, TALLEST_NODE = 19, 54
FAN, END, NODE = 0.1, 0.235, 0.15
"""Shares of the width: to where the edges from s level out, to the goods, and of a node."""


class _Node(NamedTuple):
    """A good with its edge from s, or a buyer with its edge to t."""

    look: Look
    flow: Rational
    capacity: Rational
    on_s_side: bool
    crosses: bool
    on_path: bool
    in_focus: bool


def draw_network(canvas: Canvas, moment: Moment, rows: int) -> None:
    width, height = canvas.width, canvas.height - HEADING - 4
    card = min(card_height(rows, height), TALLEST_NODE)
    left = Box(width * END, HEADING, width * NODE, height)
    right = left._replace(x=width - left.right)
    goods, buyers = stack(moment.shown.goods, left, card), stack(moment.shown.buyers, right, card)
    y = min(box.y for box in [*goods.values(), *buyers.values()]) - HEADING / 2
    for share, heading in _headings(moment):
        canvas.text(width * share, y, heading, 13, "soft", align="centre")
    span, good_nodes, buyer_nodes = Span(moment, goods, buyers), _goods(moment), _buyers(moment)
    span.draw(canvas)
    s, t = (RADIUS + 2, left.centre[1]), (width - RADIUS - 2, left.centre[1])
    for j, box in goods.items():
        _draw_end(canvas, moment, good_nodes[j], box, terminal=s)
    for i, box in buyers.items():
        _draw_end(canvas, moment, buyer_nodes[i], box, terminal=t)
    _draw_nodes(canvas, goods, moment.market.goods, good_nodes)
    _draw_nodes(canvas, buyers, moment.market.buyers, buyer_nodes)
    _draw_terminal(canvas, s, "s", on_s_side=moment.frame.picture.cut_is_known)
    _draw_terminal(canvas, t, "t", on_s_side=False)
    span.label(canvas)


def _headings(moment: Moment) -> Iterator[tuple[float, str]]:
    unit = all(moment.market.supplies[j] == 1 for j in moment.taking_part.goods)
    end, node = (FAN + END) / 2 - 0.02, END + NODE / 2
    yield end, "capacity = price" if unit else "capacity = price × supply"
    yield node, "GOODS"
    yield 0.5, "capacity ∞"
    yield 1 - node, "BUYERS"
    lowered = any(moment.budgets[i] != moment.market.budgets[i] for i in moment.shown.buyers)
    yield 1 - end, "capacity = lowered budget" if lowered else "capacity = budget"


def _goods(moment: Moment) -> dict[int, _Node]:
    """The cut crosses the edge from s to each good that is not on the s-side."""
    picture, sold = moment.frame.picture, sold_in(moment.frame.picture)
    first, _ = moment.frame.focus.ends or (None, None)
    return {
        j: _Node(
            look=moment.look_of_good(j),
            flow=sold[j],
            capacity=picture.costs[j],
            on_s_side=j in picture.cut_goods,
            crosses=picture.cut_is_known and j not in picture.cut_goods,
            on_path=j == first,
            in_focus=j in moment.frame.focus.goods,
        )
        for j in moment.shown.goods
    }


def _buyers(moment: Moment) -> dict[int, _Node]:
    """It crosses the edge to t from each buyer who is."""
    picture = moment.frame.picture
    _, last = moment.frame.focus.ends or (None, None)
    return {
        i: _Node(
            look=moment.look_of_buyer(i),
            flow=moment.spent(i),
            capacity=moment.budgets[i],
            on_s_side=i in picture.cut_buyers,
            crosses=i in picture.cut_buyers,
            on_path=i == last,
            in_focus=i in moment.frame.focus.buyers,
        )
        for i in moment.shown.buyers
    }


def _draw_end(canvas: Canvas, moment: Moment, node: _Node, box: Box, terminal: Point) -> None:
    """The edge between a node and s or t. It runs level beside the node, to carry its numbers."""
    from_s, y = terminal[0] < box.x, box.centre[1]
    port = box.left_port if from_s else box.right_port
    bend = (canvas.width * (FAN if from_s else 1 - FAN), y)
    if node.look.dashes:
        pen = OUT_OF_PLAY
    elif node.on_path or node.crosses:
        pen = ADDED if node.on_path else CROSSING
    else:
        pen = money_pen(moment, node.flow, "soft", box.height / 3)
    canvas.curve(terminal, bend, pen)
    canvas.line([bend, (port[0] - ARROW * from_s, y)], pen)
    if from_s:
        canvas.arrowhead(port, ARROW, pen.colour)
    if not node.look.dashes:
        text = f"{moment.money[node.flow]} of {moment.money[node.capacity]}"
        size = size_to_fit(text, pill_type(box.height * 1.3), abs(port[0] - bend[0]) - 16, True)
        pill = pill_around(((port[0] + bend[0]) / 2 - 6 * from_s, y), text, size)
        draw_pill(canvas, pill, text, size, pen.colour)


def _draw_nodes(
    canvas: Canvas, boxes: Mapping[int, Box], names: Sequence[str], nodes: Mapping[int, _Node]
) -> None:
    """A node on the s-side keeps the shape and sign of its state."""
    _, _, width, height = next(iter(boxes.values()))
    longest = max(width_of(name, 1, True) for name in names) or 1
    size = max(min(height * 0.4, 19, (width - 34) / longest), min(height * 0.4, 12))
    fitted = fit_names(names, size, width - 14 - size, True)
    for k, box in boxes.items():
        node, (x, y) = nodes[k], box.centre
        look = node.look._replace(colour="cut", fill="cut-fill") if node.on_s_side else node.look
        draw_outline(canvas, box, look, node.in_focus)
        tag = S_SIDE.tag if node.on_s_side else look.tag if look.dashes else ""
        if tag:
            small = min(height * 0.3, 12)
            canvas.text(x, y + size * 0.62, tag, small, look.colour, align="centre")
            y -= small * 0.55
        name, colour = f"{look.sign} {fitted[k]}".strip(), "soft" if look.dashes else "ink"
        canvas.text(x, y, name, size, colour, bold=True, align="centre")


def _draw_terminal(canvas: Canvas, centre: Point, name: str, on_s_side: bool) -> None:
    colour, fill = (S_SIDE.colour, S_SIDE.fill) if on_s_side else ("ink", "panel")
    canvas.dot(centre, RADIUS, fill, Pen(colour, 1.6))
    canvas.text(*centre, name, 20, colour, bold=True, align="centre")
