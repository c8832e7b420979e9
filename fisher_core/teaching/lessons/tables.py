"""The tables that a lesson can ask for, worked out from its run and written in Markdown."""

from collections.abc import Callable

from fisher_core.market import participants
from fisher_core.teaching.economics import fairness
from fisher_core.teaching.economics.welfare import spelled
from fisher_core.teaching.lessons.facts import CAROUSELS, Style, Subject, phases_at, steps_round
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.teaching.words import alike

STAIRCASE_LEVELS = range(1, 7)

Rows = list[list[str]]


def table(name: str, subject: Subject, style: Style) -> str:
    heads, *rows = TABLES[name](subject, style)
    rule = [":--", *["--:"] * (len(heads) - 1)]
    return "\n" + "".join(f"| {' | '.join(row)} |\n" for row in [heads, rule, *rows]) + "\n"


def _market(subject: Subject, style: Style) -> Rows:
    market = subject.recording.market
    rows = [["Buyer", "Budget", *map(style.quote_name, market.goods)]]
    for name, budget, utilities in zip(
        market.buyers, market.budgets, market.utilities, strict=True
    ):
        rows.append([style.quote_name(name), *alike([budget, *utilities], style.fractions)])
    if set(market.supplies) != {1}:
        rows.append(["Supply", "", *alike(market.supplies, style.fractions)])
    return rows


def _baskets(subject: Subject, style: Style) -> Rows:
    market, result = subject.recording.market, subject.recording.equilibrium
    return [["Buyer", *map(style.quote_name, market.goods), "Utility"]] + [
        [style.quote_name(name), *alike([*basket, subject.worth(i, i)], style.fractions)]
        for i, (name, basket) in enumerate(zip(market.buyers, result.allocation, strict=True))
    ]


def _envy(subject: Subject, style: Style) -> Rows:
    market, result = subject.truth, subject.recording.equilibrium
    names = {i: style.quote_name(market.buyers[i]) for i in participants(market).buyers}
    rows = [["Worth to", *[f"{name}'s" for name in names.values()]]]
    for view in fairness.envy_of_all(market, result.allocation):
        cells = zip(names, alike([view.per_coin[k] for k in names], style.fractions), strict=True)
        rows.append([names[view.buyer], *[f"**{c}**" if k == view.buyer else c for k, c in cells]])
    return rows


def _shares(subject: Subject, style: Style) -> Rows:
    market, result = subject.recording.market, subject.recording.equilibrium
    return [["Utility of", "Proportional share", "Equilibrium"]] + [
        [style.quote_name(market.buyers[buyer]), *alike([proportional, utility], style.fractions)]
        for buyer, utility, proportional in fairness.shares(market, result)
    ]


def _rules(subject: Subject, style: Style) -> Rows:
    rules = fairness.rules(subject.recording.market, subject.recording.equilibrium)
    columns = (
        [rule.name for rule in rules],
        alike([rule.total for rule in rules], style.fractions),
        spelled([rule.welfare for rule in rules], style.fractions),
    )
    return [["Rule", "Total utility", "Nash welfare"], *map(list, zip(*columns, strict=True))]


def _staircase(subject: Subject, style: Style) -> Rows:
    return [["Levels", *ALGORITHM_NAMES.values()]] + [
        [str(levels), *[str(phases_at(levels, algorithm)) for algorithm in ALGORITHM_NAMES]]
        for levels in STAIRCASE_LEVELS
    ]


def _carousel(subject: Subject, style: Style) -> Rows:
    return [["K", *ALGORITHM_NAMES.values()]] + [
        [f"{size:,}", *[f"{steps_round(size, algorithm):,}" for algorithm in ALGORITHM_NAMES]]
        for size in CAROUSELS
    ]


TABLES: dict[str, Callable[[Subject, Style], Rows]] = {
    "market": _market,
    "baskets": _baskets,
    "envy": _envy,
    "shares": _shares,
    "rules": _rules,
    "staircase": _staircase,
    "carousel": _carousel,
}
