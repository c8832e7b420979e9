"""Find the prices: what is said of a student's prices must be true of those prices."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from fisher_core import MarketError, solve
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.practice.trial import try_prices
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.teaching import oracle
from tests.teaching.statements import check


def claims(market, prices, exact):
    cost = {j: price * market.supplies[j] for j, price in enumerate(prices) if price}
    edges, advised = brute.equalities(market, prices), set()
    everyone = {i for i, _ in edges}

    def price(goods):
        return sum(cost[j] for j in goods)

    def demand(goods):
        return brute.money(market, brute.gamma(edges, goods))

    def captive(goods):
        return brute.money(market, everyone - brute.gamma(edges, cost.keys() - goods))

    def move(goods, sign):
        advised.update(goods)
        return all(sign * (exact[j] - prices[j]) > 0 for j in goods)

    whole = "(?:All of it costs|Together they cost) #, but the buyers who want"
    return {
        "All of @ would cost #, but the buyers who want (?:it|them) have only #": (
            lambda goods, a, b: price(goods.goods) == a > b == demand(goods.goods)
        ),
        "All of @ would cost #, but no buyer sees a best buy there": lambda goods, a: (
            price(goods.goods) == a and not demand(goods.goods)
        ),
        "@ ha(?:s|ve) #, but wants? only @, costing #": lambda buyers, a, goods, b: (
            brute.money(market, buyers.buyers) == a > b == price(goods.goods)
            and goods.are({j for i, j in edges if i in buyers.buyers})
        ),
        "Everything sells": lambda: brute.invariant_holds(market, cost, edges),
        "Every good sells out and every budget is spent: you have found the equilibrium": lambda: (
            prices == exact
        ),
        "These are the equilibrium prices": lambda: prices == exact,
        "Change one, and see what breaks": lambda: prices == exact,
        "Lower all prices by one factor": lambda: move(cost, -1),
        "Raise all prices by one factor": lambda: move(cost, 1),
        "Together the goods cost #, and the buyers have #": lambda a, b: (
            (a, b) == (price(cost), brute.money(market, everyone))
            and all(prices[j] * b / a == exact[j] for j in cost)
        ),
        "Lower the prices? of @": lambda goods: move(goods.goods, -1),
        "Raise the prices? of @": lambda goods: move(goods.goods, 1),
        "No buyer sees a best buy there": lambda: not demand(advised),
        f"{whole} (?:it|them) have only #": lambda a, b: price(advised) == a > b == demand(advised),
        f"{whole} nothing else have #": lambda a, b: price(advised) == a < b == captive(advised),
    }


def test_the_story_and_the_hint_are_true_of_the_prices_that_were_tried():
    draw, seen, factors = random.Random(0), Counter(), [1, 1, 2, Fraction(1, 2), Fraction(3, 4)]
    for market in oracle.tie_heavy(200, seed=2):
        if any(exact := list(solve(market).prices)):
            prices = [price and price * draw.choice(factors) for price in exact]
            trial = try_prices(market, [str(price) for price in prices if price])
            said = claims(market, prices, exact)
            check(market, f"{trial.narration.text} {trial.hint}", said, seen)
            assert trial.edges.keys() == brute.equalities(market, prices)
            assert (trial.narration.title == "The market clears") == (prices == exact)
    assert seen.keys() == said.keys()


@pytest.mark.parametrize(
    ("typed", "advice"),
    [(["6", "20"], "Lower the price of Cheese."), (["6", "6"], "Lower all prices by one factor.")],
)
def test_the_hint_fits_these_prices(typed, advice):
    assert try_prices(EXAMPLES["two-by-two"].market, typed).hint.startswith(advice)


def test_rightly_rounded_prices_clear_the_market():
    market = EXAMPLES["lemma-14"].market  # its prices are 24/7 and 18/7
    story = try_prices(market, ["3.43", "2.571"]).narration
    assert (story.title, "24/7" in plain(story.text)) == ("The market clears", True)
    assert try_prices(market, ["3.42", "2.571"]).narration.title != story.title


@pytest.mark.parametrize("text", ["0", "", "-1", "dear"])
def test_a_bad_price_names_its_good(text):
    with pytest.raises(MarketError, match="Price of Wine"):
        try_prices(EXAMPLES["picnic"].market, ["1", "1", text, "1"])
