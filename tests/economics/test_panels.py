"""The tables of the tabs, read as a visitor would read them."""

from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from fisher_core import Market, solve
from fisher_core.teaching.economics.quantity import Quantity, quantity_named
from fisher_core.teaching.economics.what_if import sweep
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.paper.claims import check_claims
from fisher_core.teaching.recording import record
from fisher_core.views.panels.claims import claims_panel
from fisher_core.views.panels.duality import duality_note, step_panel
from fisher_core.views.panels.fairness import envy_panel, rules_panel, shares_panel
from fisher_core.views.panels.outcome import baskets_panel, goods_panel, outcome_note
from fisher_core.views.panels.what_if import sweep_note
from tests.economics.plainly import taking_part, worth
from tests.markets import AWKWARD_NAMES, reference, tied_markets

THIRDS = Market([1], [[1, 2]])  # the prices are 1/3 and 2/3


def parsed(html):
    return ElementTree.fromstring(f"<div>{html}</div>")


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def rows(html):
    """Of the first table, with its heads."""
    return [[words(cell) for cell in row] for row in parsed(html).find(".//table").iter("tr")]


def test_each_good_is_split_among_its_buyers():
    market = Market([1, 3], [[1, 0, 5], [1, 0, 5]], supplies=[2, 1, 0])
    assert rows(goods_panel(market, solve(market))) == [
        ["Good", "Price per unit", "Who gets it"],
        ["Good 1 supply 2", "2", "Buyer 1 25% Buyer 2 75%"],
        ["Good 2", "0", "unsold"],
        ["Good 3 supply 0", "no price", "none on sale"],
    ]
    assert rows(baskets_panel(market, solve(market)))[1] == ["Buyer 1", "0.5 × Good 1", "0.5"]


def test_the_exact_column_is_there_only_if_it_says_something_new():
    result = solve(THIRDS)
    assert rows(goods_panel(THIRDS, result))[1][1:-1] == ["≈0.3333", "1/3"]
    assert rows(goods_panel(THIRDS, result, fractions=True))[1][1:-1] == ["1/3"]
    long = Market([1], [[10**20, 2 * 10**20 + 1]])
    html = goods_panel(long, solve(long))
    assert "Exactly" not in html
    assert Fraction(parsed(html).find(".//*[@class='rounded']").get("title")) == Fraction(
        10**20, 3 * 10**20 + 1
    )


@settings(max_examples=40)
@given(tied_markets(buyers=4, goods=4).filter(taking_part))
def test_the_table_of_envy_has_each_basket_in_each_buyers_eyes(market):
    allocation, buyers = solve(market).allocation, taking_part(market)
    _, *body = rows(envy_panel(market, allocation, fractions=True))
    for i, (name, *cells) in zip(buyers, body, strict=True):
        assert name == market.buyers[i]
        assert [Fraction(cell.split()[0]) for cell in cells] == [
            worth(market, i, allocation[k]) / market.budgets[k] for k in buyers
        ]


def test_envy_is_reported_where_there_is_some():
    html = envy_panel(Market([1, 1], [[3, 1], [1, 1]]), [[0, 1], [1, 0]])
    assert "✗ Buyer 1 envies someone." in words(parsed(html))
    assert rows(html)[1:] == [["Buyer 1", "1 own", "3 envied"], ["Buyer 2", "1 as good", "1 own"]]


def test_with_unequal_budgets_the_verdict_is_only_weighted():
    """The poorer of two buyers of one good would gladly swap."""
    unequal, equal = (Market([1, budget], [[1], [1]]) for budget in (3, 1))
    said = [words(parsed(envy_panel(one, solve(one).allocation))) for one in (unequal, equal)]
    assert said[0].startswith("Weighted envy ✓ Weighted envy-free")
    assert said[1].startswith("Envy ✓ No one envies anyone")


def test_among_many_buyers_the_closest_call_comes_first():
    """Each gets their own good, worth 100, and buyer k values the next one's at k."""
    values = [
        [100 * (j == i) + (i + 1) * (j == (i + 1) % 13) for j in range(13)] for i in range(13)
    ]
    market = Market([1] * 13, values)
    _, first, *_, last = rows(envy_panel(market, solve(market).allocation))
    assert first == ["Buyer 13", "100", "13", "Buyer 1's"]
    assert last == ["Buyer 1", "100", "1", "Buyer 2's"]


def test_shares_and_rules_on_a_market_small_enough_for_a_pencil():
    market = Market([1, 1], [[3, 1], [1, 3]])
    assert rows(shares_panel(market, solve(market)))[1] == ["Buyer 1", "2", "3", "50%"]
    figures = [row[1:] for row in rows(rules_panel(market, solve(market)))[1:]]
    assert figures == [["3", "6"], ["2", "4"], ["3", "6"]]


def test_primal_and_dual_meet_only_when_the_budgets_are_spent():
    events = record(reference("picnic"), "basic").events
    early, late = (words(parsed(step_panel(k, events[k].state))) for k in (4, len(events) - 1))
    assert "Ceiling (dual) ≈4.52 Welfare (primal) 0" in early
    assert "Ceiling (dual) ≈3.404 Welfare (primal) ≈3.404 They meet" in late
    assert [text.count("✓ holds") for text in (early, late)] == [2, 3]


def test_a_claim_that_fails_says_so_and_leads_to_its_step():
    findings = check_claims(record(EXAMPLES["lemma-14"].market, "scaling"))
    verdicts = {row[0].split(" Throughout")[0]: row for row in rows(claims_panel(findings))}
    _, verdict, figures = verdicts["Lemma 14"]
    assert verdict.startswith("✗ fails")
    assert "See step 5" in figures


def test_names_stay_text_in_every_panel():
    market = Market([1, 2, 3, 4, 0], [[1, 2, 3, 4, 5]] * 5, None, AWKWARD_NAMES, AWKWARD_NAMES)
    recording = record(market, "scaling")
    result = recording.equilibrium
    named = [
        *[panel(market, result) for panel in (goods_panel, baskets_panel, shares_panel)],
        envy_panel(market, result.allocation),
        step_panel(0, recording.events[0].state),
        sweep_note(sweep(market, Quantity(0, 0))),
    ]
    for html in named:
        assert "<b>x</b>" in words(parsed(html))
    others = [outcome_note(market), duality_note(market), rules_panel(market, result)]
    others.append(claims_panel(check_claims(recording)))
    assert not any("<b>x" in html or "</script>" in html for html in named + others)


@pytest.mark.parametrize("key", ["", "budget", "budget-0", "budget-2", "utility-1", "supply-1-1"])
def test_an_address_that_names_no_number_of_the_market_varies_none(key):
    assert quantity_named(key, THIRDS) is None
