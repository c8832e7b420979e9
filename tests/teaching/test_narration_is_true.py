"""Every sentence of the narration is read back, and held against a run worked by brute force."""

import hashlib
from collections import Counter

import pytest

from fisher_core import steps
from fisher_core.teaching.examples import named, random_market
from fisher_core.teaching.narration.narrator import LONGEST, Narrator
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.markets import ALGORITHMS
from tests.teaching import oracle
from tests.teaching.statements import check, sentences

MARKETS = [market for market in oracle.tie_heavy(260) if any(map(any, market.utilities))]

RARE = {
    "basic": ["A tie", "move", "Ties join", "unused"],
    "scaling": ["A tie", "move", "Ties join", "Being frozen", "rebuilt"],
    "balanced": ["move", "Rebuilt"],
}
"""Words of the sentences that the markets must be varied enough to bring out."""


class Step:
    """The oracle's moments before and after a step, and the flows that are drawn on them."""

    def __init__(self, moments, events, k):
        self.moments, self.k, self.market = moments, k, moments[0].market
        self.old, self.new = moments[max(k - 1, 0)], moments[k]
        self.was, self.now = events[max(k - 1, 0)].state.spending, events[k].state.spending
        self.less = {edge for edge in self.was if self.now.get(edge, 0) < self.was[edge]}
        self.more = {edge for edge in self.now if self.was.get(edge, 0) < self.now[edge]}
        self.gained = self.new.edges - self.old.edges
        self.thawed = self.new.goods - self.old.goods, self.new.buyers - self.old.buyers
        self.froze = self.old.goods - self.new.goods, self.old.buyers - self.new.buyers
        self.no_rise = self.old.kind != "prices_raised"

    def handing_over(self, frozen, goods, payers):
        lost = {(i, j) for i, j in self.less if (i, j) not in self.new.edges}
        return (
            frozen.are(buyers={i for i, _ in lost} - self.new.buyers)
            and goods.are({j for _, j in lost})
            and payers.are(buyers=brute.gamma(self.more, {j for _, j in lost}))
        )


HANDING_OVER = "Being frozen, @ stops? paying for @, and @ takes? over"


def started(s):
    top = max(s.new.cost.values())
    return {
        "Each good starts at #, so any buyer(?: taking part)? could pay for everything": lambda p: (
            all(s.new.prices[j] <= p for j in s.new.cost) and can_pay(s, p)
        ),
        "Each good's whole supply starts at #, so any buyer(?: taking part)? could pay for "
        "everything": lambda p: can_pay(s, p),
        "To find a buyer, @ must start lower": lambda goods: goods.are(
            {j for j in s.new.cost if s.new.cost[j] < top}
        ),
        "Edges join buyers to their best buys(?:: the most utility per coin)?": lambda: (
            s.new.edges == s.new.best
        ),
    }


def can_pay(s, price):
    poorest = min(s.market.budgets[i] for i in s.new.everyone)
    return price == max(s.new.cost.values()) and price * len(s.new.cost) <= poorest


def prices_raised(s):
    old, new, race = s.old, s.new, s.old.race()
    in_step = len({new.cost[j] / old.cost[j] for j in old.goods}) == 1
    movers = {i for i, _ in s.less}

    def spent(goods, buyers):
        return new.price(goods) == brute.money(s.market, brute.gamma(buyers, goods))

    def favourites(moment, i):
        return {
            j for j in old.goods if moment.bang(i, j) == max(moment.bang(i, k) for k in old.goods)
        }

    return {
        "The price of @(?:, the only active good,)? goes from # to #": lambda good, a, b: (
            good.are(old.goods) and (a, b) == (old.prices[good.good], new.prices[good.good])
        ),
        "The prices of @ grow in step, so no buyer's choice among them changes": lambda goods: (
            goods.are(old.goods)
            and in_step
            and all(favourites(old, i) == favourites(new, i) for i in old.everyone)
        ),
        "All prices grow in step": lambda: in_step and not old.frozen,
        "All active prices grow in step": lambda: in_step,
        "The surplus falls from # to #": lambda a, b: old.surplus == a > b == new.surplus,
        "So that all still sells, @ moves money from @ to @": lambda buyer, a, b: (
            buyer.are(buyers=movers)
            and a.are({j for _, j in s.less})
            and b.are({j for i, j in s.more if i in movers})
        ),
        "So that all still sells, @ move money between best buys": lambda buyers: (
            buyers.are(buyers=movers) and s.less <= new.best
        ),
        "The rise stops when the buyers can pay no more": lambda: not new.surplus,
        "The rise stops when the active buyers can pay no more": lambda: (
            new.price(new.goods) == brute.money(s.market, new.buyers)
        ),
        "The rise stops when the buyers of @ can pay no more": lambda goods: (
            goods.are(race.tight) and spent(race.tight, new.best)
        ),
        "The rise stops when the active buyers of @ can pay no more": lambda goods: (
            goods.are(race.tight) and spent(race.tight, new.active_best)
        ),
        "The rise stops when @ starts to want @": lambda i, j: (
            (i.buyer, j.good) in new.best - old.best
        ),
    }


