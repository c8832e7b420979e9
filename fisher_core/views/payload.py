"""A scene as the JSON that the browser player reads.

A number travels as its exact text "p/q", beside its size as a share of the money scale. A frame
holds only the cells that changed since the frame before; a set is a string of 0s and 1s.
"""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import ONE, ZERO, Rational, fast, spell
from fisher_core.market import participants
from fisher_core.teaching.narration.inner import Explainer, InnerStep
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import distinctive
from fisher_core.views.layout import Arrangement, Layout
from fisher_core.views.scene import MARKS, Frame, Scene
from fisher_core.views.spotlight import is_large
from fisher_core.views.theme import LABELS, TONES

Json = dict[str, Any]
K = TypeVar("K")
T = TypeVar("T")

_SCALARS = ("width", "height", "compact", "tall", "roomy", "font", "label_font")


def to_json(payload: Json) -> str:
    return json.dumps(payload, ensure_ascii=False, separators=(",", ":"))


def encode(
    scene: Scene, explained: Recording | None = None, progress: Progress = no_progress
) -> Json:
    """The scene. With its recording as `explained`, each step carries its inner steps too."""
    market, part, wire = scene.market, participants(scene.market), _Wire(scene)
    frames = []
    for k, frame in enumerate(scene.frames):
        progress(k / len(scene.frames), "Preparing the player")
        frames.append(wire.frame(frame))
    present: dict[Edge, int] = {}
    for k, frame in enumerate(scene.frames):
        for edge in frame.picture.edges:
            present[edge] = present.get(edge, 0) | 1 << k
    arrangement = Arrangement(len(market.buyers), len(market.goods), present)
    rows = max(len(market.buyers), len(market.goods))
    sizes = {
        "wide": (840, 450),
        "narrow": (400, min(max(rows * 58, 200), 620)),
        "screen": (660, 450) if rows <= 7 else (840, 570),  # fewer units make larger type
    }
    return {
        "labels": LABELS,
        "goods": [
            good | {"supply": spell(supply)}
            for good, supply in zip(_nodes(market.goods, part.goods), market.supplies, strict=True)
        ],
        "buyers": [
            buyer | {"budget": spell(money), "size": wire.size(money)}
            for buyer, money in zip(_nodes(market.buyers, part.buyers), market.budgets, strict=True)
        ],
        "utilities": [[spell(u) for u in row] for row in market.utilities],
        "edges": list(wire.edge_numbers),
        "layouts": {
            name: {
                "graph": wire.layout(arrangement.layout(*size)),
                "network": wire.layout(arrangement.layout(*size, network=True)),
            }
            for name, size in sizes.items()
        },
        "code": [line.text for line in PSEUDOCODE.get(scene.algorithm, [])],
        "bands": scene.bands,
        "phaseEnds": scene.phase_ends,
        "frames": frames,
        "inner": encode_inner(scene, explained, progress) if explained else None,
    }


def encode_inner(scene: Scene, recording: Recording, progress: Progress = no_progress) -> Json:
    """The inner steps, each once, and for each step of the run the numbers of its own."""
    explainer, wire = Explainer(recording, 4 if is_large(scene.market) else 40), _Wire(scene)
    of_step = []
    for k in range(len(scene.frames)):
        progress(k / len(scene.frames), "Preparing the inner steps")
        of_step.append([wire.inner_number(inner) for inner in explainer.explain(k)])
    return {"steps": wire.inner, "ofStep": of_step}


