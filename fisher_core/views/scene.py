"""The scene: every picture and word of a run, made once for the player and the figures alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import groupby
from typing import NamedTuple, cast, overload

from fisher_core.algorithms import events as ev
from fisher_core.algorithms import steps
from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, cannot_reach_t, neighbours
from fisher_core.algorithms.state import (
    State,
    flow_of,
    ledger_of,
    money_left,
    network_of,
    snapshot_of,
)
from fisher_core.equilibrium import Equilibrium
from fisher_core.exact import ONE, ZERO, Rational
from fisher_core.market import Market, size_of
from fisher_core.teaching.narration.epsilon import first_effect
from fisher_core.teaching.narration.narrator import Narration, Narrator, squared_norm
from fisher_core.teaching.narration.prompts import prompt_after
from fisher_core.teaching.narration.pseudocode import line_of
from fisher_core.teaching.practice.trial import Trial
from fisher_core.teaching.recording import ALGORITHM_NAMES, Recording
from fisher_core.teaching.words import Names, equals, in_decimals, told_apart
from fisher_core.views.watching import Watched, Watcher

MARKS = {"tight_set_frozen": "❄", "equality_edge_added": "+", "epsilon_reduced": "ε"}
"""The signs under the surplus chart."""


class Runner(NamedTuple):
    """One side of the race between the two events."""

    tone: str
    factor: str
    label: str
    place: float | None  # along the track, from 0 at x = 1; None if it never comes
    wins: bool


class Focus(NamedTuple):
    """Goods, buyers and edges that are picked out."""

    goods: frozenset[int] = frozenset()
    buyers: frozenset[int] = frozenset()
    added: tuple[Edge, ...] = ()  # new edges, or those on which a path sends more money
    dropped: tuple[Edge, ...] = ()
    taken_back: tuple[Edge, ...] = ()  # those on which a path sends less
    ends: tuple[int, int] | None = None  # a path's first good and last buyer; a search has none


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
    cut_is_known: bool = True
    budgets: Sequence[Rational] | None = None  # where they are not the market's own
    in_play: Focus | None = None  # the part that an inner step works on


@dataclass(frozen=True)
class Frame:
    kind: str  # the event's, or "inner", "path", "trial" or "halted"
    place: str  # "Epoch 1 · Phase 3 · ε = 3.31"
    narration: Narration
    picture: Picture
    focus: Focus
    surplus: Rational
    subject: Focus = Focus()  # noqa: RUF009 - immutable. The focus, or what stops a price rise.
    line: int = 0  # of the pseudocode
    race: tuple[Runner, ...] = ()
    norm: Rational | None = None  # ‖γ‖², under `balanced`
    invariant: bool = True
    prompt: str = ""  # what to ask before the next step
    watcher: Callable[[], Watched] = Watched  # only a large market's picture calls it

    @cached_property
    def watched(self) -> Watched:
        return self.watcher()


class Band(NamedTuple):
    """An epoch on the surplus chart, from step `first` to step `last`."""

    first: int
    last: int
    label: str


class Frames(Sequence[Frame]):
    """Frames made when they are asked for, since those of a long run would fill the memory."""

    def __init__(self, make: Callable[[int], Frame], length: int) -> None:
        self._make, self._steps = lru_cache(maxsize=64)(make), range(length)

    def __len__(self) -> int:
        return len(self._steps)

    @overload
    def __getitem__(self, step: int) -> Frame: ...
    @overload
    def __getitem__(self, step: slice) -> list[Frame]: ...
    def __getitem__(self, step: int | slice) -> Frame | list[Frame]:
        if isinstance(step, slice):
            return [self._make(k) for k in self._steps[step]]
        return self._make(self._steps[step])


@dataclass(frozen=True)
class Scene:
    market: Market
    algorithm: str
    frames: Sequence[Frame]
    money_scale: Rational  # what fills a bar. Prices and budgets share it, so their bars compare.
    bands: Sequence[Band] = ()
    phase_ends: Sequence[int] = (0,)  # with the first step and the last
    epsilon_from: int | None = None  # the first step at which ε changes something
    recording: Recording | None = None  # where the scene is a whole run


def build_scene(recording: Recording) -> Scene:
    events, market = recording.events, recording.market
    narrator, names, bang = Narrator(recording), Names(market), BangPerBuck(market)
    watcher, effect = Watcher(market, events), first_effect(events)

    def frame(step: int) -> Frame:
        event = events[step]
        picture, focus = picture_of(event.state, bang), _focus(event)
        race = getattr(event, "race", None)
        return Frame(
            kind=event.kind,
            place=narrator.place(step),
            narration=narrator.tell(step),
            picture=picture,
            focus=focus,
            surplus=event.state.surplus,
            subject=_winner(event.race) if isinstance(event, ev.PricesRaised) else focus,
            line=line_of(recording.algorithm, event.kind, events[step - 1].kind),
            race=_runners(race, names) if race else (),
            norm=squared_norm(event.state) if recording.algorithm == "balanced" else None,
            invariant=sum(picture.edges.values(), ZERO) == sum(picture.costs, ZERO),
            watcher=partial(watcher.at, step),
            prompt=prompt_after(events, step),
        )

    return Scene(
        market=market,
        algorithm=recording.algorithm,
        frames=Frames(frame, len(events)),
        money_scale=_money_scale(market, snapshot_of(events[-1].state).prices),
        bands=_bands(events) if effect < len(events) else (),
        epsilon_from=effect if effect < len(events) else None,
        phase_ends=_phase_ends(events),
        recording=recording,
    )


def opening_scene(market: Market, algorithm: str) -> Scene:
    """Step 0 alone, to show while a long run is worked out."""
    start = next(steps(market, algorithm))
    # Nothing that tells or draws a step reads the equilibrium.
    begun = Recording(market, algorithm, (start,), cast(Equilibrium, None))
    return replace(build_scene(begun), recording=None)


def so_far(scene: Scene, step: int, hints: bool) -> Scene:
    """The scene up to a step. Without `hints`, nothing in it tells what comes next: not the loser
    of a race, nor a tight set that is not yet frozen, nor an equality that is not yet an edge."""

    def frame(k: int) -> Frame:
        whole = scene.frames[k]
        picture = whole.picture._replace(
            cut_goods=frozenset(),
            cut_buyers=frozenset(),
            other_best=frozenset(),
            cut_is_known=False,
        )
        return whole if hints else replace(whole, race=(), picture=picture)

    return replace(
        scene,
        frames=Frames(frame, step + 1),
        bands=[b._replace(last=min(b.last, step)) for b in scene.bands if b.first <= step],
        phase_ends=[*[k for k in scene.phase_ends if k < step], step],
        recording=None,
    )


def trial_scene(market: Market, trial: Trial) -> Scene:
    """One frame, at a student's prices."""
    at_fault = Focus(goods=trial.unsellable, buyers=trial.unspent)
    frame = Frame(
        kind="trial",
        place="At your prices",
        narration=trial.narration,
        picture=Picture(costs=trial.costs, left=trial.left, edges=trial.edges),
        focus=at_fault,
        surplus=sum(trial.left, ZERO),
        subject=at_fault,
        invariant=False,
    )
    return Scene(market, "", [frame], _money_scale(market, trial.costs))


