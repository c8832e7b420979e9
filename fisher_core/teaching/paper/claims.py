"""The paper's claims, measured on a run. A claim holds if every one of its readings does."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.bounds import in_whole_numbers
from fisher_core.algorithms.flow import Flow, Network, neighbours, total
from fisher_core.algorithms.state import flow_of, ledger_of, network_of, snapshot_of
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.teaching.narration.narrator import squared_norm
from fisher_core.teaching.narration.searches import searches, starts_a_race
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import Names, equals, in_decimals, number, told_apart


class Reading(NamedTuple):
    """One place where a claim says that `low` ≤ `high`."""

    step: int
    low: Rational | int
    high: Rational | int
    figures: str
    why: str = ""  # what lets it fail here, where that is known
    minor: bool = False  # shown only if no other reading fails
    harmless: bool = False  # a failure here leaves the paper's conclusion standing

    @property
    def holds(self) -> bool:
        return self.low <= self.high


class Claim(NamedTuple):
    source: str
    statement: str
    algorithms: tuple[str, ...]
    measure: Callable[["Meter"], Iterator[Reading]]
    if_it_fails: str = "This run contradicts it."  # and whose statement it is that fails


class Finding(NamedTuple):
    claim: Claim
    readings: int
    failures: int
    closest: Reading | None  # or the worst failure; None if the run never put it to the test

    @property
    def verdict(self) -> Literal["holds", "untested", "harmless", "fails"]:
        if self.closest is None:
            return "untested"
        if self.closest.holds:
            return "holds"
        return "harmless" if self.closest.harmless else "fails"

    @property
    def summary(self) -> str:
        """What this run shows, which is never more than this run."""
        return {
            "holds": "It holds wherever this run puts it to the test.",
            "untested": "Nothing in this run puts it to the test.",
            "harmless": "It falls short only in the first phase of an epoch. That costs one phase "
            "an epoch, which a polynomial bound could afford.",
            "fails": self.claim.if_it_fails,
        }[self.verdict]


class Meter:
    """Takes the readings of one run."""

    def __init__(self, recording: Recording) -> None:
        self.events, self.names = recording.events, Names(recording.market)
        self.ledger, self.whole = (
            ledger_of(self.events[0].state),
            in_whole_numbers(recording.market),
        )
        self.n = len(self.ledger.goods)
        self.freezes = [
            (k, event)
            for k, event in enumerate(self.events)
            if isinstance(event, ev.TightSetFrozen)
        ]

    def invariant(self) -> Iterator[Reading]:
        for k, event in enumerate(self.events):
            cost = sum(snapshot_of(event.state).prices, ZERO)
            sold = sum(flow_of(event.state).values(), ZERO)
            figures = f"The prices total {number(cost)}, and the max-flow sells {number(sold)}."
            if tight := isinstance(event, ev.TightSetFrozen):
                figures += " A set is tight, with no room to spare."
            yield Reading(k, cost, sold, figures, minor=not tight)

    def active_buyer(self) -> Iterator[Reading]:
        for k, event in self.freezes:
            now = snapshot_of(event.state)
            edges = {j: len(now.buyers_of[j] - event.state.frozen_buyers) for j in now.active_goods}
            if edges:
                j = min(edges, key=lambda good: (edges[good], good))
                yield Reading(k, 1, edges[j], f"Active buyers of {self.names.good[j]}: {edges[j]}.")

    def search_length(self) -> Iterator[Reading]:
        for k in range(1, len(self.events)):
            if starts_a_race(*self.events[k - 1 : k + 1]):
                flows = len(searches(*self.events[k - 1 : k + 1]).tight_set)
                yield Reading(k, flows, self.n, f"Max-flows in this search: {flows}; n = {self.n}.")

    def denominators(self) -> Iterator[Reading]:
        delta = self.whole.delta
        for k, event in self.freezes:
            prices = snapshot_of(event.state).prices
            bottom, j = max(
                ((prices[j] * self.whole.money_scale).denominator, j) for j in event.goods
            )
            figures = f"Denominator for {self.names.good[j]}: {number(bottom)}; Δ {equals(delta)}."
            yield Reading(k, bottom, delta, figures)

    def iterations(self) -> Iterator[Reading]:
        why = (
            "The proof needs every new edge to thaw a good. "
            "In our reading of Algorithm 2 an edge can freeze its buyer, and goods too."
        )
        for phase, steps in self._phases():
            edges = [k for k in steps if isinstance(self.events[k], ev.EqualityEdgeAdded)]
            figures = f"New edges in phase {phase}: {len(edges)}; n = {self.n}."
            yield Reading((edges or steps)[-1], len(edges), self.n, figures, why)

    def price_rises(self) -> Iterator[Reading]:
        why = (
            "A tie let this good thaw and go tight again with no rise in between. "
            "The proof takes for granted that the second price is higher."
        )
        least, last = self._least_rise(), dict[int, Rational]()
        for k, event in self.freezes:
            prices = snapshot_of(event.state).prices
            if rises := [(prices[j] - last[j], j) for j in event.goods if j in last]:
                rise, j = min(rises)
                figures = (
                    f"{self.names.good[j]}: tight at {number(last[j])}, then at "
                    f"{number(prices[j])}, a rise of {number(rise)}; 1/Δ² {equals(least)}."
                )
                yield Reading(k, least, rise, figures, why)
            last.update({j: prices[j] for j in event.goods})

    def flow_after_phases(self) -> Iterator[Reading]:
        for phases, (k, event) in enumerate(self.freezes, 1):
            flow, least = self.ledger.money - event.state.surplus, phases * self._least_rise()
            figures = f"After phase {phases}, f {equals(flow)}; k/Δ² {equals(least)}."
            yield Reading(k, least, flow, figures)

    def looseness(self) -> Iterator[Reading]:
        for phase, steps in self._phases():
            first, epsilon = self._start(steps), self.events[steps[0]].state.epsilon
            opening = self._opens_an_epoch(steps)
            prices = snapshot_of(self.events[first].state).prices
            for k in [first, *[k for k in steps if isinstance(self.events[k], ev.Thawed)]]:
                state = self.events[k].state
                if epsilon and (active := snapshot_of(state).active_goods):
                    network = network_of(state)
                    goods = _least_loose(network, {j: prices[j] for j in sorted(active)})
                    money = total(network.budgets, neighbours(network, goods))
                    cost = total(prices, goods)
                    figures = (
                        f"When phase {phase} began, {self.names.goods(goods)} cost {number(cost)}, "
                        f"against {number(money)} of money; ε = {in_decimals(epsilon)}."
                    )
                    yield Reading(
                        k, epsilon, money - cost, figures, _why_14(opening), harmless=opening
                    )

    def gain(self) -> Iterator[Reading]:
        for phase, steps in self._phases():
            last, opening = self.events[steps[-1]], self._opens_an_epoch(steps)
            if isinstance(last, ev.TightSetFrozen) and (epsilon := last.state.epsilon):
                gain = self.events[self._start(steps)].state.surplus - last.state.surplus
                figures = f"Phase {phase} gains {number(gain)}; ε = {in_decimals(epsilon)}."
                yield Reading(steps[-1], epsilon, gain, figures, _why_14(opening), harmless=opening)

    def epoch_surplus(self) -> Iterator[Reading]:
        for k, event in enumerate(self.events):
            if isinstance(event, ev.EpsilonReduced | ev.Finished):
                state = self.events[k - 1].state
                bound = self.n * (state.epsilon or ZERO)
                figures = (
                    f"Epoch {state.epoch} ends with surplus {number(state.surplus)}; "
                    f"nε = {in_decimals(bound)}."
                )
                yield Reading(k - 1, state.surplus, bound, figures)

    def progress(self) -> Iterator[Reading]:
        starts = [
            k for k, e in enumerate(self.events) if isinstance(e, ev.ActiveSetChosen | ev.Finished)
        ]
        norms = [squared_norm(self.events[k].state) for k in starts]
        for phase, k in enumerate(starts[1:], 1):
            factor = 1 - fast(1) / (self.n * len(self.ledger.buyers))
            old, new = norms[phase - 1 : phase + 1]
            figures = (
                f"Phase {phase} takes ‖γ‖² from {number(old)} to {number(new)}; "
                f"the limit is {number(factor * old)}."
            )
            yield Reading(k, new, factor * old, figures)

    def _least_rise(self) -> Rational:
        return 1 / (self.whole.delta**2 * self.whole.money_scale) if self.n else ZERO

    def _phases(self) -> Iterator[tuple[int, list[int]]]:
        steps = range(len(self.events) - 1)
        for phase, group in groupby(steps, lambda k: self.events[k].state.phase):
            yield phase, list(group)

    def _opens_an_epoch(self, steps: list[int]) -> bool:
        return isinstance(self.events[steps[0]], ev.Started | ev.EpsilonReduced)

    def _start(self, steps: list[int]) -> int:
        """The step whose state a phase starts from."""
        return steps[0] if self._opens_an_epoch(steps) else steps[0] - 1


def _why_14(opening: bool) -> str:
    if opening:
        return (
            "This is the first phase of an epoch, and it starts with everything active. "
            "No cut has yet frozen the sets that are within ε of tight, as the proof assumes."
        )
    return (
        "A new edge pulled an active buyer into the frozen part, and the goods that stayed active "
        "lost that buyer's money. The proof assumes that active goods only ever gain buyers."
    )


def _least_loose(network: Network, prices: dict[int, Rational]) -> frozenset[int]:
    """The non-empty set S with the least m(Γ(S)) − m(S).

    A good priced above all the money is on the s-side of every min-cut, and that s-side is the
    least loose set that holds it. Trying each good in its own component finds the least of all.
    """
    options = []
    for part in _components(network, list(prices)):
        own = {j: prices[j] for j in part}
        base = Flow(network, own)
        dear, spending = total(network.budgets, base.left) + 1, base.spending
        for j in part:
            flow = Flow(network, own | {j: own[j] + dear}, spending)
            options.append((flow.value - total(own, part), j, flow))
    return min(options, key=lambda option: option[:2])[2].s_side()


def _components(network: Network, goods: list[int]) -> Iterator[list[int]]:
    while goods:
        part = [goods.pop()]
        for j in part:
            buyers = frozenset(network.buyers_of[j])
            joined = [other for other in goods if not buyers.isdisjoint(network.buyers_of[other])]
            part += joined
            goods = [other for other in goods if other not in joined]
        yield part


_ALL, _PAPER = ("basic", "scaling", "balanced"), ("basic", "scaling")

_OUR_14 = (
    "It fails in our reading of Algorithm 2, and the proof of Theorem 15 with it. The Carousel "
    "shows that the theorem itself is false for this reading. The prices are still right."
)

CLAIMS = [
    Claim("Invariant (Lemma 2)", "Every good can always be sold in full.", _ALL, Meter.invariant),
    Claim(
        source="Lemma 3",
        statement="After a freeze, every active good has an active buyer.",
        algorithms=_PAPER,
        measure=Meter.active_buyer,
    ),
    Claim("Lemma 7", "A tight set is found with at most n max-flows.", _ALL, Meter.search_length),
    Claim(
        source="Lemma 8",
        statement="Prices in a new tight set have denominators of at most Δ.",
        algorithms=_ALL,
        measure=Meter.denominators,
    ),
    Claim("Lemma 9", "A phase has at most n iterations.", ("basic",), Meter.iterations),
    Claim(
        source="Lemma 9",
        statement="A phase has at most n iterations. The paper states this for Algorithm 1 only.",
        algorithms=("scaling",),
        measure=Meter.iterations,
        if_it_fails="It does not carry over to our reading of Algorithm 2. On the Carousel a phase "
        "has exponentially many, so Theorem 15 is false for this reading.",
    ),
    Claim(
        source="Lemma 10",
        statement="A good that goes tight again has risen by at least 1/Δ².",
        algorithms=("basic",),
        measure=Meter.price_rises,
        if_it_fails="The paper does not treat ties, and with our rule for them the rise can be 0. "
        "The prices are still right.",
    ),
    Claim(
        source="Lemma 11",
        statement="After k phases the flow f is at least k/Δ².",
        algorithms=("basic",),
        measure=Meter.flow_after_phases,
    ),
    Claim(
        source="Lemma 14",
        statement="Throughout a phase, every set of active goods is ε-loose.",
        algorithms=("scaling",),
        measure=Meter.looseness,
        if_it_fails=_OUR_14,
    ),
    Claim(
        source="Lemma 14, gain",
        statement="Each phase adds at least ε to the flow.",
        algorithms=("scaling",),
        measure=Meter.gain,
        if_it_fails=_OUR_14,
    ),
    Claim(
        source="Surplus bound (§6)",
        statement="An epoch ends with a surplus of at most nε.",
        algorithms=("scaling",),
        measure=Meter.epoch_surplus,
    ),
    Claim(
        source="Progress (our factor)",
        statement="A phase multiplies ‖γ‖² by at most 1 − 1/(buyers × goods). "
        "Algorithmic Game Theory (2007) prints 1 − 1/n².",
        algorithms=("balanced",),
        measure=Meter.progress,
    ),
]


def check_claims(recording: Recording, progress: Progress = no_progress) -> list[Finding]:
    meter = Meter(recording)
    claims = [claim for claim in CLAIMS if recording.algorithm in claim.algorithms]
    findings = []
    for done, claim in enumerate(claims):
        readings = []
        for reading in claim.measure(meter):
            progress((done + reading.step / len(meter.events)) / len(claims), claim.source)
            readings.append(reading)
        failures = sum(not reading.holds for reading in readings)
        closest = min(readings, key=_urgency, default=None)
        if closest:
            closest = closest._replace(figures=told_apart(closest.figures)[0])
        findings.append(Finding(claim, len(readings), failures, closest))
    return findings


def _urgency(reading: Reading) -> tuple[bool, bool, bool, Rational]:
    """Failures first, the harmless ones last of them, and then the least room to spare."""
    room = fast(reading.high) / fast(reading.low) if reading.low else ZERO
    return reading.holds, reading.minor or reading.harmless, not reading.low, room