class _Wire:
    """Encodes the frames of one scene, in order."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._scale = scene, fast(scene.money_scale)
        self._budgets = [fast(budget) for budget in scene.market.budgets]
        self._supplies = [fast(supply) for supply in scene.market.supplies]
        self._before: dict[str, Any] = {}
        self._explained: dict[int, tuple[int, InnerStep]] = {}
        self.edge_numbers: dict[Edge, int] = {}
        self.inner: list[Json] = []

    def size(self, money: Rational, scale: Rational | None = None) -> float:
        return round(float(min(money / (scale or self._scale), ONE)), 4)

    def frame(self, frame: Frame) -> Json:
        picture, focus, first = frame.picture, frame.focus, self._scene.frames[0]
        sold = list(picture.costs)
        if not frame.invariant:
            sold = [ZERO] * len(sold)
            for (_, j), paid in picture.edges.items():
                sold[j] += paid
        goods = dict(enumerate(zip(picture.costs, sold, strict=True)))
        edges = self._changes("edges", picture.edges, self._edge)
        sets = {
            "frozen": self._sets(picture.frozen_goods, picture.frozen_buyers),
            "cut": self._sets(picture.cut_goods, picture.cut_buyers),
            "focus": self._sets(focus.goods, focus.buyers),
            "otherBest": sorted(picture.other_best),
        }
        changed = {key: value for key, value in sets.items() if value != self._before.get(key)}
        self._before.update(sets)
        encoded = {
            "kind": frame.kind,
            "mark": MARKS.get(frame.kind, ""),
            "place": frame.place,
            **_words(frame.narration),
            "line": frame.line,
            "race": frame.race,
            "surplus": [self.size(frame.surplus, first.surplus), spell(frame.surplus)],
            "invariant": frame.invariant,
            "goods": self._changes("goods", goods, self._good),
            "buyers": self._changes("buyers", dict(enumerate(picture.left)), self._buyer),
            "edges": {self._number(edge): cell for edge, cell in edges.items()},
            "added": [self._number(edge) for edge in focus.added],
            "dropped": [self._number(edge) for edge in focus.dropped],
            **changed,
        }
        if frame.norm is not None:
            encoded["norm"] = [self.size(frame.norm, first.norm), spell(frame.norm)]
        return encoded

    def inner_number(self, inner: InnerStep) -> int:
        if id(inner) not in self._explained:
            self._explained[id(inner)] = len(self.inner), inner
            self.inner.append(self._inner(inner))
        return self._explained[id(inner)][0]

    def layout(self, layout: Layout) -> Json:
        return {
            **{key: getattr(layout, key) for key in _SCALARS},
            "goods": [_rounded(box) for box in layout.goods],
            "buyers": [_rounded(box) for box in layout.buyers],
            "labels": {self._number(edge): _rounded(at) for edge, at in layout.labels.items()},
            "source": layout.source,
            "sink": layout.sink,
        }

    def _inner(self, inner: InnerStep) -> Json:
        flow = inner.flow
        cut_buyers = {i for j in inner.s_side for i in flow.buyers_of[j]}
        encoded = {
            **_words(inner.narration),
            "base": inner.base,
            "inPlay": self._sets(flow.prices, flow.left),
            "cut": self._sets(inner.s_side, cut_buyers),
        }
        if not is_large(self._scene.market):  # a compact drawing has no room for the amounts
            caps = {i: (inner.budgets or self._budgets)[i] for i in flow.left}
            encoded |= {
                "goods": {
                    j: self._good(j, (cost, cost - flow.unsold.get(j, ZERO)))
                    for j, cost in flow.prices.items()
                },
                "buyers": {
                    i: [*self._buyer(i, flow.left[i], caps[i]), spell(caps[i])] for i in caps
                },
                "edges": {
                    f"{i},{j}": self._edge((i, j), paid) for (i, j), paid in flow.spending.items()
                },
            }
        return encoded

    def _good(self, j: int, amounts: tuple[Rational, Rational]) -> list[Any]:
        """Sizes of cost and sales; then price per unit, cost and sales, less repeats at the end."""
        cost, sold = amounts
        texts = [spell(cost / self._supplies[j]) if self._supplies[j] else "", spell(cost)]
        if sold != cost:
            texts.append(spell(sold))
        elif texts[0] == texts[1]:
            texts.pop()
        return [self.size(cost), self.size(sold), *texts]

    def _buyer(self, i: int, left: Rational, budget: Rational | None = None) -> list[Any]:
        spent = (self._budgets[i] if budget is None else budget) - left
        return [self.size(spent), spell(left), spell(spent)]

    def _edge(self, _: Edge, paid: Rational) -> list[Any]:
        return [self.size(paid), spell(paid)]

    def _changes(self, key: str, now: Mapping[K, T], cell: Callable[[K, T], Any]) -> dict[K, Any]:
        """The cells that differ from the frame before, and None for those that are gone."""
        before, self._before[key] = self._before.get(key, {}), now
        changes = {
            k: cell(k, value)
            for k, value in now.items()
            if (old := before.get(k)) is not value and old != value
        }
        return changes | {k: None for k in before if k not in now}

    def _number(self, edge: Edge) -> int:
        return self.edge_numbers.setdefault(edge, len(self.edge_numbers))

    def _sets(self, goods: Collection[int], buyers: Collection[int]) -> dict[str, str]:
        return {"goods": _bits(goods), "buyers": _bits(buyers)}


def _nodes(names: Sequence[str], taking_part: Collection[int]) -> list[Json]:
    return [
        {"name": name, "brief": brief, "absent": k not in taking_part}
        for k, (name, brief) in enumerate(zip(names, distinctive(names), strict=True))
    ]


def _words(narration: Narration) -> Json:
    return narration._asdict() | {"tone": TONES.get(narration.tone, narration.tone)}


def _bits(members: Collection[int]) -> str:
    bits = bytearray(b"0" * (max(members, default=-1) + 1))
    for k in members:
        bits[k] = ord("1")
    return bits.decode()


def _rounded(values: Collection[float]) -> list[float]:
    return [round(value, 1) for value in values]
