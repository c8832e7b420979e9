"""Questions that ask a student to predict the next event, and their exact grading.

A verdict depends on the question and the answer alone. A question's words are made on first use.
Up to three questions are about one event, and nothing said of one answers the next.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.errors import MarketError
from fisher_core.exact import ONE, ZERO, Rational, spell
from fisher_core.teaching.narration.epsilon import first_effect
from fisher_core.teaching.narration.prompts import is_a_tie, new_edge_at
from fisher_core.teaching.narration.searches import starts_a_race
from fisher_core.teaching.practice.ratios import EXACT_DIGITS, Ratios
from fisher_core.teaching.practice.rounding import Typed, as_typed, exactly, read_typed
from fisher_core.teaching.practice.working import Working
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import either, equals, in_decimals, number, told_apart


class Answer(NamedTuple):
    choice: int | None = None
    text: str = ""
    goods: frozenset[int] = frozenset()
    buyers: frozenset[int] = frozenset()


class Verdict(NamedTuple):
    right: bool | None  # None if this was no answer yet, which costs no try
    text: str


class Wording(NamedTuple):
    ask: str
    how: str  # to answer
    hint: str
    solution: str
    answer: Answer  # a right one
    working: str = ""  # the solution in full, where that would answer a later question


class Question(ABC):
    """Asked with the run paused at `step`. Nothing later may be shown until it is settled."""

    step: int
    choices: Sequence[str] = ()
    field = ""  # the label of a number to type
    pick: tuple[str, ...] = ()  # the sides of the graph to click in; with both, one of each

    @abstractmethod
    def _pose(self) -> Wording: ...

    @abstractmethod
    def _judge(self, answer: Answer) -> Verdict: ...

    def grade(self, answer: Answer) -> Verdict:
        right, text = self._judge(answer)
        return Verdict(right, *told_apart(text))

    @cached_property
    def _wording(self) -> Wording:
        return self._pose()

    @property
    def ask(self) -> str:
        return told_apart(self._wording.ask)[0]

    @property
    def how(self) -> str:
        return self._wording.how

    @property
    def prompt(self) -> str:
        """What is asked, and how to answer."""
        return f"{self.ask} {self.how}".rstrip()

    @property
    def hint(self) -> str:
        return self._wording.hint

    @property
    def solution(self) -> str:
        return told_apart(self._wording.solution)[0]

    @property
    def working(self) -> str:
        """The solution with every name and number, for when no more is asked about the event."""
        return told_apart(self._wording.working or self._wording.solution)[0]

    @property
    def answer(self) -> Answer:
        return self._wording.answer


class Prediction(Question):
    """A question about the event at step `about`. Its `step` and `kind` name it within a run."""

    kind: ClassVar[str]

    def __init__(self, recording: Recording, step: int, about: int) -> None:
        self.step, self.about, self.algorithm = step, about, recording.algorithm
        self.state, self.event = recording.events[step].state, recording.events[about]
        self._events = recording.events

    @cached_property
    def sums(self) -> Working:
        return Working(self.state)

    @cached_property
    def epsilon(self) -> Rational:
        """0 until ε has changed something, since up to then the rules of Algorithm 1 will do."""
        matters = first_effect(self._events) <= self.about
        return (self.state.epsilon or ZERO) if matters else ZERO

    @property
    def _rise(self) -> str:
        active = self.sums.active_goods
        if len(active) > 1 and not self.state.frozen_goods:
            return "All prices rise by a factor x."
        prices, rise = either(active, "price", "prices"), either(active, "rises", "rise")
        return f"The {prices} of {self.sums.names.goods(active)} {rise} by a factor x."

    @property
    def race(self) -> ev.Race:
        assert isinstance(self.event, ev.TightSetFrozen | ev.EqualityEdgeAdded)
        return self.event.race

    def _with_epsilon(self, part: str) -> str:
        epsilon, unit = in_decimals(self.epsilon), set(self.sums.market.supplies) == {1}
        prices = f"each {part} price" if unit else f"the cost of each {part} good's whole supply"
        return f"With ε = {epsilon} added to {prices}"

    def _unknown(self, answer: Answer) -> bool:
        """Whether the answer points at something that is not in the market."""
        market = self.sums.market
        return not (
            all(0 <= j < len(market.goods) for j in answer.goods)
            and all(0 <= i < len(market.buyers) for i in answer.buyers)
        )


class FirstEvent(Prediction):
    kind = "first"
    choices = ("A set of goods goes tight", "A new equality edge appears")

    @property
    def _tie(self) -> bool:
        return self.race.edge is not None and self.race.edge.factor == self.race.tight.factor

    def _outcome(self) -> str:
        if self._tie:
            return "Both come at the same x. The algorithm takes the tight set first."
        return f"{self.choices[self.race.winner is self.race.edge]} first."

    def _tight(self) -> str:
        return f"The nearest tight set needs x {equals(self.race.tight.factor)}"

    def _edge(self, name: str = "") -> str:
        if (edge := self.race.edge) is None:
            return "No active buyer values any frozen good, so no edge can appear."
        return f"The nearest new edge{name} needs x {equals(edge.factor)}."

    def _loser(self) -> str:
        return f"{self._tight()}." if self.race.winner is self.race.edge else self._edge()

    def _pose(self) -> Wording:
        tight, edge = self.race.tight, self.race.edge
        name = f", {self.sums.names.edges([(edge.buyer, edge.good)])}," if edge else ""
        return Wording(
            ask=f"{self._rise} Which event comes first?",
            how="",
            hint="Find the x at which some active goods would cost their active buyers' whole "
            "budgets. Then find the x at which an active buyer would like a frozen good as much.",
            solution=self._outcome() if self._tie else f"{self._outcome()} {self._loser()}",
            answer=Answer(choice=int(self.race.winner is edge)),
            working=f"{self._outcome()} {self._tight()}: "
            f"{self.sums.weigh(tight.goods, tight.factor)}. {self._edge(name)}",
        )

    def _judge(self, answer: Answer) -> Verdict:
        if answer.choice not in (0, 1):
            return Verdict(None, "Choose one of the two.")
        if self._tie or answer.choice == self.answer.choice:
            return Verdict(True, self.solution)
        sooner = " The other event comes sooner." if self.race.edge else ""
        return Verdict(False, self._loser() + sooner)


class Factor(Prediction):
    kind = "factor"
    field = "x ="

    @cached_property
    def _ratios(self) -> Ratios:
        return Ratios(self.sums)

    @cached_property
    def digits(self) -> int | None:
        """The significant digits that an answer needs; None if only exact work will do."""
        return self._ratios.digits_for(self.race.winner.factor)

    def _pose(self) -> Wording:
        first, sums = self.race.winner, self.sums
        if isinstance(first, ev.TightSet):
            event = "is a set first tight"
            hint = "For a set of active goods, divide its active buyers' budgets by its cost now."
            top, bottom = number(sums.money(first.goods)), number(sums.cost(first.goods, ONE))
            solution = f"The smallest ratio of budgets to cost is {top} ÷ {bottom}"
            working = (
                f"The cost of {sums.subject(first.goods)} is {bottom}, and "
                f"{sums.payers(first.goods)} {top}. "
                f"Money ÷ cost gives x {exactly(first.factor)}, and no active set gives less."
            )
        else:
            event = "does the first new edge appear"
            hint = "Divide an active buyer's best utility per coin by what a frozen good gives."
            top = number(sums.alpha(first.buyer))
            bottom = number(sums.bang(first.buyer, first.good))
            solution = f"The smallest ratio of a best buy to a frozen good is {top} ÷ {bottom}"
            working = (
                f"{sums.names.buyer[first.buyer]} gets {top} per coin from active goods and "
                f"{bottom} from {sums.names.good[first.good]}. The first ÷ the second gives "
                f"x {exactly(first.factor)}, and no other pair gives less."
            )
        how = f"Give it exactly, or to at least {self.digits} significant digits."
        if not self.digits:
            digits = self._ratios.exact_digits_for(first.factor)
            how = f"It is close: work from exact values, and give a fraction or {digits} digits."
        return Wording(
            ask=f"{self._rise} At what x {event}?",
            how=how,
            hint=f"{hint} The smallest such ratio is the answer.",
            solution=f"{solution}, so x {exactly(first.factor)}.",
            answer=Answer(text=spell(first.factor)),
            working=working,
        )

    def meaning(self, answer: Answer) -> Rational | None:
        """The x that an answer stands for, as 5.999 does for 6. None if it could be two."""
        meant = self._ratios.meant_by(_typed(answer), self.digits or EXACT_DIGITS)
        return meant.pop() if len(meant) == 1 else None

    def _judge(self, answer: Answer) -> Verdict:
        if not answer.text.strip():
            return Verdict(None, "Type a number for x.")
        try:
            typed, meant = _typed(answer).value, self.meaning(answer)
        except MarketError as error:
            return Verdict(None, f"x: {error}.")
        if meant is None:
            return Verdict(None, f"That could be two different answers. {self.how}")
        if meant == self.race.winner.factor:
            start = "It happens at" if typed == meant else "Unrounded,"
            return Verdict(True, f"{start} x {exactly(meant)}.")
        return Verdict(False, self._miss(typed))

    def _miss(self, x: Rational) -> str:
        first, sums, at = self.race.winner, self.sums, f"at x {as_typed(x)}"
        if x < 1:
            return f"Too low: {at} prices would fall, and they never do."
        if x < first.factor:
            others = either(sums.active_goods, "No", "No smaller set is tight either, and no")
            return f"Too low: {at}, {sums.weigh(sums.active_goods, x)}. {others} edge is due yet."
        if isinstance(first, ev.TightSet):
            cost, money = number(sums.cost(first.goods, x)), number(sums.money(first.goods))
            return f"Too high: {at}, some active set would cost {cost}, against budgets of {money}."
        best, frozen = sums.alpha(first.buyer) / x, sums.bang(first.buyer, first.good)
        return (
            f"Too high: {at}, some active buyer would get only {number(best)} per coin from "
            f"active goods, against {number(frozen)} from a frozen one."
        )


def _typed(answer: Answer) -> Typed:
    return read_typed(re.sub(r"(?i)^\s*(x\s*[=≈]|[x×=])", "", answer.text))


class Freezing(Prediction):
    kind = "freezing"
    pick = ("goods",)

    @property
    def _verb(self) -> str:
        """Under `balanced` a tight set ends the phase, and the next phase starts afresh."""
        return "go tight" if self.algorithm == "balanced" else "freeze"

    def _pose(self) -> Wording:
        tight, sums = self.race.tight, self.sums
        goods, at = self.event.state.frozen_goods - self.state.frozen_goods, _at(tight.factor)
        ask = f"Which goods {self._verb}?"
        hint = (
            "Find the largest set of active goods that, at x times their prices, costs the whole "
            "budgets of its active buyers."
        )
        solution = f"At x {equals(tight.factor)}, {sums.weigh(tight.goods, tight.factor)}."
        if self.epsilon:
            ask = f"{self._with_epsilon('active')}, which goods freeze?"
            hint = (
                "Multiply each active good's cost by x, add ε, and sell all you can. Freeze the "
                "goods that spare money cannot reach, even if buyers switch between best buys."
            )
            if almost := goods - tight.goods:
                solution += (
                    f" With ε added, spare money cannot reach {sums.names.goods(almost)} either."
                )
            elif goods != sums.active_goods:
                solution += " With ε added, spare money still reaches every other active good."
        elif goods != sums.active_goods:
            solution += " No larger set is tight."
        ask = f"A set is tight {at}. {ask}"
        return Wording(ask, "Choose them.", hint, solution, Answer(goods=goods))

    def _judge(self, answer: Answer) -> Verdict:
        chosen, right, sums = answer.goods, self.answer.goods, self.sums
        if not chosen or self._unknown(answer):
            return Verdict(None, "Choose at least one good.")
        if chosen == right:
            return Verdict(True, self.solution)
        if idle := chosen - sums.active_goods:
            return Verdict(
                False, f"Only active goods can {self._verb}: not {sums.names.goods(idle)}."
            )
        if extra := chosen - right:
            return Verdict(False, self._too_many(extra))
        goods, x = sums.names.goods(chosen), self.race.tight.factor
        does = f"{goods} {either(chosen, 'does', 'do')} {self._verb}"
        if sums.money(chosen) > sums.cost(chosen, x, self.epsilon):
            return Verdict(
                False, f"{does}, within a larger set that shares the same buyers' money."
            )
        return Verdict(False, f"{does}, but that is not all.")

    def _too_many(self, extra: frozenset[int]) -> str:
        """Money that the right set cannot use up is more than these goods cost."""
        sums, x, epsilon = self.sums, self.race.tight.factor, self.epsilon
        money, payers = sums.money(extra, beyond=self.answer.goods), sums.payers(extra)
        aside = " beyond those whose money other goods use up" if money < sums.money(extra) else ""
        if aside:
            payers = f"{either(extra, 'its', 'their')} buyers{aside} bring"
        return (
            f"At x {equals(x)}{', with ε added' if epsilon else ''}, {sums.subject(extra)} would "
            f"cost {number(sums.cost(extra, x, epsilon))}, and {payers} {number(money)}. "
            f"Spare money reaches {either(extra, 'it', 'them')}."
        )


class NewEdge(Prediction):
    kind = "edge"
    pick = ("goods", "buyers")

    def _pose(self) -> Wording:
        edge = self.race.winner
        assert isinstance(edge, ev.NewEdge)
        working = self.sums.compare(edge.buyer, edge.good, edge.factor)
        return Wording(
            ask=f"A new edge appears {_at(edge.factor)}. Which is it?",
            how="Choose its good and its buyer.",
            hint="Divide each active buyer's best utility per coin by x. "
            "Which frozen good gives that buyer exactly as much?",
            solution=f"At x {equals(edge.factor)}, {working}.",
            answer=Answer(goods=frozenset({edge.good}), buyers=frozenset({edge.buyer})),
        )

    def _judge(self, answer: Answer) -> Verdict:
        if len(answer.goods) != 1 or len(answer.buyers) != 1 or self._unknown(answer):
            return Verdict(None, "Choose one good and one buyer.")
        (i,), (j,), x, sums = answer.buyers, answer.goods, self.race.winner.factor, self.sums
        if i not in sums.active_buyers:
            return Verdict(False, f"The buyer must be an active one: not {sums.names.buyer[i]}.")
        if j not in self.state.frozen_goods:
            return Verdict(False, f"The good must be a frozen one: not {sums.names.good[j]}.")
        why = f"At x {equals(x)}, {sums.compare(i, j, x)}"
        if sums.alpha(i) / x != sums.bang(i, j):
            return Verdict(False, f"{why}, which is less.")
        if (taken := (*self.answer.buyers, *self.answer.goods)) != (i, j):
            why += f". It ties with {sums.names.edges([(taken[0], taken[1])])}, which goes first"
        return Verdict(True, f"{why}.")


class ThawRule(NamedTuple):
    hint: str
    reason: str  # each of these ends in the names of some goods
    refusal: str
    further: str


THAW_RULES = {
    "basic": ThawRule(
        hint="Start at the new edge's good and follow every drawn edge among the frozen, even one "
        "that carries no money. That whole component thaws.",
        reason="The whole frozen component at the new edge thaws:",
        refusal="No path of drawn edges leads from the new edge to",
        further="The whole component thaws, even along edges that carry no money.",
    ),
    "scaling": ThawRule(
        hint="Add ε to each frozen good's cost, and sell all you can along the drawn edges. Thaw "
        "the goods that spare money reaches, even if buyers must switch between best buys.",
        reason="With ε added to each frozen good, spare money reaches",
        refusal="With ε added to each frozen good, no spare money reaches",
        further="With ε added to each frozen good, spare money reaches further.",
    ),
    "balanced": ThawRule(
        hint="Every good with an edge to an active buyer thaws. Whoever pays for such a good "
        "becomes active too, and so on.",
        reason="The active buyers, with those who pay for their goods and so join them, also want",
        refusal="Neither the active buyers nor those who join them want",
        further="The active buyers, with those who join them, want more.",
    ),
}


class Thawing(Prediction):
    kind = "thawing"
    pick = ("goods",)

    @property
    def _rule(self) -> ThawRule:
        as_basic = self.algorithm == "scaling" and not self.epsilon
        return THAW_RULES["basic" if as_basic else self.algorithm]

    def _pose(self) -> Wording:
        rule, goods = self._rule, self.state.frozen_goods - self.event.state.frozen_goods
        ask, how = "Which goods thaw?", "Choose them."
        if self.epsilon:
            ask = f"{self._with_epsilon('frozen')}, which goods thaw?"
            how = "Choose them, or none if none does."
        ask = f"{new_edge_at(self._events, self.step)} {ask}"
        solution = f"{rule.reason} {self.sums.names.goods(goods)}."
        if not goods:
            solution = f"Nothing thaws. {rule.refusal} any of them, so the edge's buyer freezes."
        return Wording(ask, how, rule.hint, solution, Answer(goods=goods))

    def _judge(self, answer: Answer) -> Verdict:
        chosen, right, rule = answer.goods, self.answer.goods, self._rule
        names = self.sums.names
        if self._unknown(answer):
            return Verdict(None, "Choose among the goods.")
        if chosen == right:
            return Verdict(True, self.solution)
        if idle := chosen - self.state.frozen_goods:
            return Verdict(False, f"Only frozen goods can thaw: not {names.goods(idle)}.")
        if extra := chosen - right:
            return Verdict(False, f"{rule.refusal} {names.goods(extra)}.{self._undrawn(extra)}")
        if not chosen:
            return Verdict(False, f"Something does thaw. {rule.hint}")
        does = f"{names.goods(chosen)} {either(chosen, 'does', 'do')} thaw"
        return Verdict(False, f"{does}, but that is not all. {rule.further}")

    def _undrawn(self, extra: frozenset[int]) -> str:
        """A tie that is not in the graph, which a student may have followed from the utilities."""
        sums, after = self.sums, self.event.state
        for i in sorted((sums.active_buyers | self.state.frozen_buyers) - after.frozen_buyers):
            alpha = sums.alpha(i)
            for j in sorted(extra):
                if sums.bang(i, j) == alpha and (i, j) not in self.state.edges:
                    return f" The tie {sums.names.edges([(i, j)])} is not in the graph yet."
        return ""


def _at(x: Rational) -> str:
    return "at once, at x = 1" if x == 1 else f"at x {exactly(x)}"


def predictions_at(recording: Recording, step: int, even_ties: bool = False) -> list[Prediction]:
    """The questions that are asked with the run paused at a step, in order.

    An event that needs no rise is already in the picture. With `even_ties` it is asked about all
    the same, for a lesson or a stored class that names it.
    """
    events = recording.events
    if not 0 <= step < len(events) - 1:
        return []
    now, following = events[step], events[step + 1]
    if isinstance(following, ev.Thawed | ev.ActiveSetGrown):
        return [Thawing(recording, step, step + 1)]
    if not starts_a_race(now, following) or (is_a_tie(following) and not even_ties):
        return []
    about = step + 1 + isinstance(following, ev.PricesRaised)
    tight = isinstance(events[about], ev.TightSetFrozen)
    kinds: list[type[Prediction]] = [Factor, Freezing if tight else NewEdge]
    if now.state.frozen_goods:  # otherwise only a tight set can come
        kinds.insert(0, FirstEvent)
    return [kind(recording, step, about) for kind in kinds]


def predictions(recording: Recording) -> list[Prediction]:
    """Every question about a run, in order."""
    steps = range(len(recording.events))
    return [question for step in steps for question in predictions_at(recording, step)]
