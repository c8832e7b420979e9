"""A place in a run, named by its event, so that it stays right if steps are added before it."""

from collections.abc import Mapping
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge
from fisher_core.errors import MarketError
from fisher_core.exact import Rational, quote
from fisher_core.teaching.narration.inner import Explainer, InnerStep
from fisher_core.teaching.narration.paths import paths
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import Names

MOST_LEVELLINGS = 40


class Inside(NamedTuple):
    """One max-flow behind a step, finished or under way."""

    max_flow: InnerStep
    spending: Mapping[Edge, Rational]


class Moment(NamedTuple):
    step: int
    inner: int | None = None
    path: int | None = None
    inside: Inside | None = None


def moment(recording: Recording, text: str) -> Moment:
    """Read EVENT, EVENT/MAX-FLOW or EVENT/MAX-FLOW/PART, such as "tight_set_frozen#2/1/last"."""

    def pick(place: str, count: int, of_what: str) -> int:
        if place == "last" and count:
            return count - 1
        if place not in map(str, range(1, count + 1)):
            raise MarketError(f"There is no moment {quote(text)}: {of_what.format(count)}.")
        return int(place) - 1

    event, *deeper = text.split("/", 2)
    kind, _, place = event.partition("#")
    steps = [k for k, one in enumerate(recording.events) if one.kind == kind]
    step = steps[pick(place or "1", len(steps), "the run has {} of that kind")]
    if not deeper:
        return Moment(step)
    max_flows = Explainer(recording, MOST_LEVELLINGS).explain(step)
    inner = pick(deeper[0], len(max_flows), "the max-flows of that step end at {}")
    found = max_flows[inner]
    if len(deeper) == 1:
        return Moment(step, inner, inside=Inside(found, found.flow.spending))
    parts = paths(found, Names(recording.market))
    path = pick(deeper[1], len(parts), "that max-flow has {} parts")
    return Moment(step, inner, path, Inside(found, parts[path].spending))
