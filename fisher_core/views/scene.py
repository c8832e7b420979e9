"""The scene: every picture and word of a run, made once for the player and the figures alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, cannot_reach_t, neighbours
from fisher_core.algorithms.state import (
    State,
    flow_of,
    ledger_of,
    money_left,
    network_of,
    snapshot_of,
)  # fmt: skip
from fisher_core.exact import ZERO, Rational
from fisher_core.market import Market
from fisher_core.teaching.narration.narrator import Narration, Narrator, squared_norm
from fisher_core.teaching.narration.pseudocode import line_of
from fisher_core.teaching.practice.trial import Trial
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import Names, equals, in_decimals
from fisher_core.views.layout import Arrangement

MARKS = {"tight_set_frozen": "❄", "equality_edge_added": "+", "epsilon_reduced": "ε"}
"""The signs under the surplus chart."""


class Runner(NamedTuple):
    """One side of the race between the two events."""

    tone: str
    factor: str
    label: str
    place: float | None  # along the track, from 0 at x = 1; None if it never comes
    wins: bool


class Picture(NamedTuple):
    """The market at one moment. Sequences are indexed by good or by buyer."""

    costs: Sequence[Rational]  # the price of each good's whole supply
    left: Sequence[Rational]  # each buyer's unspent money
    edges: dict[Edge, Rational]  # every edge of the graph, with its money, which may be 0
    frozen_goods: frozenset[int] = frozenset()
    frozen_buyers: frozenset[int] = frozenset()
    cut_goods: frozenset[int] = frozenset()  # the s-side of the maximal min-cut
    cut_buyers: frozenset[int] = frozenset()
    other_best: frozenset[Edge] = frozenset()  # equalities that are out of the working graph


class Focus(NamedTuple):
    """What the narration is about, to be picked out in the picture."""

    goods: frozenset[int] = frozenset()
    buyers: frozenset[int] = frozenset()
    added: tuple[Edge, ...] = ()
    dropped: tuple[Edge, ...] = ()


@dataclass(frozen=True)
class Frame:
    kind: str
    place: str  # "Epoch 1 · Phase 3 · ε = 3.31"
    narration: Narration
    picture: Picture
    focus: Focus
    surplus: Rational
    line: int = 0  # of the pseudocode
    race: tuple[Runner, ...] = ()
    norm: Rational | None = None  # ‖γ‖², under `balanced`
    invariant: bool = True


class Band(NamedTuple):
    """An epoch on the surplus chart, from step `first` to step `last`."""

    first: int
    last: int
    label: str


@dataclass(frozen=True)
class Scene:
    market: Market
    algorithm: str
    frames: Sequence[Frame]
    bands: Sequence[Band]
    arrangement: Arrangement

    @property
    def money_scale(self) -> Rational:
        """The money that fills a bar. Prices and budgets share it, so their bars compare."""
        return max(*self.frames[-1].picture.costs, *self.market.budgets) or ZERO + 1

    @property
    def phase_ends(self) -> list[int]:
        """The first step, each step that ends a phase, and the last step."""
        ends = [
            k
            for k, frame in enumerate(self.frames[:-1])
            if frame.kind == "tight_set_frozen" or self.frames[k + 1].kind == "epsilon_reduced"
        ]
        return sorted({0, *ends, len(self.frames) - 1})


def build_scene(recording: Recording, progress: Progress = no_progress) -> Scene:
    events, market = recording.events, recording.market
    narrator, names, bang = Narrator(recording), Names(market), BangPerBuck(market)
    frames = []
    for k, event in enumerate(events):
        progress(k / len(events), "Drawing the steps")
        state, picture = event.state, _picture(event.state, bang)
        race = getattr(event, "race", None)
        frames.append(
            Frame(
                event.kind, narrator.place(k), narrator.tell(k), picture, _focus(event),
                state.surplus, line_of(recording.algorithm, event.kind, events[k - 1].kind),
                _runners(race, names) if race else (),
                squared_norm(state) if recording.algorithm == "balanced" else None,
                sum(picture.edges.values(), ZERO) == sum(picture.costs, ZERO),
            )
        )  # fmt: skip
    return Scene(market, recording.algorithm, frames, _bands(events), _arrange(market, frames))


def so_far(scene: Scene, step: int, hints: bool) -> Scene:
    """The scene up to a step. Without `hints`, nothing in it tells what comes next: not the loser
    of a race, nor a tight set that is not yet frozen, nor an equality that is not yet an edge."""
    frames = scene.frames[: step + 1]
    if not hints:
        # A picture's first five parts are its money and what is frozen.
        frames = [replace(f, race=(), picture=Picture(*f.picture[:5])) for f in frames]
    bands = [band._replace(last=min(band.last, step)) for band in scene.bands if band.first <= step]
    return replace(scene, frames=frames, bands=bands)


def trial_scene(run: Scene, trial: Trial) -> Scene:
    """One frame, at a student's prices, with the nodes where the run has them."""
    picture = Picture(trial.costs, trial.left, trial.edges)
    focus = Focus(trial.unsellable, trial.unspent)
    surplus = sum(trial.left, ZERO)
    frame = Frame(
        "trial", "At your prices", trial.narration, picture, focus, surplus, invariant=False
    )
    return Scene(run.market, "", [frame], [], run.arrangement.with_edges(trial.edges))


