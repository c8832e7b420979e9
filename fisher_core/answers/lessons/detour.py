"""A market that the teacher edits in the middle of a lecture. The lecture does not change."""

from collections.abc import Mapping
from typing import Any

from fisher_core.answers import runs
from fisher_core.answers.place import read_place
from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.exact import spell
from fisher_core.formats.draft import cells_of
from fisher_core.teaching.recording import Recording


def detour(visit: Visit, edit: Mapping[str, Any], prepared: Recording) -> dict[str, Any]:
    """`edit` has the `cells`, any `pastes`, and perhaps a step to look `inside`."""
    place = read_place(
        {"algorithm": prepared.algorithm},
        draft={"title": prepared.market.title, "cells": edit["cells"]},
        pastes=edit.get("pastes", []),
    )
    answer = {"id": edit["id"], "cells": place.draft or cells_of(place.market)}
    if place.fault:
        return answer | {"fault": str(place.fault), "faultyCells": place.faulty_cells}
    try:
        played = visit.work(("played", place.run), lambda progress: runs.played(place, progress))
    except MarketError as error:
        return answer | {"fault": str(error), "faultyCells": []}
    if played is None:
        return answer | {"payload": runs.halted(place).payload}
    prices = ["" if price is None else spell(price) for price in prepared.equilibrium.prices]
    before = list(zip(prepared.market.goods, prices, strict=True))
    answer |= {
        "payload": played.payload,
        "moved": runs.price_moves(place.market, before, played.prices),
    }
    if isinstance(step := edit.get("inside"), int):
        flows = visit.work(
            ("inside", place.run, step),
            lambda progress: runs.inside(runs.recording_at(place, progress), step),
        )
        answer["inside"] = {"step": step, "flows": flows}
    return answer
