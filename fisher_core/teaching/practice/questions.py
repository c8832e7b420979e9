"""Questions that ask a student to predict the next event, and their exact grading.

A verdict depends on the question and the answer alone. A question's words are made on first use.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.errors import MarketError
from fisher_core.exact import ONE, ZERO, Rational, spell
from fisher_core.teaching.narration.searches import starts_a_race
from fisher_core.teaching.practice.rounding import Typed, exactly, read_typed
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
    prompt: str
    hint: str
    solution: str  # with its working
    answer: Answer  # a right one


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
    def prompt(self) -> str:
        return told_apart(self._wording.prompt)[0]

    @property
    def hint(self) -> str:
        return self._wording.hint

    @property
    def solution(self) -> str:
        return told_apart(self._wording.solution)[0]

    @property
    def answer(self) -> Answer:
        return self._wording.answer


class Prediction(Question):
    """A question about the event at step `about`. Its `step` and `kind` name it within a run."""

    kind: ClassVar[str]

    def __init__(self, recording: Recording, step: int, about: int) -> None:
        self.step, self.about, self.algorithm = step, about, recording.algorithm
        self.state, self.event = recording.events[step].state, recording.events[about]

    @cached_property
    def sums(self) -> Working:
        return Working(self.state)

    @property
    def race(self) -> ev.Race:
        assert isinstance(self.event, ev.TightSetFrozen | ev.EqualityEdgeAdded)
        return self.event.race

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
        x, goods = self.race.tight.factor, self.race.tight.goods
        return f"The nearest tight set needs x {equals(x)}: {self.sums.weigh(goods, x)}."

    def _edge(self) -> str:
        if (edge := self.race.edge) is None:
            return "No active buyer values any frozen good."
        name = self.sums.names.edges([(edge.buyer, edge.good)])
        return f"The nearest new edge, {name}, needs x {equals(edge.factor)}."

    def _pose(self) -> Wording:
        return Wording(
            prompt="Multiply the active prices by x, from x = 1 up. Which event comes first?",
            hint="Find the x at which some active goods would cost all that their active buyers "
            "have. Then find the x at which an active buyer would like a frozen good just as much.",
            solution=f"{self._outcome()} {self._tight()} {self._edge()}",
            answer=Answer(choice=int(self.race.winner is self.race.edge)),
        )

    def _judge(self, answer: Answer) -> Verdict:
        if answer.choice not in (0, 1):
            return Verdict(None, "Choose one of the two.")
        if self._tie or answer.choice == self.answer.choice:
            return Verdict(True, self._outcome())
        if answer.choice == 1 and self.race.edge is None:
            return Verdict(False, f"{self._edge()} So no edge can appear.")
        why = self._edge() if answer.choice else self._tight()
        return Verdict(False, f"{why} The other event comes sooner.")


class Factor(Prediction):
    kind = "factor"
    field = "x ="

    def _pose(self) -> Wording:
        first, sums = self.race.winner, self.sums
        if isinstance(first, ev.TightSet):
            event = "is a set first tight"
            hint = (
                "For a set of active goods, divide its active buyers' money by what it costs now. "
                "The smallest such ratio is the answer; it can be 1."
            )
            working = (
                f"The cost of {sums.subject(first.goods)} is {number(sums.cost(first.goods, ONE))}"
                f", and {sums.payers(first.goods)} {number(sums.money(first.goods))}. "
                f"Money ÷ cost gives x {exactly(first.factor)}, and no active set gives less."
            )
        else:
            event = "does the first new edge appear"
            hint = (
                "Divide an active buyer's best utility per coin by what a frozen good gives. "
                "The smallest such ratio is the answer; it can be 1."
            )
            working = (
                f"{sums.names.buyer[first.buyer]} gets {number(sums.alpha(first.buyer))} per coin "
                f"from active goods and {number(sums.bang(first.buyer, first.good))} from "
                f"{sums.names.good[first.good]}. The first ÷ the second gives "
                f"x {exactly(first.factor)}, and no other pair gives less."
            )
        return Wording(
            prompt=f"Multiply the active prices by x, from x = 1 up. At what x {event}?",
            hint=hint,
            solution=working,
            answer=Answer(text=spell(first.factor)),
        )

    def _judge(self, answer: Answer) -> Verdict:
        try:
            typed = read_typed(re.sub(r"(?i)^\s*(x\s*[=≈]|[x×=])", "", answer.text))
        except MarketError as error:
            return Verdict(None, f"x: {error}.")
        exact = self.race.winner.factor
        meant = self._meanings(typed)
        if len(meant) > 1:
            return Verdict(
                None, "That could be two different answers. Give more digits, or a fraction."
            )
        if meant == {exact}:
            start = "It happens at" if typed.value == exact else "Unrounded,"
            return Verdict(True, f"{start} x {exactly(exact)}.")
        return Verdict(False, self._miss(typed.value))

    def _meanings(self, typed: Typed) -> set[Rational]:
        """The number typed, or else the results of sums, right or wrong, that round to it.

        The right one has no special place, so a request for more digits gives nothing away.
        """
        near = {x for x in self.sums.factors if typed.rounds(x)} if typed.slack else set()
        return near if near and typed.value not in near else {typed.value}

    def _miss(self, x: Rational) -> str:
        first, sums, at = self.race.winner, self.sums, f"at x {equals(x)}"
        if x < 1:
            return f"Too low: {at} prices would fall, and they never do."
        if x < first.factor:
            others = either(sums.active_goods, "No", "No smaller set is tight either, and no")
            return f"Too low: {at}, {sums.weigh(sums.active_goods, x)}. {others} edge is due yet."
        if isinstance(first, ev.TightSet):
            return f"Too high: {at}, {sums.weigh(first.goods, x)}."
        return f"Too high: {at}, {sums.compare(first.buyer, first.good, x)}."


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
        ask = f"Which goods {self._verb}? Choose them."
        hint = (
            "Find the largest set of active goods that, at x times their prices, costs all that "
            "its active buyers have."
        )
        solution = f"At x {equals(tight.factor)}, {sums.weigh(tight.goods, tight.factor)}."
        if epsilon := self.state.epsilon:
            ask = f"With ε = {in_decimals(epsilon)}, which goods freeze? Choose them."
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
        return Wording(f"A set is tight {at}. {ask}", hint, solution, Answer(goods=goods))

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
        if sums.money(chosen) > sums.cost(chosen, x, self.state.epsilon or ZERO):
            return Verdict(
                False, f"{does}, within a larger set that shares the same buyers' money."
            )
        return Verdict(False, f"{does}, but that is not all.")

    def _too_many(self, extra: frozenset[int]) -> str:
        """Money that the right set cannot use up is more than these goods cost."""
        sums, x, epsilon = self.sums, self.race.tight.factor, self.state.epsilon or ZERO
        money, payers = sums.money(extra, beyond=self.answer.goods), sums.payers(extra)
        aside = " beyond those whose money other goods use up" if money < sums.money(extra) else ""
        if aside:
            payers = f"{either(extra, 'its', 'their')} buyers{aside} have"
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
            prompt=f"A new edge appears {_at(edge.factor)}. Choose its good and its buyer.",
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

    def _pose(self) -> Wording:
        rule, goods = THAW_RULES[self.algorithm], self.state.frozen_goods
        goods -= self.event.state.frozen_goods
        prompt = "Which goods thaw now? Choose them."
        if self.algorithm == "scaling":
            epsilon = in_decimals(self.state.epsilon)
            prompt = f"With ε = {epsilon}, which goods thaw now? Choose them, or none if none does."
        solution = f"{rule.reason} {self.sums.names.goods(goods)}."
        if not goods:
            solution = f"Nothing thaws. {rule.refusal} any of them, so the edge's buyer freezes."
        return Wording(prompt, rule.hint, solution, Answer(goods=goods))

    def _judge(self, answer: Answer) -> Verdict:
        chosen, right, rule = answer.goods, self.answer.goods, THAW_RULES[self.algorithm]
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


def predictions_at(recording: Recording, step: int) -> list[Prediction]:
    """The questions that are asked with the run paused at a step, in order."""
    events = recording.events
    if not 0 <= step < len(events) - 1:
        return []
    now, following = events[step], events[step + 1]
    if isinstance(following, ev.Thawed | ev.ActiveSetGrown):
        return [Thawing(recording, step, step + 1)]
    if not starts_a_race(now, following):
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
