"""All the prices of a market with many goods, above its picture."""

from fisher_core.exact import ONE
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import LOOKS, Moment
from fisher_core.figures.text import fit_names
from fisher_core.teaching.words import alike
from fisher_core.views.marks import WORDS

HEIGHT = 118
SCALE, TOP, BARS, WIDEST_BAR = 46, 22, 52, 44
NAME, LONGEST_NAME, SLANT, ROOM_FOR_NAMES = 9.5, 62, 40, 13


def draw_overview(canvas: Canvas, moment: Moment) -> None:
    """A bar for each good, full at the highest price. Frozen ones are hollow and square."""
    goods, floor = moment.market.goods, TOP + BARS
    dearest = max(map(moment.price, range(len(goods)))) or ONE
    pitch = min((canvas.width - SCALE) / len(goods), WIDEST_BAR)
    highest = alike([dearest], moment.fractions)[0]
    canvas.text(2, 7, WORDS["overview"].format(goods=len(goods), highest=highest), 14, "soft")
    names = fit_names(goods, NAME, LONGEST_NAME, True)
    named_up_to = -float(ROOM_FOR_NAMES)
    for j, name in enumerate(names):
        x, state, shown = SCALE + j * pitch, moment.drawing.good_states[j], j in moment.goods
        look = LOOKS[state]
        if shown:
            canvas.box(Box(x, TOP - 3, pitch, BARS + 3), "band")
        height = BARS * float(moment.price(j) / dearest)
        bar = Box(x + pitch * 0.16, floor - height, pitch * 0.68, height)
        if state == "frozen":
            canvas.box(bar, look.fill, Pen(look.colour, 0.9))
        else:
            canvas.box(bar, look.colour, radius=2)
        if (shown or pitch >= ROOM_FOR_NAMES) and x - named_up_to >= ROOM_FOR_NAMES:
            named_up_to, colour = x, "ink" if shown else "soft"
            canvas.text(
                x + pitch / 2, floor + 6, name, NAME, colour, bold=shown, align="right", angle=SLANT
            )
    canvas.line([(SCALE, floor), (SCALE + pitch * len(goods), floor)], Pen("soft", 0.8))
