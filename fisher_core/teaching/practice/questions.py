"""Questions that ask a student to predict the next event, and their exact grading."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.flow import neighbours, total
from fisher_core.algorithms.state import ledger_of, network_of, snapshot_of
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, Rational, spell
from fisher_core.formats import read_number
from fisher_core.teaching.narration.searches import starts_a_race
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import Names, either, equals, in_decimals, number


class Answer(NamedTuple):
    choice: int | None = None
    text: str = ""
    goods: frozenset[int] = frozenset()
    buyers: frozenset[int] = frozenset()


class Verdict(NamedTuple):
    right: bool | None  # None if this was no answer yet, which costs no try
    text: str


class Question(ABC):
    """Asked with the run paused at `step`. Nothing later may be shown until it is settled."""

    step: int
    prompt: str
    hint: str
    solution: str
    choices: Sequence[str] = ()
    field = ""  # the label of a number to type
    pick: tuple[str, ...] = ()  # the sides of the graph to click in; with both, one of each

    @abstractmethod
    def grade(self, answer: Answer) -> Verdict: ...

    def right(self) -> Verdict:
        return Verdict(True, self.solution)


class Prediction(Question):
    """A question about the event at step `about`."""

    def __init__(self, recording: Recording, names: Names, step: int, about: int) -> None:
        self.step, self.about, self.names = step, about, names
        self.market, self.state = recording.market, recording.events[step].state
        self.network, self.now = network_of(self.state), snapshot_of(self.state)
        self.event = recording.events[about]
        self.pose()

    @abstractmethod
    def pose(self) -> None:
        """Set the prompt, the hint and the solution."""

    @property
    def race(self) -> ev.Race:
        assert isinstance(self.event, ev.TightSetFrozen | ev.EqualityEdgeAdded)
        return self.event.race

    def money(self, goods: Collection[int]) -> Rational:
        return total(self.network.budgets, neighbours(self.network, goods))

    def weigh(self, goods: Collection[int], x: Rational) -> str:
        """The goods' cost at x, against their buyers' money."""
        cost = number(total(self.now.prices, goods) * x)
        return (
            f"{self.names.goods(goods)} would cost {cost}, and {either(goods, 'its', 'their')} "
            f"buyers have {number(self.money(goods))}"
        )

    def bang(self, buyer: int, good: int) -> Rational:
        return self.market.utilities[buyer][good] / (self.state.prices[good] or 1)

    def alpha(self, buyer: int) -> Rational:
        return self.bang(buyer, next(j for i, j in self.state.edges if i == buyer))

    def compare(self, buyer: int, good: int, x: Rational) -> str:
        return (
            f"{self.names.buyer[buyer]} would get {number(self.alpha(buyer) / x)} per coin from "
            f"active goods and {number(self.bang(buyer, good))} from {self.names.good[good]}"
        )


class FirstEvent(Prediction):
    choices = ("A set of goods goes tight", "A new equality edge appears")

    def pose(self) -> None:
        self.prompt = "The active prices start to rise. Which event comes first?"
        self.hint = (
            "Find the x at which some active goods would cost all their buyers' money. Then find "
            "the x at which an active buyer would like a frozen good just as much."
        )
        race = self.race
        self._tie = race.edge is not None and race.edge.factor == race.tight.factor
        self.solution = f"{self.choices[race.winner is race.edge]} first."
        if self._tie:
            self.solution = "Both come at the same x. The algorithm takes the tight set first."

    def grade(self, answer: Answer) -> Verdict:
        race = self.race
        if answer.choice not in (0, 1):
            return Verdict(None, "Choose one of the two.")
        if self._tie or answer.choice == (race.winner is race.edge):
            return self.right()
        if answer.choice == 0:
            x = race.tight.factor
            why = f"No set is tight until x {equals(x)}, when {self.weigh(race.tight.goods, x)}"
        elif race.edge:
            edge = self.names.edges([(race.edge.buyer, race.edge.good)])
            why = f"The nearest new edge, {edge}, needs x {equals(race.edge.factor)}"
        else:
            why = "No active buyer values any frozen good"
        return Verdict(False, f"{why}. The other event comes sooner.")


class Factor(Prediction):
    field = "x ="

    def pose(self) -> None:
        first = self.race.winner
        if isinstance(first, ev.TightSet):
            self.prompt = "The active prices are multiplied by x. At what x does a set go tight?"
            self.hint = (
                "For a set of active goods, divide its buyers' money by its price. "
                "The set with the smallest ratio goes tight first."
            )
        else:
            self.prompt = "The active prices are multiplied by x. At what x does the edge appear?"
            self.hint = (
                "Divide an active buyer's best bang per buck by what a frozen good gives. "
                "The smallest such ratio comes first; it can be 1."
            )
        self.solution = f"It happens at x {equals(first.factor)}."

    def grade(self, answer: Answer) -> Verdict:
        try:
            x = read_number(re.sub(r"(?i)^\s*(x\s*=|[x×])", "", answer.text))
        except MarketError as error:
            return Verdict(None, f"x: {error}.")
        first = self.race.winner
        if x == first.factor:
            return self.right()
        if abs(x - first.factor) * 200 < first.factor:
            return Verdict(False, f"{answer.text.strip()} is close, but not exact. Use a fraction.")
        if x < 1:
            return Verdict(False, f"At x = {spell(x)} prices would fall, and they never do.")
        if x < first.factor:
            why = (
                f"Too low: at x {equals(x)}, {self.weigh(self.now.active_goods, x)}. "
                "No smaller set is tight yet either, and no new edge has appeared"
            )
        elif isinstance(first, ev.TightSet):
            why = f"Too high: at x {equals(x)}, {self.weigh(first.goods, x)}"
        else:
            why = f"Too high: at x {equals(x)}, {self.compare(first.buyer, first.good, x)}"
        return Verdict(False, f"{why}.")


class Freezing(Prediction):
    pick = ("goods",)

    def pose(self) -> None:
        x, epsilon = self.race.tight.factor, self.state.epsilon
        self._goods = self.event.state.frozen_goods - self.state.frozen_goods
        self.prompt = f"A set goes tight at x {equals(x)}. Which goods freeze? Click them."
        self.hint = "Look for goods that, at x times their price, cost all their buyers' money."
        self.solution = f"At x {equals(x)}, {self.weigh(self.race.tight.goods, x)}."
        if epsilon:
            self.prompt += f" Include the almost tight, with ε = {in_decimals(epsilon)}."
            self.hint += " Then add ε to each active price and look again."
        if almost := self._goods - self.race.tight.goods:
            self.solution += f" Within ε of tight, and frozen too: {self.names.goods(almost)}."

    def grade(self, answer: Answer) -> Verdict:
        chosen, x, epsilon = answer.goods, self.race.tight.factor, self.state.epsilon or ZERO
        if not chosen:
            return Verdict(None, "Click at least one good in the graph.")
        if chosen == self._goods:
            return self.right()
        if idle := chosen - self.now.active_goods:
            return Verdict(
                False, f"Only active goods can freeze now: not {self.names.goods(idle)}."
            )
        why = f"At x {equals(x)}, {self.weigh(chosen, x)}"
        if self.money(chosen) > total(self.now.prices, chosen) * x + epsilon * len(chosen):
            return Verdict(False, f"{why}: {'over ε per good' if epsilon else 'money'} to spare.")
        if extra := chosen - self._goods:
            return Verdict(False, f"{why}. But spare money can reach {self.names.goods(extra)}.")
        return Verdict(False, f"{why}. That does freeze, but so does more.")


class NewEdge(Prediction):
    pick = ("goods", "buyers")

    def pose(self) -> None:
        x = self.race.winner.factor
        self.prompt = f"A new edge appears at x {equals(x)}. Click its good and its buyer."
        self.hint = (
            "Hover over an active buyer and divide the best bang per buck by x. "
            "Does a frozen good give exactly that?"
        )
        edge = self.race.winner
        assert isinstance(edge, ev.NewEdge)
        self._taken = edge.buyer, edge.good
        self.solution = f"At x {equals(x)}, {self.compare(edge.buyer, edge.good, x)}."

    def grade(self, answer: Answer) -> Verdict:
        if len(answer.goods) != 1 or len(answer.buyers) != 1:
            return Verdict(None, "Click one good and one buyer in the graph.")
        (i,), (j,), x = answer.buyers, answer.goods, self.race.winner.factor
        if i in self.state.frozen_buyers or i not in ledger_of(self.state).buyers:
            return Verdict(False, f"The buyer must be an active one: not {self.names.buyer[i]}.")
        if j not in self.state.frozen_goods:
            return Verdict(False, f"The good must be a frozen one: not {self.names.good[j]}.")
        why = f"At x {equals(x)}, {self.compare(i, j, x)}"
        if self.alpha(i) / x != self.bang(i, j):
            return Verdict(False, f"{why}, which is less.")
        if (i, j) != self._taken:
            why += f". It ties with {self.names.edges([self._taken])}, which is added first"
        return Verdict(True, f"{why}.")


class Thawing(Prediction):
    pick = ("goods",)

    def pose(self) -> None:
        self._goods = self.state.frozen_goods - self.event.state.frozen_goods
        self.prompt = "Which goods thaw now? Click them, or none if none does."
        self.hint = "Follow the edges from the new edge's good. Where can spare money reach?"
        if self.state.epsilon:
            self.hint = "Add ε to each frozen price. Which goods can spare money still reach?"
        elif isinstance(self.event, ev.ActiveSetGrown):
            self.hint = "Whoever pays for a good that an active buyer wants becomes active too."
        self.solution = f"Thawing: {self.names.goods(self._goods) or 'nothing'}."

    def grade(self, answer: Answer) -> Verdict:
        chosen, names = answer.goods, self.names
        if chosen == self._goods:
            return self.right()
        if idle := chosen - self.state.frozen_goods:
            return Verdict(False, f"Only frozen goods can thaw: not {names.goods(idle)}.")
        if not (extra := chosen - self._goods):
            start = f"{names.goods(chosen)}: yes, but that is not all." if chosen else "Some does."
            return Verdict(False, f"{start} The active buyers' money can reach further.")
        if self.state.epsilon:
            why = "With ε added to the frozen prices, no spare money can reach"
        elif isinstance(self.event, ev.ActiveSetGrown):
            why = "Neither the active buyers nor those who join them want"
        else:
            why = "No path of edges leads from the new edge to"
        return Verdict(False, f"{why} {names.goods(extra)}.")


class MultipleChoice(Question):
    """A lesson's own question. Each option is its text, whether it is right, and why."""

    def __init__(self, step: int, prompt: str, options: Sequence[tuple[str, bool, str]]) -> None:
        self.step, self.prompt, self.hint, self._options = step, prompt, "", options
        self.choices = [text for text, _, _ in options]
        self.solution = next(f"{text}. {why}" for text, right, why in options if right)

    def grade(self, answer: Answer) -> Verdict:
        if answer.choice is None or not 0 <= answer.choice < len(self._options):
            return Verdict(None, "Choose an answer.")
        return Verdict(*self._options[answer.choice][1:])


def predictions(recording: Recording) -> Iterator[Prediction]:
    """Every question about a run, in order."""
    events, names = recording.events, Names(recording.market)
    for k, event in enumerate(events[1:], 1):
        if starts_a_race(events[k - 1], event):
            about = k + isinstance(event, ev.PricesRaised)
            tight = isinstance(events[about], ev.TightSetFrozen)
            kinds: list[type[Prediction]] = [Factor, Freezing if tight else NewEdge]
            if events[k - 1].state.frozen_goods:  # otherwise only a tight set can come
                kinds.insert(0, FirstEvent)
            yield from (kind(recording, names, k - 1, about) for kind in kinds)
        elif isinstance(event, ev.Thawed | ev.ActiveSetGrown):
            yield Thawing(recording, names, k - 1, k)
