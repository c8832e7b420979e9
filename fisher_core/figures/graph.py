"""The graph view: goods, equality edges and buyers, whose rows go on into their utilities."""

from collections.abc import Mapping

from fisher_core.figures.canvas import Canvas
from fisher_core.figures.cards import Card, draw_cards
from fisher_core.figures.edges import Span
from fisher_core.figures.layout import HEADING, Box, card_height, stack
from fisher_core.figures.moment import Moment
from fisher_core.figures.utilities import Utilities
from fisher_core.views.theme import LABELS

GOODS_SHARE, BUYERS_SHARE = 0.29, 0.35  # of the width that the utilities leave


def draw_graph(canvas: Canvas, moment: Moment, rows: int) -> None:
    """Cards are sized for so many rows."""
    utilities = Utilities(moment, canvas.width * 0.47)
    width, top = canvas.width - utilities.width - 8, utilities.heading_height
    height = canvas.height - top - 2
    card = card_height(rows, height)
    left = Box(2, top, width * GOODS_SHARE, height)
    right = Box(width * (1 - BUYERS_SHARE), top, width * BUYERS_SHARE, height)
    goods, buyers = stack(moment.shown.goods, left, card), stack(moment.shown.buyers, right, card)
    y = min(box.y for box in [*goods.values(), *buyers.values()]) - HEADING / 2
    size = min(width / 38, 13)
    canvas.text(left.x, y, LABELS["goods"], size, "soft")
    canvas.text(right.x, y, LABELS["buyers"], size, "soft")
    span = Span(moment, goods, buyers)
    if not moment.blank:
        middle = (left.right + right.x) / 2
        canvas.text(middle, y, "money on best buys", size, "soft", align="centre")
        span.draw(canvas)
    draw_cards(canvas, goods, moment.market.goods, _goods(moment))
    draw_cards(canvas, buyers, moment.market.buyers, _buyers(moment))
    utilities.draw(canvas, width + 8, buyers)
    if moment.blank:
        _draw_ports(canvas, goods, buyers)
    else:
        span.label(canvas)


def _goods(moment: Moment) -> dict[int, Card]:
    supplies = moment.spelled({j: moment.market.supplies[j] for j in moment.shown.goods})
    notes = {j: "" if text == "1" else f"× {text}" for j, text in supplies.items()}
    if moment.blank:
        return {j: Card(moment.look_of_good(j), note=note) for j, note in notes.items()}
    return {
        j: Card(
            look=moment.look_of_good(j),
            value=moment.prices[j],
            note=note,
            filled=moment.share(moment.frame.picture.costs[j]),
            in_focus=j in moment.frame.focus.goods,
        )
        for j, note in notes.items()
    }


def _buyers(moment: Moment) -> dict[int, Card]:
    notes = {i: f"of {moment.money[moment.budgets[i]]}" for i in moment.shown.buyers}
    if moment.blank:
        return {i: Card(moment.look_of_buyer(i), note=note) for i, note in notes.items()}
    return {
        i: Card(
            look=moment.look_of_buyer(i),
            value=moment.money[moment.frame.picture.left[i]],
            note=note,
            filled=moment.share(moment.spent(i)),
            outlined=moment.share(moment.budgets[i]),
            in_focus=i in moment.frame.focus.buyers,
        )
        for i, note in notes.items()
    }


def _draw_ports(canvas: Canvas, goods: Mapping[int, Box], buyers: Mapping[int, Box]) -> None:
    """Dots for a student to join."""
    for box in goods.values():
        canvas.dot(box.right_port, 2.5, "soft")
    for box in buyers.values():
        canvas.dot(box.left_port, 2.5, "soft")
