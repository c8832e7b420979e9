"""What happened at each event and why, in at most three short sentences."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.flow import Edge, total
from fisher_core.algorithms.state import State, flow_of, ledger_of, money_left, snapshot_of
from fisher_core.exact import ZERO, Rational
from fisher_core.teaching.narration.money import falls, handing_over, making_room
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import (
    Names,
    either,
    equals,
    in_decimals,
    number,
    plain,
    told_apart,
)

LONGEST = 200
"""The characters of a narration that fit on a phone."""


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
    """Tells one run."""

    def __init__(self, recording: Recording) -> None:
        self._events, names = recording.events, Names(recording.market)
        self._tellers = [
            _Teller(recording, names, brief=False),
            _Teller(recording, names, brief=True),
            _Teller(recording, _Counts(recording.market), brief=True),
        ]

    def tell(self, step: int) -> Narration:
        """The fullest telling that fits. A shorter one keeps the title and the symbols."""
        event, before = self._events[step], self._events[max(step - 1, 0)]
        tone, title, text, symbols = self._tellers[0].tell(event, before)
        (text,) = told_apart(text)
        for teller in self._tellers[1:]:
            if len(plain(text)) > LONGEST:
                (text,) = told_apart(teller.tell(event, before).text)
        title, symbols = told_apart(title, symbols)
        return Narration(tone, title, text, symbols)

    def place(self, step: int) -> str:
        """Where in the run the step is."""
        state = self._events[step].state
        if state.epsilon is None:
            return f"Phase {state.phase}"
        return f"Epoch {state.epoch} · Phase {state.phase} · ε = {in_decimals(state.epsilon)}"


class _Counts(Names):
    """Says how many there are, wherever there are several."""

    def goods(self, goods: Collection[int]) -> str:
        return f"{len(goods)} goods" if len(goods) > 1 else super().goods(goods)

    def buyers(self, buyers: Collection[int]) -> str:
        return f"{len(buyers)} buyers" if len(buyers) > 1 else super().buyers(buyers)

    def edges(self, edges: Sequence[Edge]) -> str:
        return f"{len(edges)} edges" if len(edges) > 1 else super().edges(edges)


class _Teller:
    """Each kind of event has the method of its name."""

    def __init__(self, recording: Recording, names: Names, brief: bool) -> None:
        self._market, self._algorithm = recording.market, recording.algorithm
        self._names, self._brief = names, brief
        self._ledger = ledger_of(recording.events[0].state)

    def tell(self, event: ev.Event, before: ev.Event) -> Narration:
        method: Callable[[Any, Any], Narration] = getattr(self, f"_{event.kind}")
        return method(event, before)

    def _started(self, event: ev.Started, before: ev.Event) -> Narration:
        ledger, lowered = self._ledger, event.lowered
        if not ledger.goods:
            return Narration("plain", "Nothing to trade", "No buyer with money values any good.")
        each = "Each good" if self._single_units(ledger.goods) else "Each good's whole supply"
        part = "" if len(ledger.buyers) == len(self._market.buyers) else " taking part"
        text = _sentences(
            f"{each} starts at {number(event.price)}, so any buyer{part} could pay for everything.",
            f"To find a buyer, {self._names.goods(lowered)} must start lower." if lowered else "",
            "Edges join buyers to their best buys"
            + ("." if self._brief else ": the most utility per coin."),
        )
        symbols = f"M {equals(ledger.money)}, n = {len(ledger.goods)}"
        return Narration("plain", "Start with low prices", text, symbols)

    def _prices_raised(self, event: ev.PricesRaised, before: ev.Event) -> Narration:
        names, old, new = self._names, before.state, event.state
        goods = names.goods(event.goods)
        if len(event.goods) == 1:
            (j,) = event.goods
            only = "" if self._brief else ", the only active good,"
            what = f"The price of {goods}{only} goes from {number(old.prices[j] or 0)} to "
            what += f"{number(new.prices[j] or 0)}."
        elif self._brief:
            what = f"All {self._active(old)}prices grow in step."
        else:
            what = f"The prices of {goods} grow in step, so no buyer's choice among them changes."
        if isinstance(first := event.race.winner, ev.TightSet):
            why = f"the {self._active(old)}buyers of {names.goods(first.goods)} can pay no more"
            if first.goods == event.goods:
                why = f"the {self._active(old)}buyers can pay no more"
        else:
            why = f"{names.buyer[first.buyer]} starts to want {names.good[first.good]}"
        fall = f"The surplus falls from {number(old.surplus)} to {number(new.surplus)}."
        return Narration(
            tone="rise",
            title=f"Active prices rise × {number(event.factor)}",
            text=f"{what} {making_room(old, new, names) or fall} The rise stops when {why}.",
            symbols=f"p ← x · p on the active goods, x {equals(event.factor)}",
        )

    def _tight_set_frozen(self, event: ev.TightSetFrozen, before: ev.Event) -> Narration:
        names, goods, buyers = self._names, event.goods, event.buyers
        cost = total(snapshot_of(event.state).prices, goods)
        subject = either(goods, "it costs", "together they cost")
        if not self._single_units(goods):
            subject = either(goods, "all of it costs", "their whole supplies cost")
        subject = f"A tie, with no rise: {subject}" if _is_tie(event.race) else subject.capitalize()
        its, active = either(goods, "its", "their"), self._active(before.state)
        almost = ""
        if event.almost_tight_goods:
            unreached = names.goods(event.almost_tight_goods)
            almost = f"With ε added, spare money cannot reach {unreached} either: frozen too."
        moved = handing_over(before.state, event.state, event.dropped, names)
        if self._brief or (almost and moved):
            has = either(buyers, "buyer has", "buyers have")
            tight = f"{subject} {number(cost)}, all that {its} {active}{has}, so "
            tight += "the phase ends." if self._algorithm == "balanced" else "they freeze."
        else:
            payers = f"{active}buyers, {names.buyers(buyers)}, have"
            if len(buyers) == 1:
                payers = f"only {active}buyer, {names.buyers(buyers)}, has"
            elif names.buyers(buyers) == f"{len(buyers)} buyers":
                payers = f"{len(buyers)} {active}buyers have"
            tight = f"{subject} {number(cost)}, and {its} {payers} exactly {number(cost)}. "
            tight += self._why_it_stops(event)
        return Narration(
            tone="freeze",
            title=f"Tight set: {names.goods(goods)}",
            text=_sentences(tight, almost, moved),
            symbols=f"m(S) = m(Γ(S)) {equals(cost)}" + self._changed("dropped", event.dropped),
        )

    def _why_it_stops(self, event: ev.TightSetFrozen) -> str:
        """Under `balanced`, buyers who are not active may still want the goods, and have money."""
        if self._algorithm == "balanced":
            them = either(event.goods, "it", "them")
            return f"The active buyers can pay no more for {them}, so the phase ends."
        both = "goods and buyers"
        if len(event.goods) == len(event.buyers) == 1:
            both = self._names.both(event.goods, event.buyers)
        return f"Any higher and some would go unsold, so {both} freeze."

    def _equality_edge_added(self, event: ev.EqualityEdgeAdded, before: ev.Event) -> Narration:
        i, j, names = event.buyer, event.good, self._names
        now, utility = snapshot_of(before.state), self._market.utilities[i]
        liked = [good for good, buyers in enumerate(now.buyers_of) if i in buyers]
        k = liked[0]
        price = {good: now.prices[good] / self._ledger.supplies[good] for good in (j, k)}
        cause = f"With {names.goods(liked)} dearer, {names.buyer[i]} now"
        if _is_tie(event.race):
            cause = f"A tie, with no rise: {names.buyer[i]} already"
        text = (
            f"{cause} gets just as much per coin from frozen {names.good[j]}. Utility "
            f"{number(utility[j])} at price {number(price[j])} matches the {number(utility[k])} "
            f"at price {number(price[k])} of {names.good[k]}."
        )
        title = f"New edge: {names.buyer[i]} – {names.good[j]}"
        return Narration("edge", title, text, f"α = u / p {equals(utility[j] / price[j])}")

    def _thawed(self, event: ev.Thawed, before: ev.EqualityEdgeAdded) -> Narration:
        if not event.goods:
            return self._nothing_thawed(event, before)
        names = self._names
        thawing = names.both(event.goods, event.buyers)
        moved = handing_over(before.state, event.state, event.dropped, names)
        if self._algorithm == "basic":
            unused = ", even along unused edges" if _needs_unused_edges(event, before) else ""
            why = (
                f"{names.buyer[before.buyer]} can now pay for {names.good[before.good]} too, so "
                f"its component is no longer tight. All of it thaws{unused}: {thawing}."
            )
            symbols = "m(Γ(S)) > m(S) for the component S"
        else:
            added = "With ε added" if self._brief else "Even with ε added to each frozen price"
            why = f"{added}, spare money now reaches {names.goods(event.goods)}."
            if not (moved and (event.added or self._brief)):
                why += f" Active again: {thawing}."
            symbols = "t-side of the maximal min-cut"
        ties = ""
        if event.added:
            joins = either(event.added, "A tie joins", "Ties join")
            ties = f"{joins} the graph: {names.edges(event.added)}."
        return Narration(
            tone="rise",
            title=f"Thaw: {names.goods(event.goods)}",
            text=_sentences(why, ties, moved),
            symbols=symbols
            + self._changed("added", event.added)
            + self._changed("dropped", event.dropped),
        )

    def _nothing_thawed(self, event: ev.Thawed, before: ev.EqualityEdgeAdded) -> Narration:
        """A cut that leaves the new edge's good frozen thaws no other, and freezes its buyer."""
        names = self._names
        added = "With ε added" if self._brief else "With ε added to each frozen price"
        moved = handing_over(before.state, event.state, event.dropped, names)
        text = _sentences(
            f"{added}, no spare money reaches {names.good[before.good]}, even through "
            f"{names.buyer[before.buyer]}.",
            f"Now frozen too: {names.both(event.newly_frozen_goods, event.newly_frozen_buyers)}.",
            moved or "The paper has no rule for this; it is our reading.",
        )
        symbols = "s-side of the maximal min-cut" + self._changed("dropped", event.dropped)
        return Narration("freeze", "Nothing thaws", text, symbols)

    def _epsilon_reduced(self, event: ev.EpsilonReduced, before: ev.Event) -> Narration:
        old, new = in_decimals(event.old), in_decimals(event.new)
        surplus, bound = number(event.state.surplus), len(self._ledger.goods) * event.old
        change = f"ε is divided by e, from {old} to {new}" if event.new else "ε drops to 0 at last"
        then = "and a set must now come closer to tight to freeze"
        if event.restored:
            then = f"and the rebuilt graph gains {self._names.edges(event.restored)}"
        return Narration(
            tone="plain",
            title=f"New epoch: ε = {new}",
            text=f"Every good was frozen, but buyers still hold {surplus}. So {change}. "
            f"Everything thaws, {then}.",
            symbols=f"surplus {surplus}, bound nε = {in_decimals(bound)}"
            + self._changed("added", event.restored),
        )

    def _flow_balanced(self, event: ev.FlowBalanced, before: ev.Event) -> Narration:
        old, new = squared_norm(before.state), squared_norm(event.state)
        rebuilt = f"Rebuilt, the graph gains {self._names.edges(event.restored)}."
        if new < old:
            change = (
                "The same goods sell, but buyers' surpluses become as even as the edges allow. "
                f"The sum of their squares falls from {number(old)} to {number(new)}."
            )
        else:
            change = "The buyers' surpluses are already as even as the edges allow. "
            if falls(before.state, event.state):
                change += "Money moves between best buys, but no surplus changes."
            else:
                change += f"The sum of their squares stays {number(new)}."
        return Narration(
            tone="plain",
            title="Balance the flow",
            text=_sentences(rebuilt if event.restored else "", change),
            symbols=f"‖γ‖² {equals(new)}" + self._changed("added", event.restored),
        )

    def _active_set_chosen(self, event: ev.ActiveSetChosen, before: ev.Event) -> Narration:
        buyers, goods = self._names.buyers(event.buyers), self._names.goods(event.goods)
        rest = event.state.frozen_goods or event.state.frozen_buyers
        return Narration(
            tone="rise",
            title=f"Most money left: {buyers}",
            text=_sentences(
                f"{buyers} {either(event.buyers, 'has', 'each have')} {number(event.surplus)} "
                "left, and no one has more.",
                f"The prices to raise are those of their best buys: {goods}.",
                "Everything else is frozen for now." if rest else "",
            ),
            symbols=f"|I| = {len(event.buyers)}, |J| = {len(event.goods)}"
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
            tone="rise",
            title=f"Thaw: {goods}",
            text=f"{why} Whatever an active buyer wants is active, which now takes in {goods}.",
            symbols="I grows along residual paths" + self._changed("dropped", event.dropped),
        )

    def _finished(self, event: ev.Finished, before: ev.Event) -> Narration:
        market, ledger = self._market, self._ledger
        everyone = len(ledger.goods + ledger.buyers) == len(market.goods + market.buyers)
        return Narration(
            tone="done",
            title="The market clears",
            text=f"{'Every' if everyone else 'Among those who take part, every'} good is sold and "
            "every budget is spent, on best buys only. "
            "A separate max-flow has confirmed these prices.",
            symbols=f"f = M {equals(ledger.money)}",
        )

    def _active(self, state: State) -> str:
        """The word is needed once some are frozen: a frozen buyer may want the same goods."""
        return "active " if state.frozen_buyers or state.frozen_goods else ""

    def _single_units(self, goods: Collection[int]) -> bool:
        return all(self._market.supplies[j] == 1 for j in goods)

    def _changed(self, how: str, edges: tuple[Edge, ...]) -> str:
        return f" · {how}: {self._names.edges(edges)}" if edges else ""


def _sentences(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _is_tie(race: ev.Race) -> bool:
    return race.winner.factor == 1


def _needs_unused_edges(thaw: ev.Thawed, edge: ev.EqualityEdgeAdded) -> bool:
    """Whether following the money alone would miss some of the goods that thaw."""
    used = [(i, j) for i, j in flow_of(edge.state) if j in thaw.goods]
    goods, new = set[int](), {edge.good}
    while new:
        goods |= new
        buyers = {i for i, j in used if j in new}
        new = {j for i, j in used if i in buyers} - goods
    return goods != thaw.goods