def _arrange(market: Market, frames: Iterable[Frame]) -> Arrangement:
    present: dict[Edge, int] = {}
    for k, frame in enumerate(frames):
        bit = 1 << k
        for edge in frame.picture.edges:
            present[edge] = present.get(edge, 0) | bit
    return Arrangement(len(market.buyers), len(market.goods), present)


def _picture(state: State, bang: BangPerBuck) -> Picture:
    now, ledger, network = snapshot_of(state), ledger_of(state), network_of(state)
    flow, left = flow_of(state), money_left(state)
    edges = {(i, j): ZERO for j in ledger.goods for i in now.buyers_of[j]} | flow
    cut = cannot_reach_t(
        ledger.goods, now.buyers_of, [i for i, money in enumerate(left) if money],
        lambda j: [i for i in now.buyers_of[j] if (i, j) in flow],
    )  # fmt: skip
    known: list[tuple[int, ...]] = [()] * len(left)
    for i, j in edges:
        known[i] += (j,)
    best = bang.best_goods(now.prices, known)
    return Picture(
        now.prices, left, edges, state.frozen_goods, state.frozen_buyers,
        cut, neighbours(network, cut),
        frozenset((i, j) for i, goods in best.items() for j in goods if j not in known[i]),
    )  # fmt: skip


def _focus(event: ev.Event) -> Focus:
    if isinstance(event, ev.EqualityEdgeAdded):
        edge = (event.buyer, event.good)
        return Focus(frozenset({event.good}), frozenset({event.buyer}), (edge,))
    if isinstance(event, ev.Thawed) and not event.goods:
        return Focus(event.newly_frozen_goods, event.newly_frozen_buyers, (), event.dropped)
    if isinstance(event, ev.TightSetFrozen | ev.Thawed | ev.ActiveSetChosen | ev.ActiveSetGrown):
        return Focus(event.goods, event.buyers, (), event.dropped)
    return Focus(added=getattr(event, "restored", ()))


def _runners(race: ev.Race, names: Names) -> tuple[Runner, ...]:
    tight, edge = race.tight, race.edge
    far = max(tight.factor, edge.factor if edge else 1) - 1 or 1
    first = Runner(
        "freeze", f"x {equals(tight.factor)}", f"tight set: {names.goods(tight.goods)}",
        float((tight.factor - 1) / far), race.winner is tight,
    )  # fmt: skip
    if edge is None:
        return first, Runner("edge", "never", "no new edge can appear", None, False)
    return first, Runner(
        "edge", f"x {equals(edge.factor)}", f"new edge: {names.edges([(edge.buyer, edge.good)])}",
        float((edge.factor - 1) / far), race.winner is edge,
    )  # fmt: skip


def _bands(events: Sequence[ev.Event]) -> list[Band]:
    bands = []
    for _, group in groupby(range(len(events)), lambda k: events[k].state.epoch):
        steps = list(group)
        if (epsilon := events[steps[0]].state.epsilon) is not None:
            last = min(steps[-1] + 1, len(events) - 1)
            bands.append(Band(steps[0], last, f"ε = {in_decimals(epsilon)}"))
    return bands