def tight_set_frozen(s):
    old, tight = s.old, s.old.race().tight
    active, anyone = brute.gamma(old.active_best, tight), brute.gamma(old.best, tight)
    costs = "(?:[Ii]t costs|[Tt]ogether they cost|[Aa]ll of it costs|[Tt]heir whole supplies cost)"
    start = f"{'A tie, with no rise: ' if s.no_rise else ''}{costs} #"
    claims = {}
    for word, payers in (("active ", active), ("", anyone)):

        def exactly(*amounts, payers=payers):
            return {*amounts} == {old.price(tight)} == {brute.money(s.market, payers)}

        def by_name(cost, buyers, money, payers=payers, exactly=exactly):
            return buyers.are(buyers=payers) and exactly(cost, money)

        claims |= {
            f"{start}, and (?:its|their) (?:only {word}buyer|{word}buyers), @, "
            "ha(?:s|ve) exactly #": by_name,
            f"{start}, all that (?:its|their) {word}buyers? ha(?:s|ve), so "
            "(?:they freeze|the phase ends)": exactly,
        }

    def unsold_if_higher():
        dearer = old._replace(
            cost={j: p + p * (j in old.goods) / 10**9 for j, p in old.cost.items()}
        )
        return dearer.price(tight) > brute.money(s.market, brute.gamma(dearer.best, tight))

    return claims | {
        "Any higher and some would go unsold, so goods and buyers freeze": lambda: (
            unsold_if_higher() and tight <= s.froze[0] and active <= s.froze[1]
        ),
        "Any higher and some would go unsold, so & freeze": lambda both: (
            unsold_if_higher() and both.are(tight, active)
        ),
        "The active buyers can pay no more for (?:it|them), so the phase ends": lambda: (
            old.price(tight) == old.money(tight)
            and s.moments[s.k + 1].kind in {"flow_balanced", "finished"}
        ),
        "With ε added, spare money cannot reach @ either: frozen too": lambda goods: goods.are(
            old.unreached(old.goods, old.goods, old.active_best) - tight
        ),
        HANDING_OVER: s.handing_over,
    }


def equality_edge_added(s):
    ((i, j),) = s.gained
    new, utility = s.new, s.market.utilities[i]

    def ties(buyer, good):
        return (buyer.buyer, good.good) == (i, j) and (i, j) in new.best and j in new.frozen

    def dearer(goods):
        liked = {k for buyer, k in new.active_best if buyer == i}
        return goods.are(liked) and all(s.moments[s.k - 2].cost[k] < new.cost[k] for k in liked)

    return {
        "With @ dearer, @ now gets just as much per coin from frozen @": lambda goods, *edge: (
            dearer(goods) and ties(*edge)
        ),
        "A tie, with no rise: @ already gets just as much per coin from frozen @": lambda *edge: (
            s.no_rise and ties(*edge)
        ),
        "Utility # at price # matches the # at price # of @": lambda u, p, v, q, other: (
            (u, p, v, q) == (utility[j], new.prices[j], utility[other.good], new.prices[other.good])
            and u / p == v / q
        ),
    }


def thawed(s):
    old, new = s.old, s.new
    ((i, j),) = old.edges - s.moments[s.k - 2].edges
    reached = old.loose(j, old.edges) - old.goods
    with_epsilon = "(?:Even with|With) ε added(?: to each frozen price)?"
    used = {edge for edge in s.was if edge[1] in old.frozen}
    return {
        "@ can now pay for @ too, so its component is no longer tight": lambda buyer, good: (
            (buyer.buyer, good.good) == (i, j) and new.money(reached) > new.price(reached)
        ),
        "All of it thaws: &": lambda both: both.are(*s.thawed) and old.loose(j, used) == new.goods,
        "All of it thaws, even along unused edges: &": lambda both: (
            both.are(*s.thawed) and old.loose(j, used) < new.goods
        ),
        f"{with_epsilon}, spare money now reaches @": lambda goods: (
            goods.are(reached) and not any(s.froze)
        ),
        "Active again: &": lambda both: both.are(*s.thawed),
        "(?:A tie joins|Ties join) the graph: ~": lambda edges: (
            edges.join(s.gained) and s.gained <= new.active_best
        ),
        f"{with_epsilon}, no spare money reaches @, even through @": lambda good, buyer: (
            (buyer.buyer, good.good) == (i, j) and not reached
        ),
        "Now frozen too: &": lambda both: both.are(*s.froze),
        "The paper has no rule for this; it is our reading": lambda: i not in new.buyers,
        HANDING_OVER: s.handing_over,
    }


def epsilon_reduced(s):
    return {
        "Every good was frozen, but buyers still hold #": lambda left: (
            not s.old.goods and left == s.old.surplus
        ),
        "So ε is divided by e, from # to #": lambda a, b: (a, b) == (s.old.epsilon, s.new.epsilon),
        "Everything thaws, and a set must now come closer to tight to freeze": lambda: (
            not s.new.frozen and not s.gained
        ),
        "Everything thaws, and the rebuilt graph gains ~": lambda edges: (
            not s.new.frozen and edges.join(s.new.best - s.old.edges)
        ),
    }


