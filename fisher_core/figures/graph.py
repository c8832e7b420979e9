"""The graph view: goods, equality edges and buyers, whose rows go on into their utilities."""

from collections.abc import Iterator

from fisher_core.figures.canvas import Canvas
from fisher_core.figures.cards import Amount, draw_cards
from fisher_core.figures.edges import Span
from fisher_core.figures.layout import HEADING, Box, card_height, stack
from fisher_core.figures.moment import Moment, as_typed
from fisher_core.figures.utilities import Utilities
from fisher_core.formats.draft import as_shown
from fisher_core.views.marks import WORDS

GOODS_SHARE, BUYERS_SHARE = 0.27, 0.38  # of the width that the utilities leave


def draw_graph(canvas: Canvas, moment: Moment, rows: tuple[int, int]) -> None:
    """Cards are sized for so many rows of goods and of buyers."""
    drawing, market = moment.drawing, moment.market
    utilities = Utilities(moment, canvas.width * 0.47)
    width, top = canvas.width - utilities.width - 8, utilities.heading_height
    height = canvas.height - top - 5
    left = Box(2, top, width * GOODS_SHARE, height)
    right = Box(width * (1 - BUYERS_SHARE), top, width * BUYERS_SHARE, height)
    goods = stack(len(drawing.goods), left, card_height(rows[0], height))
    buyers = stack(len(drawing.buyers), right, card_height(rows[1], height))
    y, size = min(goods[0].y, buyers[0].y) - HEADING / 2, min(width / 34, 14)
    canvas.text(left.x, y, drawing.prices, size, "soft")
    canvas.text(right.x, y, WORDS["buyers"], size, "soft")
    span = Span(moment, goods, buyers)
    if not moment.blank:
        canvas.text((left.right + right.x) / 2, y, WORDS["edges"], size, "soft", align="centre")
        span.draw(canvas)
    draw_cards(canvas, moment, goods, drawing.goods, market.goods, list(_prices(moment)))
    draw_cards(canvas, moment, buyers, drawing.buyers, market.buyers, list(_money_left(moment)))
    utilities.draw(canvas, width + 8, buyers)
    if moment.blank:  # dots for a student to join
        for port in [*[box.right_port for box in goods], *[box.left_port for box in buyers]]:
            canvas.dot(port, 2.5, "soft")
    else:
        span.label(canvas)


def _prices(moment: Moment) -> Iterator[Amount]:
    cards = moment.drawing.goods
    supplies = [moment.market.supplies[card.members[0]] for card in cards]
    for card, supply in zip(cards, as_typed(supplies, moment.fractions), strict=True):
        note = WORDS["inAll"] if card.title else "" if supply == "1" else f"× {supply}"
        yield Amount("" if moment.blank else moment.money[card.amount], note)


def _money_left(moment: Moment) -> Iterator[Amount]:
    for card in moment.drawing.buyers:
        budget = moment.money[card.capacity]
        if card.capacity == (own := moment.market.budgets[card.members[0]]):
            budget = as_shown(own, budget)
        yield Amount("" if moment.blank else moment.money[card.amount], f"{WORDS['of']} {budget}")
