"""The answer to "How was this found?": the inner steps behind a step, put into words."""

from collections.abc import Collection, Iterator, Mapping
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
from fisher_core.teaching.words import Names, equals, in_decimals, number


class InnerStep(NamedTuple):
    """One max-flow, on the edges of the step `base`."""

    narration: Narration
    base: int
    flow: Flow
    s_side: Collection[int]
    budgets: Mapping[int, Rational] | None = None  # where they are not the buyers' own


class Explainer:
    """Asked for the steps in order, it gives a rise and the event that ends it the same search."""

    def __init__(self, recording: Recording, most_levellings: int) -> None:
        self._events, self._names = recording.events, Names(recording.market)
        self._ledger = ledger_of(recording.events[0].state)
        self._most_levellings = most_levellings
        self._carried: list[InnerStep] = []

    def explain(self, step: int) -> list[InnerStep]:
        base = max(step - 1, 0)
        event = self._events[step]
        work = searches(self._events[base], event)
        inner = list(self._carried)
        for k, attempt in enumerate(work.tight_set):
            inner.append(self._attempt(base, attempt, k, event))
        if work.epsilon_cut:
            inner.append(self._epsilon_cut(base, work.epsilon_cut, event))
        inner += self._levellings(step, list(work.balancing))
        inner = inner or [self._plain_flow(step)]
        passes_on = isinstance(event, ev.PricesRaised | ev.FlowBalanced)
        self._carried = inner if passes_on else []
        return inner

    def _attempt(self, base: int, attempt: Attempt, k: int, event: ev.Event) -> InnerStep:
        state, names, x = self._events[base].state, self._names, f"x {equals(attempt.factor)}"
        money = total(self._ledger.budgets, attempt.flow.left)
        cost = total(snapshot_of(state).prices, attempt.goods)
        text = (
            f"{'Take the active goods, before any rise' if k == 0 else 'Search only that s-side'}: "
            f"{names.goods(attempt.goods)}, costing {number(cost)} against {number(money)} of "
            f"money, so try {x}. "
        )
        if attempt.flow.unsold:
            unsold = number(money - attempt.flow.value)
            text += (
                f"Goods worth {unsold} stay unsold, so x is too high. The min-cut puts "
                f"{names.goods(attempt.s_side)} on the s-side, and the tight set lies in there."
            )
            title, tone = f"Try {x}: too high", "rise"
        else:
            text += "Everything sells and no money is left, so this is the tight set. "
            text += self._rival(vars(event)["race"])
            title, tone = f"Try {x}: tight", "freeze"
        symbols = f"§4, max-flow {k + 1}: x = m(B) / m(A)"
        return InnerStep(Narration(tone, title, text, symbols), base, attempt.flow, attempt.s_side)

    def _rival(self, race: ev.Race) -> str:
        if race.edge is None:
            return "No new edge can come first."
        edge = self._names.edges([(race.edge.buyer, race.edge.good)])
        order = "so it comes first" if race.winner is race.edge else "which is no sooner"
        return f"The nearest new edge, {edge}, needs x {equals(race.edge.factor)}, {order}."

    def _epsilon_cut(self, base: int, flow: Flow, event: ev.Event) -> InnerStep:
        s_side, epsilon = flow.s_side(), in_decimals(event.state.epsilon)
        part = "active" if isinstance(event, ev.TightSetFrozen) else "frozen"
        text = f"For this cut only, each {part} good costs ε = {epsilon} more. "
        if s_side:
            text += f"The buyers of {self._names.goods(s_side)} then run out of money: that is "
            text += "the s-side of the maximal min-cut, and it is frozen. "
        if t_side := flow.prices.keys() - s_side:
            text += f"Spare money can reach {self._names.goods(t_side)}: the t-side, active."
        title = f"Cut with ε on the {part} prices"
        narration = Narration("freeze", title, text.strip(), "§6: the maximal min-cut")
        return InnerStep(narration, base, flow, s_side)

    def _levellings(self, step: int, attempts: list[Levelling]) -> Iterator[InnerStep]:
        for k, (delta, budgets, flow) in enumerate(attempts[: self._most_levellings], 1):
            s_side = flow.s_side() if flow.unsold else frozenset()
            text = (
                f"Lower the budgets of {self._names.buyers(budgets)} by δ {equals(delta)}, "
                f"stopping at 0, so that they just pay for {self._names.goods(flow.prices)}. "
            )
            if s_side:
                text += "Not everything sells, so split at the min-cut, with "
                text += f"{self._names.goods(s_side)} on the s-side, and balance each side alone."
            else:
                text += "Everything sells, so each keeps δ, or the whole budget if that is less."
            symbols = f"Max-flow {k} of {len(attempts)}, one connected component at a time"
            if len(attempts) > self._most_levellings:
                symbols += f"; the first {self._most_levellings} are shown"
            title = f"Try δ {equals(delta)}: {'split' if s_side else 'balanced'}"
            narration = Narration("rise" if s_side else "done", title, text, symbols)
            yield InnerStep(narration, step, flow, s_side, budgets)

    def _plain_flow(self, step: int) -> InnerStep:
        event = self._events[step]
        network, prices = network_of(event.state), snapshot_of(event.state).prices
        flow = Flow(network, {j: prices[j] for j in self._ledger.goods}, flow_of(event.state))
        s_side = flow.s_side()
        text = _WITHOUT_SEARCH.get(event.kind, "")
        text += f" In N(p) the max-flow is {number(flow.value)}, the total of the prices, and "
        if s_side:
            buyers = self._names.buyers(neighbours(network, s_side))
            text += f"it takes all the money of {buyers}."
        else:
            text += "no set is tight."
        narration = Narration("plain", "No search was needed", text.strip(), "§3: the network N(p)")
        return InnerStep(narration, step, flow, s_side)


_WITHOUT_SEARCH = {
    "started": "The start price is the smallest budget, or 1 if that is less, divided by n.",
    "thawed": "What thaws is all that edges connect to the new edge's good.",
    "epsilon_reduced": "The new ε is the old one divided by e, rounded to three digits.",
    "finished": "The run ends because the surplus is 0.",
}
