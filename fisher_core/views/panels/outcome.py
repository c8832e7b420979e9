"""Who gets what: each good's price, with its supply split among its buyers, and each basket."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from html import escape
from typing import NamedTuple

from fisher_core.equilibrium import HOW_CHECKED, Equilibrium
from fisher_core.exact import decimal, spell
from fisher_core.market import Market, listing, participants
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
    table,
    verdict,
)
from fisher_core.views.spotlight import LARGEST_WHOLE, has_many_goods

CHECKED = (
    f"Checked {HOW_CHECKED}: the goods sell out, the budgets are spent, "
    "and each buyer gets only best buys."
)
UNIQUE = (
    "Prices and utilities are the same in every equilibrium. With ties, the baskets can differ."
)

MOST_NAMED = 12


class Party(NamedTuple):
    """One buyer, or in a large class all those who get the same goods."""

    label: str
    members: Sequence[int]
    units: Sequence[Fraction]  # of each good, together


def parties(market: Market, result: Equilibrium) -> list[Party]:
    """Every buyer is in exactly one."""
    names = Names(market).buyer
    if len(names) > LARGEST_WHOLE:
        names = distinctive(names)
    if len(names) <= LARGEST_WHOLE or has_many_goods(market):
        return [Party(name, [i], result.allocation[i]) for i, name in enumerate(names)]
    groups = defaultdict(list)
    for i, basket in enumerate(result.allocation):
        groups[tuple(j for j, units in enumerate(basket) if units)].append(i)
    return [
        Party(
            label=f"{len(group)} buyers" if len(group) > 1 else names[group[0]],
            members=group,
            units=[
                sum(column, Fraction())
                for column in zip(*[result.allocation[i] for i in group], strict=True)
            ],
        )
        for _, group in sorted(groups.items(), key=lambda item: (not item[0], item[0]))
    ]


def outcome_note(market: Market) -> str:
    """The check, which every result has passed, and who or what it does not concern."""
    notices = participants(market).notices
    checked = f"{CHECKED[:-1]}, among those that take part." if notices else CHECKED
    return verdict(True, checked) + paragraph(" ".join(notices))


def goods_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    """Many goods are listed from the dearest down. Fractions get a column if all are short."""
    order, sharing = list(range(len(market.goods))), parties(market, result)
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
            _split(market.supplies[j], j, sharing),
        ]
        for j in order
    ]
    heads = ["Good", "Price per unit", *(["Exactly"] if exact else []), "Who gets it"]
    title = "The goods at the equilibrium" + (", dearest first" if many else "")
    return heading(title) + folded_table("Equilibrium prices", heads, rows, "goods", kind="goods")


def baskets_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    """Where buyers come in groups, the groups' baskets stand before each buyer's own."""
    sharing = parties(market, result)
    party_of = {i: k for k, party in enumerate(sharing) for i in party.members}
    utilities = numbers(result.utilities, fractions)
    rows = [
        [_swatch(party_of[i]) + name_cell(buyer), _basket(market, basket, fractions), utilities[i]]
        for i, (buyer, basket) in enumerate(zip(market.buyers, result.allocation, strict=True))
    ]
    return (
        (_groups(market, sharing, fractions) if len(sharing) < len(rows) else "")
        + heading("The baskets")
        + folded_table("Who gets what", ["Buyer", "Gets", "Utility"], rows, "buyers", "baskets")
        + paragraph(UNIQUE, kind="aside")
    )


def _groups(market: Market, sharing: Sequence[Party], fractions: bool) -> str:
    rows = [
        [
            _swatch(k) + name_cell(party.label),
            _basket(market, party.units, fractions),
            escape(listing([market.buyers[i] for i in party.members], MOST_NAMED)),
        ]
        for k, party in enumerate(sharing)
    ]
    title, heads = "Those who get the same goods", ["Group", "Get together", "Who"]
    return heading(title) + table(title, heads, rows, "baskets")


def _basket(market: Market, units: Sequence[Fraction], fractions: bool) -> str:
    bought = [(amount, good) for amount, good in zip(units, market.goods, strict=True) if amount]
    return _listed([as_html(f"{number(amount)}\xa0× {good}", fractions) for amount, good in bought])


def _listed(items: Sequence[str]) -> str:
    """A line breaks between the items before it breaks inside one."""
    return f"<span>{',</span> <span>'.join(items)}</span>" if items else "nothing"


def _supply(supply: Fraction, fractions: bool) -> str:
    (text,) = told_apart(f"supply {number(supply)}")
    return "" if supply == 1 else f"<small>{as_html(text, fractions)}</small>"


def _split(supply: Fraction, good: int, sharing: Sequence[Party]) -> str:
    """The whole supply as a bar. A part shows as much of its label as it has room for."""
    units = [party.units[good] for party in sharing]
    if not any(units):
        return "unsold" if supply else "none on sale"
    parts = []
    for i, share in ((i, amount / supply) for i, amount in enumerate(units) if amount):
        name, percent = escape(sharing[i].label), f"{decimal(100 * share, 3)}%"
        parts.append(
            f'<span style="flex-grow:{1000 * float(share):.2f};--colour:{_colour(i)}" '
            f'title="{name}: {percent}"><b>{name}</b> <span>{percent}</span></span>'
        )
    return f'<div class="split">{" ".join(parts)}</div>'


def _swatch(party: int) -> str:
    return f'<span class="swatch" style="--colour:{_colour(party)}"></span>'


def _colour(party: int) -> str:
    return COLOURS[party % len(COLOURS)]
