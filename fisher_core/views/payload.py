"""A scene as the JSON that `wire.py` describes."""

import base64
import json
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import ZERO, Rational, spell
from fisher_core.formats.draft import cells_of
from fisher_core.market import Market, count, participants
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.teaching.words import distinctive
from fisher_core.views import wire
from fisher_core.views.inside import Inside
from fisher_core.views.scene import MARKS, Frame, Scene, title_of
from fisher_core.views.spotlight import (
    LARGEST_WHOLE,
    SPOT_BUYERS,
    SPOT_GOODS,
    Spotlight,
    is_large,
    spotlight,
)
from fisher_core.views.theme import LABELS, TONES

K = TypeVar("K")

LONGEST_UNPACKED = 100_000
"""Characters of JSON. A longer run is compressed, at the price of a moment's wait on opening."""

MOST_PAIRS_WITH_ALL_PATHS = 36
"""A file holds every path of every max-flow only up to this size, so that it stays small."""


def payload(scene: Scene, progress: Progress = no_progress, with_inside: bool = False) -> str:
    """The run as JSON, or if that is long, a JSON string of it compressed."""
    pieces, start, length = _pieces(scene, progress, with_inside), [], 0
    for piece in pieces:
        start.append(piece)
        if (length := length + len(piece)) > LONGEST_UNPACKED:
            packer = zlib.compressobj(level=3)
            packed = b"".join([packer.compress(text.encode()) for text in chain(start, pieces)])
            return f'"{base64.b64encode(packed + packer.flush()).decode()}"'
    return "".join(start)


def max_flows(inside: Inside, market: Market, step: int, with_paths: bool = True) -> wire.MaxFlows:
    frames = inside.max_flows(step)
    return wire.MaxFlows(
        frames=list(_encoded(market, frames)),
        paths=[
            list(_encoded(market, inside.paths(step, k))) if with_paths else []
            for k in range(len(frames))
        ],
    )


def to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _pieces(scene: Scene, progress: Progress, with_inside: bool) -> Iterator[str]:
    """The JSON a frame at a time, so that a long run is never in memory uncompressed."""

    def listed(name: str, values: Iterable[object], doing: str) -> Iterator[str]:
        yield f',"{name}":['
        for k, value in enumerate(values):
            progress(k / len(scene.frames), doing)
            yield ("," if k else "") + to_json(value)
        yield "]"

    market = scene.market
    yield to_json(_head(scene))[:-1]
    yield from listed("frames", _encoded(market, scene.frames), "Drawing the steps")
    if with_inside:
        inside = Inside(scene)
        small = len(market.buyers) * len(market.goods) <= MOST_PAIRS_WITH_ALL_PATHS
        each = (max_flows(inside, market, k, small) for k in range(len(scene.frames)))
        yield from listed("inside", each, "Drawing the max-flows")
    yield "}"


def _head(scene: Scene) -> wire.Head:
    market, part = scene.market, participants(scene.market)
    return wire.Head(
        labels=LABELS,
        heading=title_of(scene),
        goods=_nodes(market.goods, market.supplies, part.goods),
        buyers=_nodes(market.buyers, market.budgets, part.buyers),
        cells=cells_of(market),
        scale=spell(scene.money_scale),
        large=is_large(market),
        largestWhole=LARGEST_WHOLE,
        whole=scene.recording is not None,
        code=[line.text for line in PSEUDOCODE.get(scene.algorithm, [])],
        bands=[wire.WireBand(first=b.first, last=b.last, label=b.label) for b in scene.bands],
        phaseEnds=list(scene.phase_ends),
    )


def _nodes(
    names: Sequence[str], amounts: Sequence[Rational], taking_part: Collection[int]
) -> list[wire.WireNode]:
    return [
        wire.WireNode(name=name, brief=brief, absent=k not in taking_part, amount=spell(amounts[k]))
        for k, (name, brief) in enumerate(zip(names, distinctive(names), strict=True))
    ]


