"""A scene as the JSON that `wire.py` describes."""

import base64
import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import Rational, spell
from fisher_core.formats.draft import cells_of
from fisher_core.market import Market
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.views import marks, wire
from fisher_core.views.illustration import Card, Drawing, Illustrator, Link, legend_of
from fisher_core.views.inside import Inside
from fisher_core.views.scene import MARKS, Frame, Scene, title_of
from fisher_core.views.short_names import short_forms
from fisher_core.views.spotlight import LARGEST_WHOLE, has_many_goods, is_large, most_cards
from fisher_core.views.theme import LABELS, TONES

K = TypeVar("K")
V = TypeVar("V")
W = TypeVar("W")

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
            packer = zlib.compressobj()
            packed = b"".join([packer.compress(text.encode()) for text in chain(start, pieces)])
            return f'"{base64.b64encode(packed + packer.flush()).decode()}"'
    return "".join(start)


def max_flows(
    inside: Inside,
    market: Market,
    step: int,
    with_paths: bool = True,
    progress: Progress = no_progress,
) -> wire.MaxFlows:
    """A small `market` has each max-flow's paths too."""
    frames, illustrator, paths = inside.max_flows(step), inside.illustrator, []
    for k in range(len(frames)):
        progress(k / len(frames), "Drawing the max-flows")
        parts = inside.paths(step, k) if with_paths and not is_large(market) else []
        paths.append(list(_encoded(illustrator, parts)))
    return wire.MaxFlows(frames=list(_encoded(illustrator, frames)), paths=paths)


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
    yield from listed("frames", _encoded(Illustrator(scene), scene.frames), "Drawing the steps")
    if with_inside:
        inside = Inside(scene)
        small = len(market.buyers) * len(market.goods) <= MOST_PAIRS_WITH_ALL_PATHS
        each = (max_flows(inside, market, k, small) for k in range(len(scene.frames)))
        yield from listed("inside", each, "Drawing the max-flows")
    yield "}"


def _head(scene: Scene) -> wire.Head:
    market = scene.market
    return wire.Head(
        labels=LABELS | marks.WORDS,
        heading=title_of(scene),
        goods=_nodes(market.goods, market.supplies),
        buyers=_nodes(market.buyers, market.budgets),
        cells=cells_of(market),
        states={letter: state for state, letter in marks.LETTERS.items()},
        signs=marks.SIGNS,
        legend=marks.LEGEND,
        nearlyFull=marks.NEARLY_FULL,
        rows=most_cards(market),
        large=is_large(market),
        manyGoods=has_many_goods(market),
        largestWhole=LARGEST_WHOLE,
        whole=scene.recording is not None,
        code=[line.text for line in PSEUDOCODE.get(scene.algorithm, [])],
        bands=[wire.WireBand(first=b.first, last=b.last, label=b.label) for b in scene.bands],
        epsilonFrom=scene.epsilon_from,
        phaseEnds=list(scene.phase_ends),
    )


def _nodes(names: Sequence[str], amounts: Sequence[Rational]) -> list[wire.WireNode]:
    return [
        wire.WireNode(forms=forms, amount=spell(amount))
        for forms, amount in zip(short_forms(tuple(names)), amounts, strict=True)
    ]


def _encoded(illustrator: Illustrator, frames: Iterable[Frame]) -> Iterator[wire.WireFrame]:
    before: dict[str, Mapping[Any, Any]] = {}

    def changes(table: str, now: Mapping[K, V], write: Callable[[V], W]) -> dict[K, W | None]:
        old, before[table] = before.get(table, {}), now
        changed: dict[K, W | None] = dict.fromkeys(old.keys() - now.keys())
        for key, value in now.items():
            if (was := old.get(key)) is not value and was != value:
                changed[key] = write(value)
        return changed

    for frame in frames:
        picture, words, drawing = frame.picture, frame.narration, illustrator.draw(frame)
        whole = picture.in_play is None
        sides = {"goods": drawing.good_states, "buyers": drawing.buyer_states} if whole else {}
        yield wire.WireFrame(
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
            goods=changes("goods", dict(enumerate(drawing.goods)), _card),
            buyers=changes("buyers", dict(enumerate(drawing.buyers)), _card),
            links=_keyed(changes("links", drawing.links, _link)),
            captions=changes("captions", _captions(frame, drawing), str),
            costs=changes("costs", dict(enumerate(picture.costs)) if whole else {}, spell),
            left=changes("left", dict(enumerate(picture.left)) if whole else {}, spell),
            edges=_keyed(changes("edges", picture.edges if whole else {}, spell)),
            states=changes("states", sides, _letters),
            added=list(map(_key, frame.focus.added)) if whole else [],
            otherBest=list(map(_key, sorted(picture.other_best))),
        )


def _card(card: Card) -> wire.WireCard:
    return wire.WireCard(
        members=card.members,
        title=card.title,
        state=card.state,
        amount="" if card.amount is None else spell(card.amount),
        flow=spell(card.flow),
        size=round(card.size, 2),
        capacity=spell(card.capacity),
        bar=[round(length, 3) for length in card.bar],
        marks=card.marks,
        arrived=card.arrived,
    )


def _link(link: Link) -> wire.WireLink:
    return wire.WireLink(money=spell(link.money), size=round(link.size, 2), mark=link.mark)


def _captions(frame: Frame, drawing: Drawing) -> dict[str, str]:
    legends = {view: " ".join(legend_of(frame, drawing, view)) for view in marks.EXPLAINED}
    return {"prices": drawing.prices, "source": drawing.source, "sink": drawing.sink, **legends}


def _letters(states: Sequence[marks.State]) -> str:
    return "".join(map(marks.LETTERS.__getitem__, states))


def _keyed(table: Mapping[Edge, V]) -> dict[str, V]:
    return {_key(edge): value for edge, value in table.items()}


def _key(edge: Edge) -> str:
    return f"{edge[0]},{edge[1]}"
