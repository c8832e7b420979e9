"""Who gets what: each good's price, with its supply split among its buyers, and each basket."""

from collections.abc import Sequence
from fractions import Fraction
from html import escape

from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import decimal, spell
from fisher_core.market import Market, participants
from fisher_core.teaching.words import (
    LONGEST_FRACTION,
    Names,
    as_html,
    distinctive,
    number,
    told_apart,
)
from fisher_core.views.panels.markup import (
    COLOURS,
    MOST_ROWS,
    folded_table,
    heading,
    name_cell,
    numbers,
    paragraph,
    verdict,
)
from fisher_core.views.results import purchases

CHECKED = (
    "Checked with a separate max-flow, by networkx: the goods sell out, the budgets are spent, "
    "and each buyer gets only best buys."
)
UNIQUE = (
    "Prices and utilities are the same in every equilibrium. With ties, the baskets can differ."
)


def outcome_note(market: Market) -> str:
    """The check, which every result has passed, and who or what it does not concern."""
    notices = participants(market).notices
    checked = f"{CHECKED[:-1]}, among those that take part." if notices else CHECKED
    return verdict(True, checked) + paragraph(" ".join(notices))


def goods_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    """Many goods are listed from the dearest down. Fractions get a column if all are short."""
    order, names = list(range(len(market.goods))), Names(market).buyer
    if len(names) > MOST_ROWS:
        names = distinctive(names)
    if many := len(order) > MOST_ROWS:
        order.sort(key=lambda j: -(result.prices[j] or 0))
    priced = {j: price for j, price in enumerate(result.prices) if price is not None}
    shown = dict(zip(priced, numbers(list(priced.values()), fractions), strict=True))
    exact = {j: spell(price) for j, price in priced.items() if "≈" in shown[j]}
    if any(len(text) > LONGEST_FRACTION for text in exact.values()):
        exact = {}
    rows = [
        [
            name_cell(market.goods[j]) + _supply(market.supplies[j], fractions),
            shown.get(j, "no price"),
            *([exact.get(j, "")] if exact else []),
            _split(market.supplies[j], [basket[j] for basket in result.allocation], names),
        ]
        for j in order
    ]
    heads = ["Good", "Price per unit", *(["Exactly"] if exact else []), "Who gets it"]
    title = "The goods at the equilibrium" + (", dearest first" if many else "")
    return heading(title) + folded_table("Equilibrium prices", heads, rows, "goods", kind="goods")


def baskets_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    bought: list[list[str]] = [[] for _ in market.buyers]
    for i, j, units in purchases(result):
        bought[i].append(as_html(f"{number(units)}\xa0× {market.goods[j]}", fractions))
    utilities = numbers(result.utilities, fractions)
    rows = [
        [_swatch(i) + name_cell(buyer), _listed(bought[i]), utilities[i]]
        for i, buyer in enumerate(market.buyers)
    ]
    return (
        heading("The baskets")
        + folded_table("Who gets what", ["Buyer", "Gets", "Utility"], rows, "buyers", "baskets")
        + paragraph(UNIQUE, kind="aside")
    )


def _listed(items: Sequence[str]) -> str:
    """A line breaks between the items before it breaks inside one."""
    return f"<span>{',</span> <span>'.join(items)}</span>" if items else "nothing"


def _supply(supply: Fraction, fractions: bool) -> str:
    (text,) = told_apart(f"supply {number(supply)}")
    return "" if supply == 1 else f"<small>{as_html(text, fractions)}</small>"


def _split(supply: Fraction, units: Sequence[Fraction], names: Sequence[str]) -> str:
    """The whole supply as a bar. A part shows as much of its label as it has room for."""
    if not any(units):
        return "unsold" if supply else "none on sale"
    parts = []
    for i, share in ((i, amount / supply) for i, amount in enumerate(units) if amount):
        name, percent = escape(names[i]), f"{decimal(100 * share, 3)}%"
        parts.append(
            f'<span style="flex-grow:{1000 * float(share):.2f};--colour:{_colour(i)}" '
            f'title="{name}: {percent}"><b>{name}</b> <span>{percent}</span></span>'
        )
    return f'<div class="split">{" ".join(parts)}</div>'


def _swatch(buyer: int) -> str:
    return f'<span class="swatch" style="--colour:{_colour(buyer)}"></span>'


def _colour(buyer: int) -> str:
    return COLOURS[buyer % len(COLOURS)]
