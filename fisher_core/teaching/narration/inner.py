"""The answer to "How was this found?": the inner steps behind a step, put into words."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.balance import Levelling
from fisher_core.algorithms.flow import Flow, neighbours, total
from fisher_core.algorithms.search import Attempt
from fisher_core.algorithms.state import flow_of, ledger_of, network_of, snapshot_of
from fisher_core.exact import Rational
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.narration.searches import searches
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import Names, either, equals, in_decimals, number, told_apart


class InnerStep(NamedTuple):
    """One max-flow, on the edges of the step `base`."""

    narration: Narration
    base: int
    flow: Flow
    s_side: Collection[int]  # the goods on the s-side of its maximal min-cut
    budgets: Mapping[int, Rational] | None = None  # where they are not the buyers' own
    factor: Rational | None = None  # the x that is tried, in a search for the tight set


def narrate(tone: str, title: str, text: str, symbols: str) -> Narration:
    """A narration in which different numbers look different."""
    return Narration(tone, *told_apart(title, text, symbols))


class Explainer:
    """Explains any step of one run, in any order."""

    def __init__(self, recording: Recording, most_levellings: int) -> None:
        self._events, self._names = recording.events, Names(recording.market)
        self._ledger = ledger_of(recording.events[0].state)
        self._most_levellings = most_levellings

    def explain(self, step: int) -> list[InnerStep]:
        """A rise shares its search with the event that ends it, and so does a balanced flow."""
        shares = step and isinstance(self._events[step - 1], ev.PricesRaised | ev.FlowBalanced)
        inner = [*(self._work_for(step - 1) if shares else ()), *self._work_for(step)]
        return inner or [self._plain_flow(step)]

    def _work_for(self, step: int) -> Iterator[InnerStep]:
        base, event = max(step - 1, 0), self._events[step]
        work = searches(self._events[base], event)
        for k, attempt in enumerate(work.tight_set):
            yield self._attempt(base, attempt, k, vars(event)["race"])
        if work.epsilon_cut:
            yield self._epsilon_cut(base, work.epsilon_cut, event)
        yield from self._levellings(step, work.balancing)

    def _attempt(self, base: int, attempt: Attempt, k: int, race: ev.Race) -> InnerStep:
        state, names, x = self._events[base].state, self._names, f"x {equals(attempt.factor)}"
        money = total(self._ledger.budgets, attempt.flow.left)
        cost = total(snapshot_of(state).prices, attempt.goods)
        goods = names.goods(attempt.goods) if k else "the active goods"
        whose = "active buyers'" if state.frozen_buyers else "buyers'"
        text = (
            f"Before the rise, {goods} cost {number(cost)}, against {number(money)} of {whose} "
            "money. At that ratio"
        )
        if attempt.flow.unsold:
            text += (
                f", goods worth {number(money - attempt.flow.value)} stay unsold. "
                f"The first tight set lies in the s-side: {names.goods(attempt.s_side)}."
            )
            title, tone = f"Try {x}: too high", "rise"
        else:
            text += f" it all sells, so this is the first tight set. {self._rival(race)}"
            title, tone = f"Try {x}: tight", "freeze"
        narration = narrate(tone, title, text, f"§4, max-flow {k + 1}: x = m(B) / m(A)")
        return InnerStep(narration, base, attempt.flow, attempt.s_side, factor=attempt.factor)

    def _rival(self, race: ev.Race) -> str:
        if race.edge is None:
            return "No new edge can appear."
        x = f"x {equals(race.edge.factor)}"
        if race.winner is race.edge:
            return f"But a new edge comes sooner, at {x}."
        return f"The nearest new edge, at {x}, is no sooner."

    def _epsilon_cut(self, base: int, flow: Flow, event: ev.Event) -> InnerStep:
        s_side, epsilon = flow.s_side(), in_decimals(event.state.epsilon)
        part = "active" if isinstance(event, ev.TightSetFrozen) else "frozen"
        unit = all(self._ledger.supplies[j] == 1 for j in flow.prices)
        each = f"each {part} good" if unit else f"the whole supply of each {part} good"
        sentences = [f"For this cut only, {each} costs ε = {epsilon} more."]
        if s_side:
            goods = self._names.goods(s_side)
            sentences.append(f"Spare money cannot reach {goods}: the s-side, frozen.")
        if t_side := flow.prices.keys() - s_side:
            goods = self._names.goods(t_side)
            sentences.append(f"Spare money can reach {goods}: the t-side, active.")
        title, text = f"Cut with ε on the {part} prices", " ".join(sentences)
        narration = narrate("freeze", title, text, "§6: the maximal min-cut")
        return InnerStep(narration, base, flow, s_side)

    def _levellings(self, step: int, attempts: Sequence[Levelling]) -> Iterator[InnerStep]:
        for k, (delta, budgets, flow) in enumerate(attempts[: self._most_levellings], 1):
            s_side, buyers = flow.s_side(), self._names.buyers(budgets)
            goods = self._names.goods(flow.prices)
            text = (
                f"Lower the {either(budgets, 'budget', 'budgets')} of {buyers} by δ "
                f"{equals(delta)}, stopping at 0, to the cost of {goods}. "
            )
            if flow.unsold:
                text += f"Not all sells, so balance the s-side apart: {self._names.goods(s_side)}."
                tone, outcome = "rise", "split"
            else:
                text += "It all sells, so each keeps δ, or the whole budget if that is less."
                tone, outcome = "done", "balanced"
            symbols = f"Max-flow {k} of {len(attempts)}, one connected component at a time"
            if len(attempts) > self._most_levellings:
                symbols += f"; the first {self._most_levellings} are shown"
            narration = narrate(tone, f"Try δ {equals(delta)}: {outcome}", text, symbols)
            yield InnerStep(narration, step, flow, s_side, budgets)

    def _plain_flow(self, step: int) -> InnerStep:
        event = self._events[step]
        network, prices = network_of(event.state), snapshot_of(event.state).prices
        flow = Flow(network, {j: prices[j] for j in self._ledger.goods}, flow_of(event.state))
        s_side = flow.s_side()
        text = f"{self._rule(event)} Here the max-flow is {number(flow.value)}, the cost "
        if s_side:
            buyers = self._names.buyers(neighbours(network, s_side))
            text += f"of all the goods, and takes all the money of {buyers}."
        else:
            text += "of all the goods, and no set is tight."
        narration = narrate("plain", "No search was needed", text, "§3: the network N(p)")
        return InnerStep(narration, step, flow, s_side)

    def _rule(self, event: ev.Event) -> str:
        """What decided a step that took no search."""
        match event:
            case ev.Started() if self._ledger.goods:
                return "The start price is the smallest budget, or 1 if that is less, divided by n."
            case ev.Started():
                return "No good takes part."
            case ev.Thawed():
                return "What thaws is the frozen component of the new edge's good."
            case ev.EpsilonReduced() if event.new:
                return "The new ε is the old one divided by e, rounded to three significant digits."
            case ev.EpsilonReduced():
                return "The old ε was below 1/(nΔ²), so the last epoch has ε = 0."
        return "The run ends because the surplus is 0."
