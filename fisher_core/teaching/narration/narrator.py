"""What happened at each event and why, in at most three short sentences."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.flow import Edge, total
from fisher_core.algorithms.state import State, flow_of, ledger_of, money_left, snapshot_of
from fisher_core.exact import ZERO, Rational
from fisher_core.teaching.narration.epsilon import component, first_effect
from fisher_core.teaching.narration.money import falls, handing_over, making_room
from fisher_core.teaching.narration.prompts import is_a_tie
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
        self._recording, self._events, names = recording, recording.events, Names(recording.market)
        self._epsilon_from = first_effect(recording.events)
        self._styles = [(names, False), (names, True), (_Counts(recording.market), True)]

    def tell(self, step: int) -> Narration:
        """The fullest telling that fits. A shorter one keeps the title and the symbols."""
        event, before = self._events[step], self._events[max(step - 1, 0)]
        epsilon_is_new = step <= self._epsilon_from
        tellings = (
            _Teller(self._recording, names, brief, epsilon_is_new).tell(event, before)
            for names, brief in self._styles
        )
        tone, title, text, symbols = next(tellings)
        (text,) = told_apart(text)
        while len(plain(text)) > LONGEST and (shorter := next(tellings, None)):
            (text,) = told_apart(shorter.text)
        title, symbols = told_apart(title, symbols)
        return Narration(tone, title, text, symbols)

    def place(self, step: int) -> str:
        """Where in the run the step is. ε and epochs wait until ε has changed something."""
        state = self._events[step].state
        if step < self._epsilon_from:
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

    def __init__(
        self, recording: Recording, names: Names, brief: bool, epsilon_is_new: bool
    ) -> None:
        self._market, self._algorithm = recording.market, recording.algorithm
        self._names, self._brief = names, brief
        self._ledger = ledger_of(recording.events[0].state)
        self._epsilon_is_new = epsilon_is_new  # no earlier step has mentioned it

    def tell(self, event: ev.Event, before: ev.Event) -> Narration:
        method: Callable[[Any, Any], Narration] = getattr(self, f"_{event.kind}")
        return method(event, before)

    def _started(self, event: ev.Started, before: ev.Event) -> Narration:
        ledger, lowered = self._ledger, event.lowered
        if not ledger.goods:
            return Narration("plain", "Nothing to trade", "No buyer with money values any good.")
        price = number(event.price)
        part = "" if len(ledger.goods) == len(self._market.goods) else " that takes part"
        start = f"Each good{part} costs {price}, so little that everything sells."
        if not self._single_units(ledger.goods):
            start = f"Everything sells, as no good's whole supply costs more than {price}."
        elif lowered:
            cheaper = f"{self._names.goods(lowered)} must be cheaper"
            start = f"Prices start at {price}, but {cheaper} to be someone's best buy."
        text = f"{start} Edges join buyers to their best buys: the most utility per coin."
        symbols = f"all the money, M {equals(ledger.money)}; goods, n = {len(ledger.goods)}"
        return Narration("plain", "Start with low prices", text, symbols)

    def _prices_raised(self, event: ev.PricesRaised, before: ev.Event) -> Narration:
        names, old, new = self._names, before.state, event.state
        goods, active = names.goods(event.goods), "active " if old.frozen_goods else ""
        if len(event.goods) == 1:
            (j,) = event.goods
            only = ", the only active good," if active and not self._brief else ""
            what = f"The price of {goods}{only} goes from {number(old.prices[j] or 0)} to "
            what += f"{number(new.prices[j] or 0)}."
        elif self._brief:
            what = f"All {active}prices grow in step."
        elif active:
            what = f"The prices of {goods} grow in step, while the frozen ones wait."
        else:
            what = "All prices grow in step, so everyone's best buys stay the same."
        if isinstance(first := event.race.winner, ev.TightSet):
            why = f"{names.buyers(first.buyers)} can pay no more for {names.goods(first.goods)}"
        else:
            why = f"{names.buyer[first.buyer]} starts to want {names.good[first.good]}"
        fall = f"The surplus falls from {number(old.surplus)} to {number(new.surplus)}."
        return Narration(
            tone="rise",
            title=f"{active}prices rise × ".capitalize() + number(event.factor),
            text=f"{what} {making_room(old, new, names) or fall} The rise stops when {why}.",
            symbols=f"p ← x · p on the active goods, x {equals(event.factor)}",
        )

    def _tight_set_frozen(self, event: ev.TightSetFrozen, before: ev.Event) -> Narration:
        names, goods, buyers = self._names, event.goods, event.buyers
        cost = total(snapshot_of(event.state).prices, goods)
        subject = either(goods, "it costs", "together they cost")
        if not self._single_units(goods):
            subject = either(goods, "all of it costs", "their whole supplies cost")
        subject = f"A tie, with no rise: {subject}" if is_a_tie(event) else subject.capitalize()
        tight = f"{subject} {number(cost)}, the whole {either(buyers, 'budget', 'budgets')} of "
        moved = handing_over(before.state, event.state, event.dropped, names)
        if event.almost_tight_goods:
            they = "both" if len(goods) == len(buyers) == 1 else "they"
            tight += names.buyers(buyers) + ("." if self._brief else f", so {they} freeze.")
            text = _sentences(tight, self._almost_tight(event, bool(moved)), moved)
        else:
            payers = f"{self._payers(event, before.state)}."
            text = _sentences(tight + payers, self._why_it_stops(event), moved or self._lost(event))
        return Narration(
            tone="freeze",
            title=f"Tight set: {names.goods(goods)}",
            text=text,
            symbols=f"m(S) = m(Γ(S)) {equals(cost)}" + self._changed("dropped", event.dropped),
        )

    def _payers(self, event: ev.TightSetFrozen, before: State) -> str:
        """They are called active once some are frozen: a frozen buyer may want the same goods."""
        buyers, its = self._names.buyers(event.buyers), either(event.goods, "its", "their")
        active = "active " if before.frozen_buyers else ""
        if buyers == f"{len(event.buyers)} buyers":
            return f"{its} {len(event.buyers)} {active}buyers"
        if self._brief:
            return buyers
        return f"{its} {either(event.buyers, f'only {active}buyer', f'{active}buyers')}, {buyers}"

    def _why_it_stops(self, event: ev.TightSetFrozen) -> str:
        """Under `balanced`, buyers who are not active may still want the goods, and have money."""
        if self._algorithm == "balanced":
            them = either(event.goods, "it", "them")
            return f"The active buyers can pay no more for {them}, so the phase ends."
        why = "So" if self._brief else "Any higher and some would go unsold, so"
        if len(event.buyers) > 2:  # the sentence before has named them
            return f"{why} {self._names.goods(event.goods)} and these buyers freeze."
        return f"{why} {self._do(event.goods, event.buyers, 'freeze')}."

    def _lost(self, event: ev.TightSetFrozen) -> str:
        """Edges that leave the picture with no money on them."""
        if not event.dropped or self._brief or self._algorithm == "balanced":
            return ""
        buyers, goods = {i for i, _ in event.dropped}, {j for _, j in event.dropped}
        return (
            f"{self._names.buyers(buyers)} {either(buyers, 'loses', 'lose')} the "
            f"{either(event.dropped, 'edge', 'edges')} to {self._names.goods(goods)}, which a rise "
            "makes worse value."
        )

    def _almost_tight(self, event: ev.TightSetFrozen, in_one_sentence: bool) -> str:
        goods, buyers, names = event.almost_tight_goods, event.almost_tight_buyers, self._names
        noun = "price" if self._single_units(goods) else "cost"
        prices = f"the {noun} of {either(goods, '', 'each of ')}{names.goods(goods)}"
        added, left = self._epsilon_added(event.state, prices), number(_left(event.state, buyers))
        early = f"{self._do(goods, buyers, 'freeze', ' early')}, with {left} left."
        if in_one_sentence or self._brief:
            own = self._epsilon_added(event.state, f"each {noun}")
            return f"{own}, {early}"
        return f"{added}, {names.buyers(buyers)} would run out too. So {early}"

    def _epsilon_added(self, state: State, prices: str) -> str:
        """Its first mention says what it is."""
        if self._epsilon_is_new:
            margin = "" if self._brief else "a margin of "
            return f"With {margin}ε = {in_decimals(state.epsilon)} added to {prices}"
        return "With ε added" if self._brief else f"With ε added to {prices}"

    def _equality_edge_added(self, event: ev.EqualityEdgeAdded, before: ev.Event) -> Narration:
        i, j, names = event.buyer, event.good, self._names
        now, utility = snapshot_of(before.state), self._market.utilities[i]
        k = next(good for good, buyers in enumerate(now.buyers_of) if i in buyers)
        price = {good: now.prices[good] / self._ledger.supplies[good] for good in (j, k)}
        best, frozen = number(price[k]), number(price[j])
        best += "" if self._single_units((j, k)) else " a unit"
        if is_a_tie(event):
            cause = f"A tie, with no rise: {names.good[k]} costs {best}, and frozen "
            cause += f"{names.good[j]} {frozen}. {names.buyer[i]} already"
        else:
            cause = f"{names.good[k]} has risen to {best}, and frozen {names.good[j]} still "
            cause += f"costs {frozen}. {names.buyer[i]} now"
        sums = " = ".join(f"{number(utility[good])} ÷ {number(price[good])}" for good in (k, j))
        return Narration(
            tone="edge",
            title=f"New edge: {names.buyer[i]} – {names.good[j]}",
            text=f"{cause} gets as much utility per coin from either: {sums}.",
            symbols=f"α = u / p {equals(utility[j] / price[j])}",
        )

    def _thawed(self, event: ev.Thawed, before: ev.EqualityEdgeAdded) -> Narration:
        if not event.goods:
            return self._nothing_thawed(event, before)
        names = self._names
        moved = handing_over(before.state, event.state, event.dropped, names)
        if self._epsilon_is_new and event.goods == component(before):
            why, symbols = self._component_thawed(event, before), "m(Γ(S)) > m(S) on the component"
        else:
            why = f"{self._epsilon_added(event.state, self._frozen_prices)}, spare money reaches "
            why += names.goods(event.goods)
            if self._epsilon_is_new:
                why += f" but not {names.goods(component(before) - event.goods)}"
            why += "."
            if not (moved and (event.added or self._brief)):
                why += f" So {self._do(event.goods, event.buyers, 'thaw')}."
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

    def _component_thawed(self, event: ev.Thawed, edge: ev.EqualityEdgeAdded) -> str:
        """An active buyer is always within reach of spare money, even with none of their own."""
        buyer, good = self._names.buyer[edge.buyer], self._names.good[edge.good]
        pays = f"has no money left, but can switch some to {good}"
        if left := _left(event.state, {edge.buyer}):
            pays = f"has {number(left)} left and can spend it on {good}"
        thaw = self._do(event.goods, event.buyers, "thaw")
        if len(event.goods) > 1 and not self._brief:
            unused = ", even by an unused edge" if _needs_unused_edges(event, edge) else ""
            all_of_it = self._names.both(event.goods, event.buyers)
            thaw = f"all that is joined to it thaws{unused}: {all_of_it}"
        return f"{buyer} {pays}, which is no longer tight. So {thaw}."

    def _nothing_thawed(self, event: ev.Thawed, before: ev.EqualityEdgeAdded) -> Narration:
        """A cut that leaves the new edge's good frozen thaws no other, and freezes its buyer."""
        names, goods, buyers = self._names, event.newly_frozen_goods, event.newly_frozen_buyers
        left = _left(event.state, buyers)
        holding = f", with {number(left)} left" if left else ""
        moved = handing_over(before.state, event.state, event.dropped, names)
        text = _sentences(
            f"{self._epsilon_added(event.state, self._frozen_prices)}, no spare money reaches "
            f"{names.good[before.good]}, even through {names.buyer[before.buyer]}.",
            f"So {self._do(goods, buyers, 'freeze')}{holding}.",
            moved or ("" if self._brief else "That is our rule: the paper has none."),
        )
        symbols = "s-side of the maximal min-cut" + self._changed("dropped", event.dropped)
        return Narration("freeze", "Nothing thaws", text, symbols)

    def _epsilon_reduced(self, event: ev.EpsilonReduced, before: ev.Event) -> Narration:
        old, new = in_decimals(event.old), in_decimals(event.new)
        surplus, bound = number(event.state.surplus), len(self._ledger.goods) * event.old
        change = f"ε shrinks from {old} to {new}" if event.new else "ε drops to 0 at last"
        then = "A set must now be nearer to tight to freeze."
        if event.restored:
            then = f"The graph is drawn afresh, and gains {self._names.edges(event.restored)}."
        return Narration(
            tone="plain",
            title=f"New epoch: ε = {new}",
            text=f"Every good was frozen with {surplus} still unspent, which ends an epoch. "
            f"So everything thaws, and {change}. {then}",
            symbols=f"ε ← ε / e; surplus {surplus}, bound nε = {in_decimals(bound)}"
            + self._changed("added", event.restored),
        )

    def _flow_balanced(self, event: ev.FlowBalanced, before: ev.Event) -> Narration:
        old, new = squared_norm(before.state), squared_norm(event.state)
        rebuilt = f"The graph is drawn afresh, and gains {self._names.edges(event.restored)}."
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
        thaw = self._do(event.goods, (), "thaw")
        if event.buyers:
            verbs = either(event.buyers, "pays", "pay"), either(event.buyers, "joins", "join")
            why = f"{buyers} {verbs[0]} for goods that active buyers want, and so {verbs[1]} them."
        else:
            why = "No frozen buyer pays for a good that the active buyers want, so no buyer joins."
        return Narration(
            tone="rise",
            title=f"Thaw: {goods}",
            text=f"{why} Every best buy of an active buyer is active, so {thaw}.",
            symbols="buyers with a residual path to the set I join it"
            + self._changed("dropped", event.dropped),
        )

    def _finished(self, event: ev.Finished, before: ev.Event) -> Narration:
        market, ledger = self._market, self._ledger
        everyone = len(ledger.goods + ledger.buyers) == len(market.goods + market.buyers)
        return Narration(
            tone="done",
            title="The market clears",
            text=f"{'Every' if everyone else 'Among those who take part, every'} good is sold and "
            "every budget is spent, on best buys only. "
            "A separate check has confirmed these prices.",
            symbols=f"f = M {equals(ledger.money)}",
        )

    def _do(self, goods: Collection[int], buyers: Collection[int], verb: str, how: str = "") -> str:
        """They are all named: "Tea and Toast freeze, as do Ada and Ben"."""
        names = self._names
        if not goods or not buyers or len(goods) == len(buyers) == 1:
            return f"{names.both(goods, buyers)} {verb}{either([*goods, *buyers], 's', '')}{how}"
        first = f"{names.goods(goods)} {verb}{either(goods, 's', '')}{how}"
        return f"{first}, as {either(buyers, 'does', 'do')} {names.buyers(buyers)}"

    @property
    def _frozen_prices(self) -> str:
        unit = self._single_units(self._ledger.goods)
        return "each frozen price" if unit else "each frozen cost"

    def _single_units(self, goods: Collection[int]) -> bool:
        return all(self._market.supplies[j] == 1 for j in goods)

    def _changed(self, how: str, edges: tuple[Edge, ...]) -> str:
        return f"; {how}: {self._names.edges(edges)}" if edges else ""


def _sentences(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _left(state: State, buyers: Collection[int]) -> Rational:
    """As the picture shows it."""
    return total(money_left(state), buyers)


def _needs_unused_edges(thaw: ev.Thawed, edge: ev.EqualityEdgeAdded) -> bool:
    """Whether following the money alone would miss some of the goods that thaw."""
    used = [(i, j) for i, j in flow_of(edge.state) if j in thaw.goods]
    goods, new = set[int](), {edge.good}
    while new:
        goods |= new
        buyers = {i for i, j in used if j in new}
        new = {j for i, j in used if i in buyers} - goods
    return goods != thaw.goods
