"""What happened at each event and why, in at most three short sentences."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.flow import total
from fisher_core.algorithms.state import State, ledger_of, money_left, snapshot_of
from fisher_core.exact import ZERO, Rational
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import Names, either, equals, in_decimals, number


class Narration(NamedTuple):
    tone: str  # plain, rise, freeze, edge or done: its colour
    title: str
    text: str
    symbols: str = ""  # the same in the paper's symbols, and the edges that came or went


def squared_norm(state: State) -> Rational:
    """‖γ‖²: the sum of the squares of the buyers' surpluses."""
    left = money_left(state)
    return sum([left[i] * left[i] for i in ledger_of(state).buyers], ZERO)


class Narrator:
    """Tells one run. Each kind of event has the method of its name."""

    def __init__(self, recording: Recording) -> None:
        self._events, self._algorithm = recording.events, recording.algorithm
        self._market, self._names = recording.market, Names(recording.market)
        self._ledger = ledger_of(recording.events[0].state)

    def tell(self, step: int) -> Narration:
        event = self._events[step]
        method: Callable[[Any, Any], Narration] = getattr(self, f"_{event.kind}")
        return method(event, self._events[max(step - 1, 0)])

    def place(self, step: int) -> str:
        """Where in the run the step is."""
        state = self._events[step].state
        if state.epsilon is None:
            return f"Phase {state.phase}"
        return f"Epoch {state.epoch} · Phase {state.phase} · ε = {in_decimals(state.epsilon)}"

    def _started(self, event: ev.Started, before: ev.Event) -> Narration:
        if not self._ledger.goods:
            return Narration("plain", "Nothing to trade", "No buyer with money values any good.")
        unit = all(self._market.supplies[j] == 1 for j in self._ledger.goods)
        sentences = [
            f"{'Each good' if unit else 'The whole supply of each good'} starts at "
            f"{number(event.price)}, so any buyer could pay for everything."
        ]
        if event.lowered:
            goods = self._names.goods(event.lowered)
            prices = either(event.lowered, "price is", "prices are")
            sentences.append(f"For {goods} the {prices} cut further, until someone wants to buy.")
        sentences.append("Edges join each buyer to the goods with the most utility per coin.")
        symbols = f"M {equals(self._ledger.money)}, n = {len(self._ledger.goods)}"
        return Narration("plain", "Start with low prices", " ".join(sentences), symbols)

    def _prices_raised(self, event: ev.PricesRaised, before: ev.Event) -> Narration:
        goods, x = self._names.goods(event.goods), number(event.factor)
        if len(event.goods) == 1:
            (j,) = event.goods
            old, new = before.state.prices[j] or 0, event.state.prices[j] or 0
            what = f"The price of {goods}, the only active good, goes from {number(old)} to "
            what += f"{number(new)}."
        else:
            what = f"The prices of {goods} grow in step, so no buyer's choice among them changes."
        if isinstance(first := event.race.winner, ev.TightSet):
            why = f"the buyers of {self._names.goods(first.goods)} can pay no more"
        else:
            buyer, good = self._names.buyer[first.buyer], self._names.good[first.good]
            why = f"{buyer} starts to want {good}"
        return Narration(
            "rise",
            f"Active prices rise × {x}",
            f"{what} The surplus falls from {number(before.state.surplus)} to "
            f"{number(event.state.surplus)}. The rise stops when {why}.",
            f"p ← x · p on the active goods, x {equals(event.factor)}",
        )

    def _tight_set_frozen(self, event: ev.TightSetFrozen, before: ev.Event) -> Narration:
        names, prices = self._names, snapshot_of(event.state).prices
        cost, goods = number(total(prices, event.goods)), event.goods
        unit = all(self._market.supplies[j] == 1 for j in goods)
        subject = either(goods, "it costs" if unit else "all of it costs", "together they cost")
        subject = f"A tie, with no rise: {subject}" if _is_tie(event.race) else subject.capitalize()
        buyers = names.buyers(event.buyers)
        if len(event.buyers) == 1:
            payers = f"only buyer, {buyers}, has"
        else:
            payers = f"{buyers} have" if buyers[0].isdigit() else f"buyers, {buyers}, have"
        then = "the phase ends" if self._algorithm == "balanced" else "goods and buyers freeze"
        if self._algorithm != "balanced" and len(goods) == len(event.buyers) == 1:
            then = f"{names.both(goods, event.buyers)} freeze"
        text = (
            f"{subject} {cost}, and {either(goods, 'its', 'their')} {payers} exactly {cost}. "
            f"Any higher and some would go unsold, so {then}."
        )
        if almost := event.almost_tight_goods:
            money = number(total(self._ledger.budgets, event.almost_tight_buyers))
            text += (
                f" Almost tight, so frozen too: {names.goods(almost)}, costing "
                f"{number(total(prices, almost))} against {money} of money, within ε per good."
            )
        symbols = f"m(S) = m(Γ(S)) {equals(total(prices, goods))}" + self._changed(
            "dropped", event.dropped
        )
        return Narration("freeze", f"Tight set: {names.goods(goods)}", text, symbols)

    def _equality_edge_added(self, event: ev.EqualityEdgeAdded, before: ev.Event) -> Narration:
        i, j, names = event.buyer, event.good, self._names
        now, utility = snapshot_of(before.state), self._market.utilities[i]
        k = next(good for good, buyers in enumerate(now.buyers_of) if i in buyers)
        price = {good: now.prices[good] / self._ledger.supplies[good] for good in (j, k)}
        alpha = number(utility[j] / price[j])
        text = (
            f"{names.buyer[i]} gets {alpha} utility per coin from {names.good[k]} "
            f"({number(utility[k])} at price {number(price[k])}), and now just as much from "
            f"frozen {names.good[j]} ({number(utility[j])} at price {number(price[j])}). "
        )
        if _is_tie(event.race):
            text += "It is a tie: the edge joins the graph with no rise."
        else:
            text += "Both are best buys, so the edge joins the graph."
        title = f"New edge: {names.buyer[i]} – {names.good[j]}"
        return Narration("edge", title, text, f"α = u / p {equals(utility[j] / price[j])}")

    def _thawed(self, event: ev.Thawed, before: ev.EqualityEdgeAdded) -> Narration:
        names = self._names
        buyer, good = names.buyer[before.buyer], names.good[before.good]
        epsilon = f"ε = {in_decimals(event.state.epsilon)} added to each frozen price"
        thawing = names.both(event.goods, event.buyers)
        freezing = names.both(event.newly_frozen_goods, event.newly_frozen_buyers)
        dropped = self._changed("dropped", event.dropped)
        if not event.goods:
            text = (
                f"With {epsilon}, the frozen goods would use up even the money of {buyer}. "
                f"So {good} stays frozen, and the cut also freezes {freezing}. "
                "The printed Algorithm 2 has no way on from here."
            )
            return Narration("freeze", "Nothing thaws", text, f"s-side of the cut{dropped}")
        text = f"The money of {buyer} can now go to {good}, so "
        if event.state.epsilon is None:
            text += "that part is no longer tight. "
            symbols = "m(Γ(S)) > m(S) in the component S"
        else:
            text += f"money is left over even with {epsilon}. "
            symbols = "t-side of the maximal min-cut"
        text += f"Active again: {thawing}."
        if freezing:
            text += f" The same cut freezes {freezing}."
        return Narration("rise", f"Thaw: {names.goods(event.goods)}", text, symbols + dropped)

    def _epsilon_reduced(self, event: ev.EpsilonReduced, before: ev.Event) -> Narration:
        old, new = in_decimals(event.old), in_decimals(event.new)
        surplus, bound = number(event.state.surplus), len(self._ledger.goods) * event.old
        change = f"ε is divided by e, from {old} to {new}" if event.new else "ε drops to 0 at last"
        return Narration(
            "plain",
            f"New epoch: ε = {new}",
            f"Every good was frozen, but buyers still hold {surplus}. So {change}. "
            "Everything thaws, and less will now count as almost tight.",
            f"surplus {surplus}, bound nε = {in_decimals(bound)}"
            + self._changed("restored", event.restored),
        )

    def _flow_balanced(self, event: ev.FlowBalanced, before: ev.Event) -> Narration:
        old, new = squared_norm(before.state), squared_norm(event.state)
        if new < old:
            change = f"The sum of their squares falls from {number(old)} to {number(new)}."
        else:
            change = f"They already were: the sum of their squares stays {number(new)}."
        return Narration(
            "plain",
            "Balance the flow",
            "The same goods are sold, but so that the buyers' surpluses are as even as the edges "
            f"allow. {change}",
            f"‖γ‖² {equals(new)}" + self._changed("restored", event.restored),
        )

    def _active_set_chosen(self, event: ev.ActiveSetChosen, before: ev.Event) -> Narration:
        buyers, goods = self._names.buyers(event.buyers), self._names.goods(event.goods)
        return Narration(
            "rise",
            f"Most money left: {buyers}",
            f"{buyers} {either(event.buyers, 'has', 'each have')} {number(event.surplus)} left, "
            f"and no one has more. Only what they want will rise: {goods}. "
            "Everything else is frozen for now.",
            f"|I| = {len(event.buyers)}, |J| = {len(event.goods)}"
            + self._changed("dropped", event.dropped),
        )

    def _active_set_grown(self, event: ev.ActiveSetGrown, before: ev.Event) -> Narration:
        buyers, goods = self._names.buyers(event.buyers), self._names.goods(event.goods)
        if event.buyers:
            verbs = either(event.buyers, "pays", "pay"), either(event.buyers, "joins", "join")
            why = f"{buyers} {verbs[0]} for goods that active buyers want, and so {verbs[1]} them."
        else:
            why = "No frozen buyer pays for a good that the active buyers want, so no buyer joins."
        return Narration(
            "rise",
            f"Thaw: {goods}",
            f"{why} The rise will now take in {goods} as well.",
            "I grows along residual paths" + self._changed("dropped", event.dropped),
        )

    def _finished(self, event: ev.Finished, before: ev.Event) -> Narration:
        who = "Every good is sold and every budget is spent"
        if (len(self._ledger.goods), len(self._ledger.buyers)) != (
            len(self._market.goods), len(self._market.buyers),
        ):  # fmt: skip
            who = "Among those who take part, every good is sold and every budget is spent"
        return Narration(
            "done",
            "The market clears",
            f"{who}, on best buys only. A separate max-flow has confirmed these prices.",
            f"f = M {equals(self._ledger.money)}",
        )

    def _changed(self, how: str, edges: tuple[tuple[int, int], ...]) -> str:
        return f" · {how}: {self._names.edges(edges)}" if edges else ""


def _is_tie(race: ev.Race) -> bool:
    return race.winner.factor == 1