def halted_scene(market: Market, start: State, why: Narration) -> Scene:
    """The market at its start prices, for a run that was stopped or refused. It can be edited."""
    picture = picture_of(start, BangPerBuck(market))
    frame = Frame("halted", "", why, picture, Focus(), start.surplus)
    return Scene(market, "", [frame], _money_scale(market, picture.costs))


def title_of(scene: Scene) -> str:
    """Such as "Café · Basic"."""
    market = scene.market.title or size_of(scene.market)
    return f"{market} · {ALGORITHM_NAMES[scene.algorithm]}" if scene.algorithm else market


def picture_of(state: State, bang: BangPerBuck) -> Picture:
    now, ledger, network = snapshot_of(state), ledger_of(state), network_of(state)
    flow, left = flow_of(state), money_left(state)
    edges = {(i, j): ZERO for j in ledger.goods for i in now.buyers_of[j]} | flow
    cut = cannot_reach_t(
        goods=ledger.goods,
        buyers_of=now.buyers_of,
        with_money=[i for i, money in enumerate(left) if money],
        payers=lambda j: [i for i in now.buyers_of[j] if (i, j) in flow],
    )
    known: list[tuple[int, ...]] = [()] * len(left)
    for i, j in edges:
        known[i] += (j,)
    best = bang.best_goods(now.prices, known)
    return Picture(
        costs=now.prices,
        left=left,
        edges=edges,
        frozen_goods=state.frozen_goods,
        frozen_buyers=state.frozen_buyers,
        cut_goods=cut,
        cut_buyers=neighbours(network, cut),
        other_best=frozenset((i, j) for i in best for j in best[i] if j not in known[i]),
    )


