"""A place in a run, named by its event, so that it stays right if steps are added before it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge
from fisher_core.errors import MarketError
from fisher_core.exact import Rational, quote
from fisher_core.teaching.lessons.parts import Stop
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


def stretch(recording: Recording, text: str) -> list[Stop]:
    """Read MOMENT or FIRST..LAST. Inside a step, a bare count may stand for LAST: "thawed/1..3"."""
    start, dots, end = text.partition("..")
    if "/" in start and re.fullmatch("[0-9]+|last", end):
        end = f"{start.rpartition('/')[0]}/{end}"
    first = _counts(moment(recording, start))
    last = _counts(moment(recording, end)) if dots else first
    if len(first) != len(last) or first[:-1] != last[:-1]:
        raise MarketError(
            f"{quote(text)} is no stretch. Both ends must be steps, or max-flows of one step, "
            "or parts of one max-flow."
        )
    if last < first:
        raise MarketError(f"The stretch {quote(text)} ends before it starts.")
    level = Stop._fields[len(first) - 1]
    return [Stop(*first)._replace(**{level: k}) for k in range(first[-1], last[-1] + 1)]


def name_of(recording: Recording, stop: Stop) -> str:
    """The text that `moment` reads as this stop."""
    kind = recording.events[stop.step].kind
    place = sum(event.kind == kind for event in recording.events[: stop.step + 1])
    deeper = "".join(f"/{k + 1}" for k in stop[1:] if k is not None)
    return (kind if place == 1 else f"{kind}#{place}") + deeper


def _counts(at: Moment) -> list[int]:
    return [k for k in (at.step, at.inner, at.path) if k is not None]