def flow_balanced(s):
    even = s.new.surpluses()
    before, after = (
        {i: s.market.budgets[i] - sum(flow[e] for e in flow if e[0] == i) for i in even}
        for flow in (s.was, s.now)
    )
    old, new = (sum(left * left for left in each.values()) for each in (before, even))
    return {
        "Rebuilt, the graph gains ~": lambda edges: edges.join(s.new.best - s.old.edges),
        "The same goods sell, but buyers' surpluses become as even as the edges allow": lambda: (
            before != after == even
        ),
        "The sum of their squares falls from # to #": lambda a, b: old == a > b == new,
        "The buyers' surpluses are already as even as the edges allow": lambda: before == even,
        "The sum of their squares stays #": lambda a: old == a == new and not s.less,
        "Money moves between best buys, but no surplus changes": lambda: s.less and before == after,
    }


def active_set_chosen(s):
    left = s.new.surpluses()
    return {
        "@ (?:has|each have) # left, and no one has more": lambda buyers, most: (
            most == max(left.values()) and buyers.are(buyers={i for i in left if left[i] == most})
        ),
        "The prices to raise are those of their best buys: @": lambda goods: goods.are(
            {j for i, j in s.new.best if i in s.new.buyers}
        ),
        "Everything else is frozen for now": lambda: s.new.frozen or s.new.buyers < s.new.everyone,
    }


def active_set_grown(s):
    payers = brute.gamma(s.now, s.new.goods) - s.old.buyers
    return {
        "@ pays? for goods that active buyers want, and so joins? them": lambda buyers: (
            buyers.are(buyers=payers) and payers == s.thawed[1]
        ),
        "No frozen buyer pays for a good that the active buyers want, so no buyer joins": lambda: (
            not payers and not s.thawed[1]
        ),
        "Whatever an active buyer wants is active, which now takes in @": lambda goods: goods.are(
            {j for i, j in s.new.best if i in s.new.buyers} - s.old.goods
        ),
    }


def finished(s):
    def clears():
        sold = {j: sum(s.now[e] for e in s.now if e[1] == j) for j in s.new.cost}
        return sold == s.new.cost and not s.new.surplus and s.now.keys() <= s.new.best

    ending = "good is sold and every budget is spent, on best buys only"
    return {
        f"Every {ending}": lambda: clears() and not s.market.notices,
        f"Among those who take part, every {ending}": clears,
        "A separate max-flow has confirmed these prices": clears,
    }


def told(budgets, utilities, algorithm):
    recording = record(named("", budgets, utilities), algorithm)
    return [plain(Narrator(recording).tell(k).text) for k in range(len(recording.events))]


def test_a_frozen_buyer_with_money_is_not_denied():
    assert told([4, 1], [[1], [1]], "balanced")[4] == (
        "It costs 4, and its only active buyer, Ada, has exactly 4. "
        "The active buyers can pay no more for it, so the phase ends."
    )


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_sentence_is_true_and_nothing_changes_without_one(algorithm):
    seen = Counter()
    for market in MARKETS[: 100 if algorithm == "balanced" else None]:  # its oracle is slow
        recording, moments = record(market, algorithm), oracle.run(market, algorithm)
        narrator = Narrator(recording)
        assert [event.kind for event in recording.events] == [moment.kind for moment in moments]
        for k, moment in enumerate(moments):
            state, text = recording.events[k].state, narrator.tell(k).text
            assert (list(state.prices), state.edges) == (moment.prices, moment.edges)
            assert (state.frozen_goods, state.epsilon) == (moment.frozen, moment.epsilon)
            assert state.frozen_buyers == moment.everyone - moment.buyers
            step = Step(moments, recording.events, k)
            check(market, text, globals()[moment.kind](step), seen)
            assert len(sentences(text)) <= 3
            assert len(plain(text)) <= LONGEST
            if step.less:
                assert any(word in text for word in ("move", "paying", "become as even"))
            if step.gained and moment.kind != "equality_edge_added":
                assert "the graph" in text or "rebuilt graph" in text
    for words in RARE[algorithm]:
        assert sum(seen[pattern] for pattern in seen if words in pattern) >= 3, words


def digest(algorithm):
    """Of whole runs on markets whose numbers are too many for edges to appear together."""
    summary = hashlib.sha256()
    for seed in range(40):
        for event in steps(random_market(3 + seed % 6, 2 + seed % 5, seed, 10**6), algorithm):
            state = event.state
            sets = [sorted(one) for one in (state.frozen_goods, state.frozen_buyers, state.edges)]
            summary.update(repr([event.kind, state.prices, sets, dict(state.spending)]).encode())
    return summary.hexdigest()[:16]


@pytest.mark.parametrize(
    ("algorithm", "released"),
    [
        ("basic", "014968c04cae1447"),
        ("scaling", "66dc0424c6728601"),
        ("balanced", "23de564005acff39"),
    ],
)
def test_runs_without_ties_are_those_of_the_first_release(algorithm, released):
    assert digest(algorithm) == released
