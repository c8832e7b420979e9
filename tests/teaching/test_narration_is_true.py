"""Every sentence of the narration is read back, and held against a run worked by brute force."""

import hashlib
import re
from collections import Counter
from fractions import Fraction

import pytest

from fisher_core import Market, steps
from fisher_core.teaching.examples import EXAMPLES, named, random_market
from fisher_core.teaching.narration.narrator import LONGEST, Narrator
from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.markets import ALGORITHMS
from tests.teaching import oracle
from tests.teaching.statements import check, sentences

MARKETS = [market for market in oracle.tie_heavy(260) if any(map(any, market.utilities))]

TINY = Fraction(1, 10**9)

RARE = {
    "basic": ["A tie", "move", "Ties join", "unused", "no money left", "loses"],
    "scaling": ["A tie", "move", "Ties join", "paying", "afresh", "margin", "but not", "early"],
    "balanced": ["move", "afresh"],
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

    def left(self, buyers):
        """On the cards that are drawn beside the sentence."""
        spent = sum(paid for (i, _), paid in self.now.items() if i in buyers)
        return brute.money(self.market, buyers) - spent

    def with_epsilon(self, claims):
        """Each claim, after either way to say that ε is added. The margin must be this ε."""
        both = {}
        for rest, claim in claims.items():
            both[f"With ε added{rest}"] = claim
            both[f"With (?:a margin of )?ε = # added{rest}"] = lambda epsilon, *said, claim=claim: (
                epsilon == self.new.epsilon and claim(*said)
            )
        return both

    def handing_over(self, frozen, goods, payers):
        lost = {(i, j) for i, j in self.less if (i, j) not in self.new.edges}
        return (
            frozen.are(buyers={i for i, _ in lost} - self.new.buyers)
            and goods.are({j for _, j in lost})
            and payers.are(buyers=brute.gamma(self.more, {j for _, j in lost}))
        )


HANDING_OVER = "Being frozen, @ stops? paying for @, and @ takes? over"


def those_who(pattern, claim):
    """Goods and buyers who do something, in one list or in two. % stands for the verb."""

    def together(*said):
        *before, first, second = said[: len(said) - after]
        return claim(*before, first + second, *said[len(said) - after :])

    after = pattern.split("%")[1].count("#")
    return {
        pattern.replace("%", "@ (?:freeze|thaw)s?(?: early)?"): claim,
        pattern.replace("%", "@ (?:freeze|thaw)s?(?: early)?, as do(?:es)? @"): together,
    }


def started(s):
    top, sells = max(s.new.cost.values()), brute.invariant_holds(s.market, s.new.cost, s.new.best)
    return {
        "Each good(?: that takes part)? costs #, so little that everything sells": lambda p: (
            {s.new.prices[j] for j in s.new.cost} == {p} and sells
        ),
        "Everything sells, as no good's whole supply costs more than #": lambda p: (
            p == top and sells
        ),
        "Prices start at #, but @ must be cheaper to be someone's best buy": lambda p, goods: (
            p == top and goods.are({j for j in s.new.cost if s.new.prices[j] != p})
        ),
        "Edges join buyers to their best buys(?:: the most utility per coin)?": lambda: (
            s.new.edges == s.new.best
        ),
    }


def prices_raised(s):
    old, new, race = s.old, s.new, s.old.race()
    in_step = len({new.cost[j] / old.cost[j] for j in old.goods}) == 1
    movers = {i for i, _ in s.less}

    return {
        "The price of @(?:, the only active good,)? goes from # to #": lambda good, a, b: (
            good.are(old.goods) and (a, b) == (old.prices[good.good], new.prices[good.good])
        ),
        "The prices of @ grow in step, while the frozen ones wait": lambda goods: (
            goods.are(old.goods)
            and in_step
            and {old.cost[j] / new.cost[j] for j in old.frozen} == {1}
        ),
        "All prices grow in step, so everyone's best buys stay the same": lambda: (
            in_step and not old.frozen and old.best == new.best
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
        "The rise stops when @ can pay no more for @": lambda buyers, goods: (
            goods.are(race.tight)
            and buyers.are(buyers=(payers := brute.gamma(old.active_best, race.tight)))
            and new.price(race.tight) == brute.money(s.market, payers)
            and not s.left(payers)
        ),
        "The rise stops when @ starts to want @": lambda i, j: (
            (i.buyer, j.good) in new.best - old.best
        ),
    }


def tight_set_frozen(s):
    old, tight = s.old, s.old.race().tight
    active, anyone = brute.gamma(old.active_best, tight), brute.gamma(old.best, tight)
    costs = "(?:[Ii]t costs|[Tt]ogether they cost|[Aa]ll of it costs|[Tt]heir whole supplies cost)"
    start = f"{'A tie, with no rise: ' if s.no_rise else ''}{costs} #, the whole budgets? of"
    almost = s.froze[0] - tight, s.froze[1] - active
    dropped = old.edges - s.new.edges

    def paid_by(payers):
        return lambda cost, buyers: (
            buyers.are(buyers=payers) and cost == old.price(tight) == brute.money(s.market, payers)
        )

    def run_out(goods, buyers):
        dearer = old.price(almost[0]) + old.epsilon * len(almost[0])
        named = goods.are(almost[0]) and buyers.are(buyers=almost[1])
        return named and dearer >= brute.money(s.market, almost[1])

    def early(both, left):
        unreached = old.unreached(old.goods, old.goods, old.active_best)
        return both.are(*almost) and almost[0] == unreached - tight and left == s.left(almost[1])

    def unsold_if_higher():
        dearer = old._replace(
            cost={j: p + p * (j in old.goods) * TINY for j, p in old.cost.items()}
        )
        return dearer.price(tight) > brute.money(s.market, brute.gamma(dearer.best, tight))

    return {
        f"{start} @(?:, so (?:they|both) freeze)?": paid_by(active),
        f"{start} (?:its|their) (?:only active buyer|active buyers), @": paid_by(active),
        f"{start} (?:its|their) (?:only buyer|buyers), @": paid_by(anyone),
        f"{start} (?:its|their) # (?:active )?buyers": lambda cost, count: (
            (cost, count) == (brute.money(s.market, active), len(active))
        ),
        **those_who(
            "(?:Any higher and some would go unsold, so|So) %",
            lambda both: unsold_if_higher() and both.are(*s.froze) and s.froze == (tight, active),
        ),
        **s.with_epsilon(
            {" to the (?:price|cost) of (?:each of )?@, @ would run out too": run_out}
        ),
        **those_who("So %, with # left", early),
        **s.with_epsilon(those_who("(?: to each price| to each cost)?, %, with # left", early)),
        "(?:Any higher and some would go unsold, so|So) @ and these buyers freeze": lambda goods: (
            unsold_if_higher() and goods.are(tight) and s.froze == (tight, active)
        ),
        "@ loses? the edges? to @, which a rise makes worse value": lambda buyers, goods: (
            buyers.are(buyers={i for i, _ in dropped})
            and goods.are({j for _, j in dropped})
            and all(j not in s.froze[0] and i in s.froze[1] for i, j in dropped)
        ),
        "The active buyers can pay no more for (?:it|them), so the phase ends": lambda: (
            old.price(tight) == old.money(tight)
            and s.moments[s.k + 1].kind in {"flow_balanced", "finished"}
        ),
        HANDING_OVER: s.handing_over,
    }


def equality_edge_added(s):
    ((i, j),) = s.gained
    new, utility = s.new, s.market.utilities[i]

    liked = min(k for buyer, k in new.active_best if buyer == i)

    def priced(best, p, frozen, q):
        goods = (best.good, frozen.good) == (liked, j) and j in new.frozen
        return goods and (p, q) == (new.prices[liked], new.prices[j])

    def risen(*said):
        earlier = s.moments[s.k - 2].cost
        return priced(*said) and earlier[liked] < new.cost[liked] and earlier[j] == new.cost[j]

    return {
        "@ has risen to #(?: a unit)?, and frozen @ still costs #": risen,
        "A tie, with no rise: @ costs #(?: a unit)?, and frozen @ #": lambda *said: (
            s.no_rise and priced(*said)
        ),
        "@ (?:now|already) gets as much utility per coin from either: # ÷ # = # ÷ #": (
            lambda buyer, u, p, v, q: (
                (buyer.buyer, u, v) == (i, utility[liked], utility[j])
                and (p, q) == (new.prices[liked], new.prices[j])
                and u / p == v / q
            )
        ),
    }


def thawed(s):
    old, new = s.old, s.new
    ((i, j),) = old.edges - s.moments[s.k - 2].edges
    reached = old.loose(j, old.edges) - old.goods
    frozen = "(?: to each frozen price| to each frozen cost)?"
    used = {edge for edge in s.was if edge[1] in old.frozen}
    component = old._replace(epsilon=None).loose(j, old.edges) - old.goods
    by_money = old._replace(epsilon=None).loose(j, used) - old.goods

    def loosened(buyer, good):
        return (buyer.buyer, good.good) == (i, j) and new.money({j}) > new.price({j})

    def can_switch():
        """The other active buyers could take over some of what this buyer pays."""
        less = [budget - (k == i) * TINY for k, budget in enumerate(s.market.budgets)]
        poorer = Market(less, s.market.utilities, s.market.supplies)
        return brute.invariant_holds(poorer, {k: old.cost[k] for k in old.goods}, old.active_best)

    return {
        "@ has # left and can spend it on @, which is no longer tight": lambda buyer, left, good: (
            loosened(buyer, good) and left == s.left({i}) > 0
        ),
        "@ has no money left, but can switch some to @, which is no longer tight": lambda *edge: (
            loosened(*edge) and not s.left({i}) and can_switch()
        ),
        "So all that is joined to it thaws: &": lambda both: (
            both.are(*s.thawed) and by_money == component == s.thawed[0]
        ),
        "So all that is joined to it thaws, even by an unused edge: &": lambda both: (
            both.are(*s.thawed) and by_money < component == s.thawed[0]
        ),
        **those_who("So %", lambda both: both.are(*(s.thawed if reached else s.froze))),
        **those_who(
            "So %, with # left",
            lambda both, left: both.are(*s.froze) and left == s.left(s.froze[1]),
        ),
        **s.with_epsilon(
            {
                f"{frozen}, spare money reaches @": lambda goods: (
                    goods.are(reached) and not any(s.froze)
                ),
                f"{frozen}, spare money reaches @ but not @": lambda goods, rest: (
                    goods.are(reached) and rest.are(component - reached) and not any(s.froze)
                ),
                f"{frozen}, no spare money reaches @, even through @": lambda good, buyer: (
                    (buyer.buyer, good.good) == (i, j) and not reached
                ),
            }
        ),
        "(?:A tie joins|Ties join) the graph: ~": lambda edges: (
            edges.join(s.gained) and s.gained <= new.active_best
        ),
        "That is our rule: the paper has none": lambda: i not in new.buyers,
        HANDING_OVER: s.handing_over,
    }


def epsilon_reduced(s):
    return {
        "Every good was frozen with # still unspent, which ends an epoch": lambda left: (
            not s.old.goods and left == s.old.surplus
        ),
        "So everything thaws, and ε shrinks from # to #": lambda a, b: (
            not s.new.frozen and s.old.epsilon == a > b == s.new.epsilon
        ),
        "A set must now be nearer to tight to freeze": lambda: s.new.epsilon < s.old.epsilon,
        "The graph is drawn afresh, and gains ~": lambda edges: edges.join(
            s.new.best - s.old.edges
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
        "The graph is drawn afresh, and gains ~": lambda edges: edges.join(
            s.new.best - s.old.edges
        ),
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
        "Every best buy of an active buyer is active, so @ thaws?": lambda goods: goods.are(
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
        "A separate check has confirmed these prices": clears,
    }


def told(budgets, utilities, algorithm):
    recording = record(named("", budgets, utilities), algorithm)
    return [plain(Narrator(recording).tell(k).text) for k in range(len(recording.events))]


def test_a_frozen_buyer_with_money_is_not_denied():
    assert told([4, 1], [[1], [1]], "balanced")[4] == (
        "It costs 4, the whole budget of its only active buyer, Ada. "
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
                assert "the graph" in text.lower()
    for words in RARE[algorithm]:
        assert sum(seen[pattern] for pattern in seen if words in pattern) >= 3, words


def test_epsilon_and_epochs_are_first_mentioned_where_the_run_departs_from_basic():
    def drawn(moment):
        return moment.kind, moment.prices, moment.goods, moment.buyers

    late = 0
    for market in [EXAMPLES["cafe"].market, *MARKETS[:100]]:
        both = zip(oracle.run(market, "scaling"), oracle.run(market, "basic"), strict=False)
        departs = next((k for k, (a, b) in enumerate(both) if drawn(a) != drawn(b)), None)
        recording = record(market, "scaling")
        narrator, steps = Narrator(recording), range(len(recording.events))
        said = [" ".join([narrator.place(k), *narrator.tell(k)]).lower() for k in steps]
        assert next((k for k in steps if "ε" in said[k] or "epoch" in said[k]), None) == departs
        introduced = [k for k in steps if re.search(r"ε = \S+ added to", said[k])]
        assert introduced == ([departs] if departs else [])
        assert all(
            ("ε" in f"{one.prompt}{one.hint}{one.working}")
            == (departs is not None and one.about >= departs)
            for one in predictions(recording)
            if one.kind in {"freezing", "thawing"}
        )
        late += (departs or 0) > 2
    assert late >= 10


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
