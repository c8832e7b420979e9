"""The frames inside a step: its max-flows, and the paths of each max-flow."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.teaching.narration.inner import Explainer, InnerStep
from fisher_core.teaching.narration.paths import paths
from fisher_core.teaching.words import Names
from fisher_core.views.illustration import Illustrator
from fisher_core.views.scene import Focus, Frame, Picture, Scene
from fisher_core.views.spotlight import is_large


class Inside:
    """Looks into the steps of a whole run, in any order."""

    def __init__(self, scene: Scene) -> None:
        assert scene.recording is not None
        self._scene, self._names = scene, Names(scene.market)
        self._explainer = Explainer(scene.recording, 4 if is_large(scene.market) else 40)
        self.illustrator = Illustrator(scene)
        self._latest: tuple[int, list[InnerStep]] = (-1, [])

    def max_flows(self, step: int) -> list[Frame]:
        """The answer to "How was this found?": one frame for each max-flow."""
        inner = self._explain(step)
        frames = []
        for k, one in enumerate(inner, 1):
            picture = self._picture(one, one.flow.spending, one.s_side)
            cut = Focus(goods=picture.cut_goods, buyers=picture.cut_buyers)
            frames.append(
                replace(
                    self._scene.frames[step],
                    kind="inner",
                    place=f"Inside step {step} · max-flow {k} of {len(inner)}",
                    narration=one.narration,
                    picture=picture,
                    focus=Focus(),
                    subject=cut if cut.goods else picture.in_play or cut,
                    prompt="",
                )
            )
        return frames

    def paths(self, step: int, max_flow: int) -> list[Frame]:
        """One of those max-flows path by path, then its cut. A large market has none."""
        if is_large(self._scene.market):
            return []
        inner = self._explain(step)[max_flow]
        told = paths(inner, self._names)
        return [
            replace(
                self._scene.frames[step],
                kind="path",
                place=f"Inside step {step} · max-flow {max_flow + 1} · part {k} of {len(told)}",
                narration=one.narration,
                picture=self._picture(inner, one.spending, one.s_side),
                focus=Focus(
                    goods=frozenset(one.goods),
                    buyers=frozenset(one.buyers),
                    added=tuple(one.forward),
                    taken_back=tuple(one.backward),
                    ends=one.ends,
                ),
                race=(),
                prompt="",
            )
            for k, one in enumerate(told, 1)
        ]

    def _explain(self, step: int) -> list[InnerStep]:
        if self._latest[0] != step:
            self._latest = step, self._explainer.explain(step)
        return self._latest[1]

    def _picture(
        self, inner: InnerStep, spending: Mapping[Edge, Rational], s_side: Collection[int] | None
    ) -> Picture:
        base, flow = self._scene.frames[inner.base].picture, inner.flow
        budgets = [fast(budget) for budget in self._scene.market.budgets]
        for i, lowered in (inner.budgets or {}).items():
            budgets[i] = lowered
        left = [budgets[i] if i in flow.left else money for i, money in enumerate(base.left)]
        for (i, _), paid in spending.items():
            left[i] -= paid
        return Picture(
            costs=[flow.prices.get(j, cost) for j, cost in enumerate(base.costs)],
            left=left,
            edges=dict.fromkeys(base.edges, ZERO) | dict(spending),
            frozen_goods=base.frozen_goods,
            frozen_buyers=base.frozen_buyers,
            cut_goods=frozenset(s_side or ()),
            cut_buyers=frozenset(i for j in s_side or () for i in flow.buyers_of[j]),
            cut_is_known=s_side is not None,
            budgets=budgets,
            in_play=Focus(goods=frozenset(flow.prices), buyers=frozenset(flow.left)),
        )
