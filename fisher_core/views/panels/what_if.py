"""What stands above the charts of a sweep."""

from fisher_core.market import listing
from fisher_core.teaching.economics.what_if import Point, Sweep, method, verdict
from fisher_core.teaching.words import Names, number, told_apart
from fisher_core.views.panels.markup import paragraph

MOST_PRICES = 4


def sweep_note(sweep: Sweep, fractions: bool = False) -> str:
    return paragraph(
        verdict(sweep), fractions, "verdict good" if sweep.best_lie else "verdict neutral"
    )


def point_note(sweep: Sweep, point: Point | None, fractions: bool = False) -> str:
    """What the point that was tapped says, or how to get one."""
    if point is None:
        return paragraph(f"{method(sweep)} Click or tap a chart to read a value.")
    names, (buyer, _), value = Names(sweep.market), sweep.quantity, number(point.value)
    if point.payoff and buyer is not None:
        least, most = point.payoff
        worth = number(least) if least == most else f"from {number(least)} to {number(most)}"
        lead = f"By reporting {value}, {names.buyer[buyer]} gets a basket truly worth {worth}."
    else:
        lead = f"{sweep.quantity.name_in(sweep.market)}: {value}."
    moved = [
        f"{names.good[j]} {'has no price' if price is None else f'costs {number(price)}'}"
        for j, price in enumerate(point.prices)
        if price != sweep.present.prices[j]
    ]
    prices = f"{listing(moved, MOST_PRICES)}." if moved else "The prices are as they are now."
    if len(moved) > MOST_PRICES:
        prices = f"{len(moved)} prices change."
    return paragraph(told_apart(f"{lead} {prices}")[0], fractions, "reading")


def adopting(sweep: Sweep, point: Point) -> str:
    """The label of the button that makes this value the market's."""
    what = "true utility" if point.payoff else sweep.quantity.kind
    return f"Make {number(point.value)} the {what}"
