"""All the prices of a large market, above the part that a step is about."""

from fisher_core.exact import ONE
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import ACTIVE, FROZEN, Moment
from fisher_core.figures.text import fit_names, size_to_fit
from fisher_core.market import count
from fisher_core.teaching.words import alike

HEIGHT = 142
SCALE, TOP, BARS, WIDEST_BAR = 46, 22, 52, 44
NAME, LONGEST_NAME, SLANT, ROOM_FOR_NAMES = 9.5, 62, 40, 13


def draw_overview(canvas: Canvas, moment: Moment) -> None:
    """A bar for each good, full at the highest price. Frozen ones are hollow and square."""
    goods, floor = moment.market.goods, TOP + BARS
    dearest = max(map(moment.price, range(len(goods)))) or ONE
    pitch = min((canvas.width - SCALE) / len(goods), WIDEST_BAR)
    canvas.text(2, 7, _census(moment), 13, "soft")
    for text, y in [(alike([dearest], moment.fractions)[0], TOP + 4), ("0", floor - 4)]:
        canvas.text(SCALE - 6, y, text, size_to_fit(text, 11, SCALE - 8), "soft", align="right")
    names = fit_names(goods, NAME, LONGEST_NAME, True)
    named_up_to = -float(ROOM_FOR_NAMES)
    for j, name in enumerate(names):
        x, look, shown = SCALE + j * pitch, moment.look_of_good(j), j in moment.shown.goods
        if shown:
            canvas.box(Box(x, TOP - 3, pitch, BARS + 3), "band")
        height = BARS * float(moment.price(j) / dearest)
        bar = Box(x + pitch * 0.16, floor - height, pitch * 0.68, height)
        if look is FROZEN:
            canvas.box(bar, look.fill, Pen(look.colour, 0.9))
        else:
            canvas.box(bar, look.colour, radius=2)
        if (shown or pitch >= ROOM_FOR_NAMES) and x - named_up_to >= ROOM_FOR_NAMES:
            named_up_to, colour = x, "ink" if shown else "soft"
            canvas.text(
                x + pitch / 2, floor + 6, name, NAME, colour, bold=shown, align="right", angle=SLANT
            )
    canvas.line([(SCALE, floor), (SCALE + pitch * len(goods), floor)], Pen("soft", 0.8))
    canvas.line([(0, HEIGHT - 21), (canvas.width, HEIGHT - 21)], Pen("rule"))
    caption = _caption(moment)
    canvas.text(2, HEIGHT - 9, caption, size_to_fit(caption, 13, canvas.width - 4), "soft")


def _census(moment: Moment) -> str:
    looks = [moment.look_of_good(j) for j in range(len(moment.market.goods))]
    heading, active, frozen = "ALL PRICES", looks.count(ACTIVE), looks.count(FROZEN)
    if not active + frozen:
        return heading
    return f"{heading} · {active} active (solid), {frozen} frozen (hollow)"


def _caption(moment: Moment) -> str:
    market, shown = moment.market, moment.shown
    caption = (
        f"THIS STEP · {len(shown.goods)} of {count(len(market.goods), 'good')} "
        f"and {len(shown.buyers)} of {count(len(market.buyers), 'buyer')}"
    )
    more = [(shown.more_goods, "more good"), (shown.more_buyers, "more buyer")]
    others = " and ".join(count(number, noun) for number, noun in more if number)
    return f"{caption}; it also concerns {others}" if others else caption
