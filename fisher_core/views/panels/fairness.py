"""Fairness: envy, proportional shares and Nash welfare. Each verdict is measured, never assumed."""

import math
from collections.abc import Sequence
from html import escape

from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import decimal
from fisher_core.market import Market, count
from fisher_core.teaching.economics import fairness
from fisher_core.teaching.economics.fairness import Allocation, Envy
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.teaching.words import Names, either
from fisher_core.views.panels.markup import (
    MOST_ROWS,
    bar,
    folded_table,
    heading,
    name_cell,
    numbers,
    paragraph,
    table,
    verdict,
    welfares,
)

CLOSEST = (
    "Each buyer values every basket per coin of its owner's budget, and envies the owner of any "
    "that beats their own. A richer buyer's whole basket may still be better. Here is the best of "
    "the others, closest call first."
)

PHONE_LETTERS, DESK_LETTERS = 44, 110
"""How wide a table of envy may be."""


def envy_panel(
    market: Market,
    allocation: Allocation,
    fractions: bool = False,
    progress: Progress = no_progress,
) -> str:
    """Every buyer's view of every basket; where that has no room, of the best other alone."""
    views, names = fairness.envy_of_all(market, allocation, progress), Names(market)
    envious = [view.buyer for view in views if view.envied]
    pairs = count(len(views) * (len(views) - 1), "exact comparison")
    weighted = len({market.budgets[view.buyer] for view in views}) > 1
    if envious:
        finding = f"{names.buyers(envious)} {either(envious, 'envies', 'envy')} someone"
        finding += ", even per coin of budget." if weighted else "."
    elif weighted:
        finding = f"Weighted envy-free: per coin of budget, no basket beats one's own ({pairs})."
    else:
        finding = f"No one envies anyone: {pairs}."
    if len(views) > MOST_ROWS:
        body = _closest_calls(views, names, fractions)
    else:
        body = _matrix(views, names, fractions)
        if _letters(views, names) > PHONE_LETTERS and len(views) > 1:
            calls = _closest_calls(views, names, fractions)
            body = f'<div class="if-wide">{body}</div><div class="if-narrow">{calls}</div>'
    return heading("Weighted envy" if weighted else "Envy") + verdict(not envious, finding) + body


def shares_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    shares, names = fairness.shares(market, result), Names(market)
    if many := len(shares) > MOST_ROWS:
        shares.sort(key=lambda share: share.gain)
    losers = [share.buyer for share in shares if share.gain < 0]
    finding = (
        f"{names.buyers(losers)} {either(losers, 'does', 'do')} worse"
        if losers
        else "No one does worse"
    )
    largest = max(share.gain for share in shares)
    texts = numbers([v for share in shares for v in (share.proportional, share.utility)], fractions)
    rows = [
        [
            name_cell(market.buyers[share.buyer]),
            *texts[2 * k : 2 * k + 2],
            f"{decimal(100 * share.gain, 3)}%{bar(share.gain / largest if share.gain > 0 else 0)}",
        ]
        for k, share in enumerate(shares)
    ]
    heads = ["Buyer", "Utility of that share", "Actual utility", "Gain"]
    return (
        heading("Proportional shares")
        + verdict(not losers, f"{finding} than with a proportional share.")
        + paragraph(fairness.SHARES + (" The smallest gains come first." if many else ""))
        + folded_table("Proportional shares", heads, rows, "buyers", "shares")
    )


def rules_panel(market: Market, result: Equilibrium, fractions: bool = False) -> str:
    rules, names = fairness.rules(market, result), Names(market)
    best = max(rule.welfare for rule in rules)
    shown = welfares([rule.welfare for rule in rules], fractions)
    totals = numbers([rule.total for rule in rules], fractions)
    rows = [
        [
            rule.name + _empty_handed(rule.empty_handed, names),
            welfare + bar(math.exp(rule.welfare.log - best.log)),
            total,
        ]
        for rule, welfare, total in zip(rules, shown, totals, strict=True)
    ]
    wins = rules[0].welfare == best
    finding = f"{'No other' if wins else 'Another'} rule beats the equilibrium's Nash welfare."
    return (
        heading("Other ways to share")
        + verdict(wins, finding)
        + paragraph(fairness.RULES)
        + table("Other ways to share", ["Rule", "Nash welfare", "Total utility"], rows, "rules")
    )


def _matrix(views: Sequence[Envy], names: Names, fractions: bool) -> str:
    """Where the names would not fit across the top, the rows' numbers stand for them."""
    labels = [escape(names.buyer[view.buyer]) for view in views]
    owners = [f"{label}'s" for label in labels]
    if crowded := _letters(views, names) > DESK_LETTERS:
        owners = [f"#{view.buyer + 1}'s" for view in views]
        labels = [f"#{view.buyer + 1} {label}" for view, label in zip(views, labels, strict=True)]
    rows = []
    for view, label in zip(views, labels, strict=True):
        top = max(view.per_coin.values())
        texts = numbers(list(view.per_coin.values()), fractions)
        cells = [
            _cell(view, owner, text, bar(value / top if top else 0))
            for (owner, value), text in zip(view.per_coin.items(), texts, strict=True)
        ]
        rows.append([label, *cells])
    heads, kind = ["In the eyes of", *owners], "envy crowded" if crowded else "envy"
    return paragraph(fairness.ENVY) + table("Each buyer's view of each basket", heads, rows, kind)


def _letters(views: Sequence[Envy], names: Names) -> int:
    """About how wide the whole table is, with names across the top."""
    lengths = [len(names.buyer[view.buyer]) for view in views]
    return max(lengths) + sum(max(length + 2, 8) for length in lengths)


def _cell(view: Envy, owner: int, text: str, picture: str) -> str:
    kind, word = "", ""
    if owner == view.buyer:
        kind, word = "good", "own"
    elif view.per_coin[owner] > view.own:
        kind, word = "bad", "envied"
    elif view.per_coin[owner] == view.own:
        word = "as good"
    return f'<div class="view {kind}">{text}<small>{word}</small>{picture}</div>'


def _closest_calls(views: Sequence[Envy], names: Names, fractions: bool) -> str:
    calls = []
    for view in views:
        others = {owner: value for owner, value in view.per_coin.items() if owner != view.buyer}
        rival = max(others, key=others.__getitem__)
        both = view.own + others[rival]
        own_text, rival_text = numbers([view.own, others[rival]], fractions)
        row = [
            name_cell(names.buyer[view.buyer]),
            own_text,
            rival_text + ("<small>as good</small>" if others[rival] == view.own else ""),
            name_cell(f"{names.buyer[rival]}'s"),
        ]
        calls.append((view.own / both if both else 1, row))
    rows = [row for _, row in sorted(calls, key=lambda call: call[0])]
    heads = ["In the eyes of", "Own basket", "Best other", "Whose"]
    name = "Each buyer's view of the best other basket"
    return paragraph(CLOSEST) + folded_table(name, heads, rows, "buyers", "calls")


def _empty_handed(buyers: Sequence[int], names: Names) -> str:
    if not buyers:
        return ""
    return f"<small>{escape(names.buyers(buyers))} {either(buyers, 'gets', 'get')} nothing</small>"
