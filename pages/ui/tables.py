"""The tables on the pages, as HTML, so that a rounded number can show its exact value on hover."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import streamlit as st

from fisher_core import Market
from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import decimal, spell
from fisher_core.teaching.paper.claims import Finding
from fisher_core.teaching.paper.costs import Bounds, Cost
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.teaching.words import as_html, number
from fisher_core.views.results import purchases


def prices(market: Market, result: Equilibrium) -> None:
    rows = [
        [_text(good), "no price", ""]
        if price is None
        else [_text(good), decimal(price), f'<span class="exact">{spell(price)}</span>']
        for good, price in zip(market.goods, result.prices, strict=True)
    ]
    _table("Equilibrium prices", ["Good", "Price per unit", "Exactly"], rows)


def baskets(market: Market, result: Equilibrium) -> None:
    bought: list[list[str]] = [[] for _ in market.buyers]
    for i, j, units in purchases(result):
        bought[i].append(f"{number(units)} × {market.goods[j]}")
    rows = [
        [_text(buyer), _text(", ".join(basket) or "nothing"), _text(number(utility))]
        for buyer, basket, utility in zip(market.buyers, bought, result.utilities, strict=True)
    ]
    _table("Who gets what", ["Buyer", "Gets", "Utility"], rows)


def moves(before: Mapping[str, Fraction | None] | None, now: Mapping[str, Fraction | None]) -> None:
    rows = []
    for good, price in now.items():
        old, change = (before or {}).get(good), ""
        if old is not None and price is not None and old != price:
            share = f" {decimal(abs(price / old - 1) * 100, 3)}%" if old else ""
            change = f"{'▲' if price > old else '▼'}{share}, from {number(old)}"
        elif before is not None:
            change = "new" if good not in before else "unchanged" if old == price else "changed"
        rows.append([_text(good), _text("none" if price is None else number(price)), _text(change)])
    _table("Price moves", ["Good", "Equilibrium price", "Last edit"], rows, "moves")


def claims(findings: Iterable[Finding]) -> None:
    rows = []
    for claim, readings, failures, closest in findings:
        verdict, figures, link = "not put to the test", "", ""
        if closest:
            verdict = f'<span class="holds">✓ holds</span><small>{readings:,} checked</small>'
            figures = _text(closest.figures)
            where = f"{'fails' if failures else 'closest'} at step {closest.step}"
            link = f'<a href="#step-{closest.step}">{where}</a>'
        if closest and failures:
            verdict = (
                f'<span class="fails">✗ fails</span><small>{failures:,} of {readings:,}</small>'
            )
            figures += f"<small>{_text(closest.why)}</small>"
        rows.append([_text(claim.source), _text(claim.statement), verdict, figures, link])
    _table("Claims", ["Claim", "What it says", "Verdict", "The numbers", "Where"], rows, "whole")


def costs(measured: Mapping[str, Cost], limits: Mapping[str, Bounds]) -> None:
    rows = []
    for name, cost in measured.items():
        pairs = zip((cost.phases, cost.longest_phase, cost.max_flows), limits[name], strict=False)
        cells = [f"<b>{count:,}</b><small>{_text(limit)}</small>" for count, limit in pairs]
        cells.insert(1, f"<b>{cost.iterations:,}</b>")
        rows.append([ALGORITHM_NAMES[name], *cells, _text(limits[name].standing)])
    heads = [
        "Algorithm",
        "Phases, and bound",
        "Iterations",
        "Most in a phase, and bound",
        "Max-flows, and bound",
        "Standing",
    ]
    _table("Costs and bounds", heads, rows, "whole")


def _text(text: str) -> str:
    return as_html(text)


def _table(name: str, heads: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> None:
    """The cells are HTML already; the first of a row heads it."""
    head = "".join(f'<th scope="col">{text}</th>' for text in heads)
    body = "".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    st.html(
        f'<div class="fisher-table {kind}" role="group" aria-label="{name}" tabindex="0">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
