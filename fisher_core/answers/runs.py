"""The run of a place: its recording, what the player is sent, and what an edit did to it."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.answers.cache import shared
from fisher_core.answers.place import Place
from fisher_core.errors import MarketError
from fisher_core.exact import spell, unspell
from fisher_core.market import Market, count, participants
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.recording import Progress, Recording, no_progress, record
from fisher_core.teaching.words import Names, number, told_apart
from fisher_core.views.inside import Inside
from fisher_core.views.payload import max_flows, payload, to_json
from fisher_core.views.scene import build_scene, halted_scene, so_far
from fisher_core.views.spotlight import is_large

MOST_PAIRS_AT_ONCE = 10_000
"""Runs on larger markets are worked out one at a time."""

Prices = Sequence[tuple[str, str]]
"""Each good's name and exact equilibrium price, which is empty if it has none."""


class Played(NamedTuple):
    """A run as the browser is sent it."""

    payload: str
    prices: Prices = ()


def recording_at(place: Place, progress: Progress) -> Recording:
    return shared.get(("recording", place.run), partial(recorded, place), progress)


def recorded(place: Place, progress: Progress) -> Recording:
    with _turn("recording", place.market, progress):
        return record(place.market, place.algorithm, progress, place.most_steps)


def played(place: Place, progress: Progress) -> Played:
    """Only a large market's recording is kept: a small one is made again in a moment."""
    with _turn("drawing", place.market, progress):  # so that no one waits with a whole recording
        recording = (recording_at if is_large(place.market) else recorded)(place, progress)
        sent = payload(build_scene(recording), progress)
    prices = ["" if price is None else spell(price) for price in recording.equilibrium.prices]
    return Played(sent, list(zip(place.market.goods, prices, strict=True)))


def part(recording: Recording, pause: int | None, hints: bool, progress: Progress) -> str:
    """The payload of a run as far as `pause`, so that a browser cannot show what comes later."""
    scene = build_scene(recording)
    return payload(scene if pause is None else so_far(scene, pause, hints), progress)


def halted(place: Place, error: MarketError | None = None) -> Played:
    """The market alone, for a run that was refused with this error, or else was stopped."""
    why = Narration("plain", "Stopped", "Start again, choose another algorithm, or press Undo.")
    if error:
        why = Narration("bad", "This run cannot be shown", str(error))
    start = next(steps(place.market, place.algorithm)).state
    return Played(payload(halted_scene(place.market, start, why)))


def inside(recording: Recording, step: int, progress: Progress = no_progress) -> str:
    """The max-flows of one step, as JSON."""
    step = min(step, len(recording.events) - 1)
    return to_json(
        max_flows(Inside(build_scene(recording)), recording.market, step, progress=progress)
    )


def price_moves(market: Market, before: Prices, now: Prices) -> str:
    """How an edit moved the equilibrium prices. A good that was only renamed has not moved."""
    old, present = dict(before), {name for name, _ in now}
    names = [f"{name}:" if name[-1].isdigit() else name for name in Names(market).good]
    if len(before) == len(now) and not old.keys() >= present:
        old = {name: price for (name, _), (_, price) in zip(now, before, strict=True)}
    moves = []
    for j, (name, price) in enumerate(now):
        if price and not old.get(name):
            moves.append((-1.0, j, f"{names[j]} {number(unspell(price))} (new)"))
        elif price and price != old[name]:
            was, new = unspell(old[name]), unspell(price)
            text = f"{names[j]} {number(was)} → {number(new)} {'▲' if new > was else '▼'}"
            moves.append((float(min(was, new) / max(was, new)), j, told_apart(text)[0]))
    gone = [name for name in old if name not in present]
    cause = f"Removing {gone[0]}" if len(gone) == 1 == len(before) - len(now) else "Your edit"
    if not moves:
        return f"{cause} moved no equilibrium price."
    largest = sorted(sorted(moves)[:4], key=lambda move: move[1])
    text = f"{cause} moved the equilibrium: " + ", ".join(text for _, _, text in largest)
    if len(moves) > len(largest):
        return f"{text}, and {count(len(moves) - len(largest), 'other price')} by less."
    return text + ("; no other price moved." if len(moves) < len(now) else ".")


def _turn(kind: str, market: Market, progress: Progress) -> AbstractContextManager[None]:
    taking = participants(market)
    heavy = len(taking.buyers) * len(taking.goods) > MOST_PAIRS_AT_ONCE
    return shared.in_turn(kind, progress) if heavy else nullcontext()