def _money_scale(market: Market, costs: Sequence[Rational]) -> Rational:
    return max(*costs, *market.budgets) or ONE


def _focus(event: ev.Event) -> Focus:
    if isinstance(event, ev.EqualityEdgeAdded):
        return _winner(event.race)
    if isinstance(event, ev.Thawed):
        return Focus(
            goods=event.goods or event.newly_frozen_goods,
            buyers=event.buyers if event.goods else event.newly_frozen_buyers,
            added=event.added,
            dropped=event.dropped,
        )
    if isinstance(event, ev.TightSetFrozen | ev.ActiveSetChosen | ev.ActiveSetGrown):
        return Focus(goods=event.goods, buyers=event.buyers, dropped=event.dropped)
    return Focus(added=getattr(event, "restored", ()))


def _winner(race: ev.Race) -> Focus:
    if isinstance(first := race.winner, ev.TightSet):
        return Focus(goods=first.goods, buyers=first.buyers)
    return Focus(
        goods=frozenset({first.good}),
        buyers=frozenset({first.buyer}),
        added=((first.buyer, first.good),),
    )


def _runners(race: ev.Race, names: Names) -> tuple[Runner, ...]:
    tight, edge = race.tight, race.edge
    far = max(tight.factor, edge.factor if edge else 1) - 1 or 1
    factors = told_apart(*[f"x {equals(side.factor)}" for side in (tight, edge) if side])
    first = Runner(
        tone="freeze",
        factor=factors[0],
        label=f"tight set: {names.goods(tight.goods)}",
        place=float((tight.factor - 1) / far),
        wins=race.winner is tight,
    )
    if edge is None:
        return first, Runner("edge", "–", "no new edge", place=None, wins=False)
    return first, Runner(
        tone="edge",
        factor=factors[1],
        label=f"new edge: {names.edges([(edge.buyer, edge.good)])}",
        place=float((edge.factor - 1) / far),
        wins=race.winner is edge,
    )


def _phase_ends(events: Sequence[ev.Event]) -> list[int]:
    ends = [
        k
        for k, event in enumerate(events[:-1])
        if event.kind == "tight_set_frozen" or events[k + 1].kind == "epsilon_reduced"
    ]
    return sorted({0, *ends, len(events) - 1})


def _bands(events: Sequence[ev.Event]) -> list[Band]:
    bands = []
    for _, group in groupby(range(len(events)), lambda k: events[k].state.epoch):
        epoch = list(group)
        if (epsilon := events[epoch[0]].state.epsilon) is not None:
            last = min(epoch[-1] + 1, len(events) - 1)
            bands.append(Band(epoch[0], last, f"ε = {in_decimals(epsilon)}"))
    return bands