def _encoded(market: Market, frames: Iterable[Frame]) -> Iterator[wire.WireFrame]:
    before: dict[str, Mapping[Any, Rational]] = {}

    def changes(table: str, now: Mapping[K, Rational]) -> dict[K, str | None]:
        old, before[table] = before.get(table, {}), now
        changed: dict[K, str | None] = dict.fromkeys(old.keys() - now.keys())
        for key, value in now.items():
            if (was := old.get(key)) is not value and was != value:
                changed[key] = spell(value)
        return changed

    for frame in frames:
        picture, focus, words = frame.picture, frame.focus, frame.narration
        spot = spotlight(frame, SPOT_GOODS, SPOT_BUYERS) if is_large(market) else None
        tables = _tables(frame, market, spot if picture.in_play else None)
        encoded = wire.WireFrame(
            kind=frame.kind,
            mark=MARKS.get(frame.kind, ""),
            place=frame.place,
            tone=TONES.get(words.tone, words.tone),
            title=words.title,
            text=words.text,
            symbols=words.symbols,
            prompt=frame.prompt,
            line=frame.line,
            race=[
                wire.WireRunner(
                    tone=r.tone, factor=r.factor, label=r.label, place=r.place, wins=r.wins
                )
                for r in frame.race
            ],
            surplus=spell(frame.surplus),
            norm=None if frame.norm is None else spell(frame.norm),
            invariant=frame.invariant,
            costs=changes("costs", tables["costs"]),
            sold=changes("sold", tables["sold"]),
            left=changes("left", tables["left"]),
            budgets=changes("budgets", tables["budgets"]),
            edges={_key(edge): paid for edge, paid in changes("edges", tables["edges"]).items()},
            frozen=_sets(picture.frozen_goods, picture.frozen_buyers),
            cut=_sets(picture.cut_goods, picture.cut_buyers) if picture.cut_is_known else None,
            inPlay=_sets(part.goods, part.buyers) if (part := picture.in_play) else None,
            focus=_sets(focus.goods, focus.buyers),
            added=list(map(_key, focus.added)),
            dropped=list(map(_key, focus.dropped)),
            takenBack=list(map(_key, focus.taken_back)),
            otherBest=list(map(_key, sorted(picture.other_best))),
        )
        if focus.ends:
            encoded["ends"] = focus.ends
        if spot:
            encoded["spot"] = wire.Spot(goods=spot.goods, buyers=spot.buyers, note=_note(spot))
        yield encoded


def _tables(frame: Frame, market: Market, only: Spotlight | None) -> dict[str, dict[Any, Rational]]:
    """The frame's numbers. A max-flow of a large market needs `only` those that are drawn."""
    picture = frame.picture
    goods = only.goods if only else range(len(market.goods))
    buyers = only.buyers if only else range(len(market.buyers))
    sold, edges = {}, picture.edges
    if picture.in_play or not frame.invariant:
        sold = {j: ZERO for j in goods if not picture.in_play or j in picture.in_play.goods}
        for (_, j), paid in edges.items():
            if j in sold:
                sold[j] += paid
    if only:
        edges = {(i, j): paid for (i, j), paid in edges.items() if i in buyers and j in goods}
    lowered = picture.budgets
    return {
        "costs": {j: picture.costs[j] for j in goods},
        "sold": {j: money for j, money in sold.items() if money != picture.costs[j]},
        "left": {i: picture.left[i] for i in buyers},
        "budgets": {i: lowered[i] for i in buyers if lowered[i] != market.budgets[i]}
        if lowered
        else {},
        "edges": edges,
    }


def _note(spot: Spotlight) -> str:
    more = [(spot.more_goods, "more good"), (spot.more_buyers, "more buyer")]
    rest = " and ".join(count(number, noun) for number, noun in more if number)
    return f"Drawn: part of this step, which has {rest}" if rest else "Drawn: this step's part"


def _key(edge: Edge) -> str:
    return f"{edge[0]},{edge[1]}"


def _sets(goods: Collection[int], buyers: Collection[int]) -> wire.Sets:
    return wire.Sets(goods=_bits(goods), buyers=_bits(buyers))


def _bits(members: Collection[int]) -> str:
    bits = bytearray(b"0" * (max(members, default=-1) + 1))
    for k in members:
        bits[k] = ord("1")
    return bits.decode()
