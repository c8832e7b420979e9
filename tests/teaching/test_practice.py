"""Every question is answered in every way, and each verdict is held against the oracle."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from fisher_core.teaching.examples import EXAMPLES, named
from fisher_core.teaching.practice.exercises import DIFFICULTIES, SIZES, exercise
from fisher_core.teaching.practice.questions import Answer, predictions_at
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.markets import ALGORITHMS
from tests.teaching import oracle
from tests.teaching.statements import check

PICNIC = EXAMPLES["picnic"].market
MARKETS = [market for market in oracle.tie_heavy(70, seed=1) if any(map(any, market.utilities))]

GOODS = "(?:the whole supply of )?@"
PAYERS = "(?:its|their) (?:active )?buyers? brings? #"
WEIGH = f"{GOODS} would cost #, and {PAYERS}"
COMPARE = "@ would get # per coin from active goods and # from @"


class Paused:
    """What a student can work out where a question is asked: answers, and what may be said."""

    def __init__(self, moments, question):
        self.now, self.after = moments[question.step], moments[question.about]
        self.market, self.kind = self.now.market, question.kind
        self.epsilon = self.now.epsilon if "ε" in question.prompt else 0
        self.every_set = [frozenset(), *brute.subsets(range(len(self.market.goods)))]
        if self.kind != "thawing":
            self.race = self.now.race()

    def answers(self):
        """Each with whether it is right."""
        now, after = self.now, self.after
        if self.kind == "thawing":
            return [(Answer(goods=s), s == after.goods - now.goods) for s in self.every_set]
        if self.kind == "freezing":
            return [(Answer(goods=s), s == now.goods - after.goods) for s in self.every_set[1:]]
        x = self.race.x
        if self.kind == "first":
            events = self.race.tight_x, self.race.edge_x
            return [(Answer(choice=k), events[k] == x) for k in (0, 1)]
        if self.kind == "factor":
            tries = {x / 2, (x + 1) / 2, x * Fraction(101, 100), *self.race.candidates}
            return [(Answer(text=f"{3 * t.numerator}/{3 * t.denominator}"), t == x) for t in tries]
        pairs = product(range(len(self.market.buyers)), range(len(self.market.goods)))
        return [(Answer(goods={j}, buyers={i}), (i, j) in self.race.edges) for i, j in pairs]

    def weighs(self, x, goods, cost, money):
        return (cost, money) == (x * self.now.price(goods.goods), self.now.money(goods.goods))

    def compares(self, x, buyer, best, frozen, good):
        i, j = buyer.buyer, good.good
        return (best, frozen) == (self.now.alpha(i) / x, self.now.bang(i, j))

    def is_first_set(self, x, goods, cost, money):
        tight = (x, goods.goods) == (self.race.tight_x, self.race.tight)
        return tight and self.weighs(x, goods, cost, money) and cost == money

    def first(self, answer):
        race = self.race
        return {
            "Both come at the same x": lambda: race.tight_x == race.edge_x,
            "The algorithm takes the tight set first": lambda: (
                self.after.kind == "tight_set_frozen"
            ),
            "A set of goods goes tight first": lambda: race.edge_x != race.x,
            "A new equality edge appears first": lambda: race.tight_x != race.x,
            f"The nearest tight set needs x = #: {WEIGH}": self.is_first_set,
            "The nearest tight set needs x = #": lambda x: x == race.tight_x,
            "The nearest new edge needs x = #": lambda x: x == race.edge_x,
            "The nearest new edge, ~, needs x = #": lambda edge, x: (
                x == race.edge_x and edge.edges <= set(race.edges)
            ),
            "No active buyer values any frozen good, so no edge can appear": lambda: (
                race.edge_x is None
            ),
            "The other event comes sooner": lambda: (
                (race.tight_x, race.edge_x)[answer.choice] > race.x
            ),
        }

    def factor(self, answer):
        now, race, typed = self.now, self.race, Fraction(answer.text)
        pairs = [(now.alpha(i), now.bang(i, j)) for i, j in race.edges]
        cost, money = now.price(race.tight), now.money(race.tight)
        return {
            "It happens at x = #": lambda x: x == race.x,
            "Too low: at x = # prices would fall, and they never do": lambda x: x == typed < 1,
            f"Too low: at x = #, {WEIGH}": lambda x, goods, cost, money: (
                x == typed and self.weighs(x, goods, cost, money) and cost < money
            ),
            "No (?:smaller set is tight either, and no )?edge is due yet": lambda: typed < race.x,
            "Too high: at x = #, some active set would cost #, against budgets of #": (
                lambda x, a, b: x == typed and x * cost == a > b == money
            ),
            "Too high: at x = #, some active buyer would get only # per coin from active goods, "
            "against # from a frozen one": lambda x, a, b: (
                x == typed and (a * x, b) in pairs and a < b
            ),
            "The smallest ratio of budgets to cost is # ÷ #, so x = #": lambda a, b, x: (
                (a, b) == (money, cost) and a / b == x == race.x
            ),
            "The smallest ratio of a best buy to a frozen good is # ÷ #, so x = #": (
                lambda a, b, x: (a, b) in pairs and a / b == x == race.x
            ),
            f"The cost of {GOODS} is #, and {PAYERS}": lambda goods, cost, money: (
                self.weighs(1, goods, cost, money) and money / cost == race.x
            ),
            "Money ÷ cost gives x = #, and no active set gives less": lambda x: x == race.tight_x,
            "@ gets # per coin from active goods and # from @": lambda i, best, frozen, j: (
                self.compares(1, i, best, frozen, j) and best / frozen == race.x
            ),
            "The first ÷ the second gives x = #, and no other pair gives less": lambda x: (
                x == race.edge_x
            ),
        }

    def freezing(self, answer):
        now, race, right = self.now, self.race, self.now.goods - self.after.goods
        verb, start = "(?:freeze|go tight)", f"At x = #(?:, with ε added)?, {GOODS} would cost #"

        def spare(x, goods, cost, money, taken=frozenset()):
            padded = x * now.price(goods.goods) + self.epsilon * len(goods.goods)
            return x == race.x and padded == cost < money == (
                now.money(goods.goods | taken) - now.money(taken)
            )

        claims = {
            "Only active goods can (?:freeze|go tight): not @": lambda goods: goods.are(
                answer.goods - now.goods
            ),
            f"@ do(?:es)? {verb}, but that is not all": lambda goods: goods.goods < right,
            f"@ do(?:es)? {verb}, within a larger set that shares the same buyers' money": (
                lambda goods: (
                    goods.goods < right
                    and now.money(right) < now.money(goods.goods) + now.money(right - goods.goods)
                )
            ),
            "Spare money reaches (?:it|them)": lambda: answer.goods - right,
            f"{start}, and (?:its|their) buyers beyond those whose money other goods use up "
            "bring #": lambda *said: spare(*said, taken=right),
        }
        if answer.goods != right:
            return claims | {f"{start}, and {PAYERS}": spare}
        return {
            f"At x = #, {WEIGH}": self.is_first_set,
            "No larger set is tight": lambda: right == race.tight,
            "With ε added, spare money cannot reach @ either": lambda goods: goods.are(
                right - race.tight
            ),
            "With ε added, spare money still reaches every other active good": lambda: (
                right == race.tight
            ),
        }

    def edge(self, answer):
        now, race = self.now, self.race
        return {
            "The buyer must be an active one: not @": lambda i: i.buyer not in now.buyers,
            "The good must be a frozen one: not @": lambda j: j.good not in now.frozen,
            f"At x = #, {COMPARE}": lambda x, i, best, frozen, j: (
                x == race.x and self.compares(x, i, best, frozen, j) and best == frozen
            ),
            f"At x = #, {COMPARE}, which is less": lambda x, i, best, frozen, j: (
                x == race.x and self.compares(x, i, best, frozen, j) and best > frozen
            ),
            "It ties with ~, which goes first": lambda edge: edge.join(race.edges[:1]),
        }

    def thawing(self, answer):
        now, right = self.now, self.after.goods - self.now.goods
        padded = "With ε added to each frozen good,"
        return {
            "(?:The whole frozen component at the new edge thaws:|"
            f"{padded} spare money reaches|The active buyers, with those who pay for their goods "
            "and so join them, also want) @": lambda goods: goods.are(right),
            f"(?:No path of drawn edges leads from the new edge to|{padded} no spare money reaches|"
            "Neither the active buyers nor those who join them want) @": lambda goods: goods.are(
                answer.goods - right
            ),
            "Nothing thaws": lambda: not right,
            f"{padded} no spare money reaches any of them, so the edge's buyer freezes": lambda: (
                not right and self.after.buyers < now.buyers
            ),
            "Only frozen goods can thaw: not @": lambda goods: goods.are(answer.goods - now.frozen),
            "The tie ~ is not in the graph yet": lambda edge: edge.edges <= now.best - now.edges,
            "@ do(?:es)? thaw, but that is not all": lambda goods: goods.goods < right,
            f"(?:The whole component thaws, even along edges that carry no money|{padded} spare "
            "money reaches further|The active buyers, with those who join them, want more|"
            "Something does thaw)": lambda: answer.goods < right,
        }


def every_question(recording):
    steps = range(len(recording.events))
    return [one for step in steps for one in predictions_at(recording, step, even_ties=True)]


def examine(market, algorithm, seen):
    moments = oracle.run(market, algorithm)
    for question in every_question(record(market, algorithm)):
        paused = Paused(moments, question)
        claims, graded = getattr(paused, question.kind), paused.answers()
        assert any(truth for _, truth in graded)
        for answer, truth in graded:
            right, text = question.grade(answer)
            assert right is truth, (question.kind, answer, market.budgets, market.utilities)
            check(market, text.removesuffix(f" {question.hint}"), claims(answer), seen)
        assert question.grade(question.answer).right
        for text in {question.solution, question.working}:
            check(market, text, claims(question.answer), seen)
        if question.kind in {"freezing", "edge"}:
            assert ("at once" in question.prompt) == (paused.race.x == 1)
    return moments


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_answer_gets_the_right_verdict_for_a_true_reason(algorithm):
    seen = Counter()
    for market in MARKETS[: 40 if algorithm == "balanced" else None]:  # its oracle is slow
        examine(market, algorithm, seen)
    for words in ["Both come", "within a larger set", "It ties with", "Too high", "not all"]:
        assert any(words in pattern for pattern in seen), words


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_an_exercise_is_what_its_label_says_and_accepts_the_oracles_answers(
    algorithm, size, difficulty, seed=1
):
    market, wanted = exercise(seed, size, difficulty, algorithm), DIFFICULTIES[difficulty]
    moments = examine(market, algorithm, Counter())
    assert (len(market.buyers), len(market.goods)) == SIZES[size]
    assert sum(moment.kind == "equality_edge_added" for moment in moments) in wanted.edges
    rises = [moment for moment in moments if moment.kind == "prices_raised"]
    assert max(p.denominator for moment in rises for p in moment.prices) <= wanted.denominator
    thaws = [k for k, moment in enumerate(moments) if moment.kind in {"thawed", "active_set_grown"}]
    assert ("thaw" in wanted.about) == any(moments[k].goods - moments[k - 1].goods for k in thaws)
    assert all(moments[k - 1].edges == moments[k - 1].best for k in thaws)


def test_the_same_seed_gives_the_same_exercise():
    made = [exercise(seed, "small", "easy", "basic") for seed in (7, 7, 8)]
    assert made[0] == made[1] != made[2]


def asked(market, kind, algorithm="basic"):
    return [one for one in every_question(record(market, algorithm)) if one.kind == kind]


def test_edges_that_appear_together_all_count_towards_the_next_tight_set():
    market = named("", [12, 8, 6, 2], [[3, 6, 2], [2, 4, 2], [1, 2, 1], [6, 1, 6]])
    examine(market, "basic", Counter())
    assert "7" in [question.answer.text for question in asked(market, "factor")]


def test_epsilon_does_not_freeze_all_that_it_would_make_tight():
    first = asked(named("", [2, 1], [[3, 0], [0, 2]]), "freezing", "scaling")[0]
    assert [first.grade(Answer(goods=goods)).right for goods in ({1}, {0, 1})] == [True, False]


def test_a_part_of_the_tight_set_is_told_that_it_does_freeze():
    question = next(one for one in asked(PICNIC, "freezing") if one.step == 11)
    assert "Bread does freeze, within a larger set" in question.grade(Answer(goods={0})).text


def test_the_thaw_hint_follows_edges_without_money():
    question = asked(EXAMPLES["tight-twice"].market, "thawing")[0]
    assert "carries no money" in question.hint


@pytest.mark.parametrize("text", ["3/2", "1.5", "1,5", " 6 / 4 ", "x=1.50", "150%"])
def test_equal_values_written_differently_are_right(text):
    assert asked(PICNIC, "factor")[3].grade(Answer(text=text)).right


@pytest.mark.parametrize("text", ["1.333", "1,33", "≈1.3333", "1.333..."])
def test_a_rightly_rounded_decimal_is_right_and_is_shown_the_exact_value(text):
    question = next(one for one in asked(PICNIC, "factor") if one.answer.text == "4/3")
    verdict = question.grade(Answer(text=text))
    assert verdict.right
    assert "4/3" in plain(verdict.text)


@pytest.mark.parametrize(
    ("kind", "answer"),
    [
        ("first", Answer(choice=2)),
        ("factor", Answer(text="eight")),
        ("factor", Answer(text="1/0")),
        ("factor", Answer()),
        ("freezing", Answer()),
        ("freezing", Answer(goods={9})),
        ("edge", Answer(goods={0})),
        ("edge", Answer(goods={0}, buyers={-1})),
        ("thawing", Answer(goods={9})),
    ],
)
def test_what_is_no_answer_is_not_marked_wrong(kind, answer):
    assert asked(PICNIC, kind)[0].grade(answer).right is None
