"""Find the prices: what is said of a student's prices must be true of those prices."""

import random
from collections import Counter
from fractions import Fraction
from functools import partial

import pytest

from fisher_core import MarketError, solve
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.practice.hints import hint
from fisher_core.teaching.practice.trial import try_prices
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.teaching import oracle
from tests.teaching.statements import check, typed


def claims(market, prices, exact):
    cost = {j: price * market.supplies[j] for j, price in enumerate(prices) if price}
    edges = brute.equalities(market, prices)

    def price(goods):
        return sum(cost[j] for j in goods)

    def demand(goods):
        return brute.money(market, brute.gamma(edges, goods))

    return {
        "All of @ would cost #, but the buyers who want (?:it|them) bring only #": (
            lambda goods, a, b: price(goods.goods) == a > b == demand(goods.goods)
        ),
        "All of @ would cost #, but no buyer sees a best buy there": lambda goods, a: (
            price(goods.goods) == a and not demand(goods.goods)
        ),
        "@ brings? #, but wants? only @, costing #": lambda buyers, a, goods, b: (
            brute.money(market, buyers.buyers) == a > b == price(goods.goods)
            and goods.are({j for i, j in edges if i in buyers.buyers})
        ),
        "Everything sells": lambda: brute.invariant_holds(market, cost, edges),
        "Every good sells out and every budget is spent, on best buys only": lambda: (
            prices == exact
        ),
    }


def exact_prices(market):
    return {j: price for j, price in enumerate(solve(market).prices) if price}


def tried(market, texts):
    return try_prices(market, texts, exact_prices(market))


def test_the_story_is_true_of_the_prices_that_were_tried():
    draw, seen, factors = random.Random(0), Counter(), [1, 1, 2, Fraction(1, 2), Fraction(3, 4)]
    for market in oracle.tie_heavy(200, seed=2):
        if any(exact := list(solve(market).prices)):
            prices = [price and price * draw.choice(factors) for price in exact]
            trial = tried(market, [str(price) for price in prices if price])
            said = claims(market, prices, exact)
            check(market, trial.narration.text, said, seen)
            assert trial.edges.keys() == brute.equalities(market, prices)
            assert (trial.narration.title == "The market clears") == (prices == exact)
    assert seen.keys() == said.keys()


class Follower:
    """Does what each hint says, from its words alone, and checks what it claims."""

    def __init__(self, market, prices, spell):
        self.market, self.spell, self.exact = market, spell, exact_prices(market)
        self.typed = dict(zip(self.exact, map(spell, prices), strict=False))
        self.best = brute.equalities(market, solve(market).prices)

    def follow(self, seen):
        """Returns the number of hints."""
        for count in range(50):
            trial = try_prices(self.market, list(self.typed.values()), self.exact)
            if trial.clears:
                return count
            check(self.market, hint(self.market, trial.typed, self.exact), self.moves(), seen)
        raise AssertionError(f"The hints go on for ever: {self.market}")

    def moves(self):
        scale = "(?:its price until all of it costs|their prices by one factor until they cost)"
        ratio = "until the two prices are in the ratio of those utilities, # : #"
        moves = {
            "Aim for a tie": lambda: True,
            "At the equilibrium, @ gets as much per coin from @ as from @": self.aim,
            "At the equilibrium, @ alone pays? for @, and for nothing else": self.group,
            "You are close": lambda: True,
            "The price of @ = #": self.close,
        }
        for word, sign in {"Raise": 1, "Lower": -1}.items():
            moves[f"{word} the price of @ {ratio}"] = partial(self.tie, sign)
            moves[f"{word} {scale} #, not #"] = partial(self.scale, sign)
        return moves

    def set(self, good, price, sign):
        old, self.typed[good] = Fraction(self.typed[good]), self.spell(price)
        return sign * (price - old) > 0

    def aim(self, buyer, good, parent):
        self.parent = parent.good
        return {(buyer.buyer, good.good), (buyer.buyer, parent.good)} <= self.best

    def tie(self, sign, good, a, b):
        return self.set(good.good, Fraction(self.typed[self.parent]) * a / b, sign)

    def group(self, buyers, goods):
        self.goods = goods.goods
        payers = brute.gamma(self.best, self.goods)
        return buyers.are(buyers=payers) and goods.are({j for i, j in self.best if i in payers})

    def scale(self, sign, money, cost):
        now = {j: Fraction(self.typed[j]) for j in self.goods}
        moved = [self.set(j, now[j] * money / cost, sign) for j in now]
        return all(moved) and cost == sum(now[j] * self.market.supplies[j] for j in now)

    def close(self, good, price):
        old, self.typed[good.good] = Fraction(self.typed[good.good]), self.spell(price)
        return price == self.exact[good.good] and abs(old / price - 1) < Fraction(1, 20)


@pytest.mark.parametrize(
    ("spell", "hints_a_good"), [(str, 2), (lambda price: typed(Fraction(price), 3), 3)]
)
def test_following_the_hints_ends_at_the_equilibrium(spell, hints_a_good):
    draw, seen = random.Random(1), Counter()
    markets = [*oracle.tie_heavy(100, seed=4), *[random_market(5, 4, seed) for seed in range(100)]]
    for market in markets:
        prices = [draw.choice([1, 1, 3, 10, Fraction(5, 2)]) for _ in market.goods]
        follower = Follower(market, prices, spell)
        assert follower.follow(seen) <= hints_a_good * len(follower.exact)
    assert len(seen) >= 6


def test_on_two_by_two_the_hints_name_the_tie():
    market = EXAMPLES["two-by-two"].market
    said = hint(market, tried(market, ["3", "7"]).typed, exact_prices(market))
    assert said.startswith("Aim for a tie. At the equilibrium, Ben gets as much per coin")
    assert Follower(market, [3, 7], str).follow(Counter()) == 2


def test_rightly_rounded_prices_clear_the_market():
    market = EXAMPLES["lemma-14"].market  # its prices are 24/7 and 18/7
    story = tried(market, ["3.43", "2.571"]).narration
    assert (story.title, "24/7" in plain(story.text)) == ("The market clears", True)
    assert tried(market, ["3.42", "2.571"]).narration.title != story.title


@pytest.mark.parametrize("text", ["0", "", "-1", "dear"])
def test_a_bad_price_names_its_good(text):
    with pytest.raises(MarketError, match="Price of Wine"):
        tried(EXAMPLES["picnic"].market, ["1", "1", text, "1"])
