"""The What if tab: one budget, supply or utility, over a range of values."""

from collections.abc import Sequence
from functools import partial

from fisher_core.answers.messages import Order
from fisher_core.answers.visit import Visit
from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import spell
from fisher_core.market import Market
from fisher_core.teaching.economics.quantity import Quantity, quantity_named
from fisher_core.teaching.economics.what_if import (
    Point,
    Sweep,
    most_tempting,
    sweep,
)
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.words import number, plain
from fisher_core.views.blocks import Block, Chart, button, chart, choice, html, row, side_by_side
from fisher_core.views.charts import SWEEP_TITLES, places_of, what_if_charts
from fisher_core.views.panels.markup import heading
from fisher_core.views.panels.what_if import adopting, point_note, sweep_note


def what_if(visit: Visit, result: Equilibrium) -> list[Block]:
    """The controls are shown at once, since the rest may take a while."""
    quantity = quantity_for(visit.market, result, visit.get("vary"))
    visit.show_blocks("vary", _controls(visit, result, quantity))
    key, fractions = ("what-if", visit.key, quantity), visit.fractions
    found = visit.work(key, partial(sweep, visit.market, quantity))
    charts = found and visit.work((*key, fractions), lambda _: charts_of_sweep(found, fractions))
    if not found or not charts:
        return []
    values = [spell(point.value) for point in found.points]
    read = dict(zip(values, found.points, strict=True)).get(visit.get("point"))
    places = places_of(found)
    marked = {found.present: f"now {number(found.present.value)}"}
    if read:
        marked.setdefault(read, number(read.value))
    marks = [
        (places[found.points.index(p)], plain(label, fractions)) for p, label in marked.items()
    ]
    points = list(zip(places, values, strict=True))
    columns = [
        [html(heading(_title(name, quantity))), chart(one, marks=marks, points=points)]
        for name, one in charts.items()
    ]
    return [html(sweep_note(found, fractions)), _reading(visit, found, read), row(*columns)]


def quantity_for(market: Market, result: Equilibrium, key: str, to_lie: bool = False) -> Quantity:
    """The gallery sends students here to see a lie pay; elsewhere a budget is the plainest."""
    if named := quantity_named(key, market):
        return named
    if to_lie or is_for_lying(market):
        return Quantity(0, most_tempting(market, result, 0))
    return Quantity(buyer=0)


def is_for_lying(market: Market) -> bool:
    return market == EXAMPLES["misreport"].market


def charts_of_sweep(found: Sweep, fractions: bool) -> dict[str, Chart]:
    """By name."""
    varied = found.quantity.name_in(found.market)
    return {
        name: Chart(f"{_title(name, found.quantity)}, against {varied}", spec)
        for name, spec in what_if_charts(found, fractions).items()
    }


def _title(name: str, quantity: Quantity) -> str:
    supposed = name == "what-if-utilities" and quantity.kind == "utility"
    return SWEEP_TITLES[name] + (", if the value is true" if supposed else "")


def _reading(visit: Visit, found: Sweep, point: Point | None) -> Block:
    """A tap only reads a point. It takes a button to change the market."""
    blocks = [html(point_note(found, point, visit.fractions))]
    if point and point != found.present:
        market = found.quantity.set_in(found.market, point.value)
        order = visit.order(market=market, edit=True, vary=found.quantity.key, point=None)
        blocks.append(button(plain(adopting(found, point), visit.fractions), order))
    return side_by_side(*blocks)


def _controls(visit: Visit, result: Equilibrium, now: Quantity) -> Block:
    market, buyer = visit.market, now.buyer or 0

    def to(quantity: Quantity) -> Order:
        return visit.order(vary=quantity.key, point=None)

    def one_of(label: str, names: Sequence[str], chosen: int) -> Block:
        options = [(name, to(now._replace(**{label.lower(): k}))) for k, name in enumerate(names)]
        return choice(label, options, chosen, listed=True)

    tempting = most_tempting(market, result, buyer)
    kinds = {
        "A budget": Quantity(buyer=buyer),
        "A supply": Quantity(good=now.good or 0),
        "A utility, or a false report": Quantity(buyer, tempting if now.good is None else now.good),
    }
    chosen = [quantity.kind for quantity in kinds.values()].index(now.kind)
    blocks = [choice("What to vary", [(label, to(q)) for label, q in kinds.items()], chosen)]
    if now.buyer is not None:
        blocks.append(one_of("Buyer", market.buyers, now.buyer))
    if now.good is not None:
        blocks.append(one_of("Good", market.goods, now.good))
    return side_by_side(*blocks)
