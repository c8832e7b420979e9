"""What a player is sent, on Step through and in Practice."""

from functools import partial
from typing import Literal
from zlib import crc32

from fisher_core.answers import runs
from fisher_core.answers.cache import shared
from fisher_core.answers.config import TABS
from fisher_core.answers.visit import Visit, name_of_work
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import ALGORITHM_NAMES, MOST_STEPS, Recording, TooLong
from fisher_core.views.blocks import Block, button, notice, side_by_side
from fisher_core.views.payload import payload
from fisher_core.views.scene import opening_scene, trial_scene

MAIN = "main"

MOST_PAIRS_SENT_WHOLE = 1000
"""The run of a market with no more buyer–good pairs comes too soon to need an opening picture."""

Data = dict[str, object]
"""What `browser/desk/seats.js` gives a player."""


def step_through(visit: Visit) -> None:
    run = _show_run(visit)
    # A tab waits until the browser has spoken, so that no equilibrium shows before the player does.
    if run != "stopped" and not visit.faulty_cells and visit.serial and visit.get("tab") in TABS:
        from fisher_core.answers.tabs import show_tab  # the first picture does not wait for these

        show_tab(visit, refused=run == "refused")


def practice(visit: Visit) -> None:
    """The browser keeps the moves that are made in a task under its `name`."""
    from fisher_core.answers.practice import find_prices, predict

    if visit.get("mode") == "prices":
        name = f"{visit.key} prices"
        if tried := visit.stoppable(
            name, partial(find_prices, name, visit.market, visit.moves(name))
        ):
            task, trial = tried
            drawn = payload(trial_scene(visit.market, trial))
            data: Data = {"payload": drawn, "unread": task.feedback if task.tone == "bad" else ""}
            run = f"{name} {crc32(drawn.encode())}"
            visit.show("player", "prices", name=name, run=run, task=task.as_json(), **data)
    elif recording := recording_of(visit):
        name = f"{visit.run} predict"
        task, pause = predict(name, recording, visit.moves(name))
        run, data = f"{name} {pause}", {}
        if run not in visit.ask.get("have", []):
            data["payload"] = visit.work(("part", run), partial(runs.part, recording, pause, False))
        if pause is None:
            data |= _inside(visit, visit.ask.get("inside", {}).get("predict"))
        visit.show("player", "predict", name=name, run=run, task=task.as_json(), **data)


def recording_of(visit: Visit) -> Recording | None:
    """None if the run was stopped, or refused, which the page then says."""
    try:
        return visit.work(("recording", visit.run), lambda progress: runs.recorded(visit, progress))
    except MarketError as error:
        offers = side_by_side(*offer_to_go_on(visit, error))
        visit.show_blocks("refusal", notice(str(error), "bad"), offers)
        return None


def offer_to_go_on(visit: Visit, refusal: MarketError) -> list[Block]:
    """A button for the algorithm that the refusal advises, and one to insist, where that helps."""
    offers = [
        button(f"Try {name}", visit.order(algorithm=algorithm, step=None), primary=True)
        for algorithm, name in ALGORITHM_NAMES.items()
        if f"Try {name}" in str(refusal)
    ]
    if isinstance(refusal, TooLong) and visit.most_steps < MOST_STEPS:
        offers.append(button(f"Run it anyway, for up to {MOST_STEPS:,} steps", visit.order(long=1)))
    return offers


def _show_run(visit: Visit) -> Literal["played", "stopped", "refused"]:
    """The main page's player, in which the market is edited."""
    run, before = visit.run, visit.ask.get("before")
    data: Data = {}
    refused = False
    if before or run not in visit.ask.get("have", []):
        _show_opening(visit)
        try:
            played = visit.work(("played", run), lambda progress: runs.played(visit, progress))
            shown = played or runs.halted(visit)
        except MarketError as error:
            played, shown, refused = None, runs.halted(visit, error), True
            if offer := offer_to_go_on(visit, error):
                visit.show_blocks("refusal", side_by_side(*offer))
        run = run if played else f"{run} halted {crc32(shown.payload.encode())}"
        data = {"payload": shown.payload, "prices": shown.prices, "halted": not played}
        if played and before and not visit.fault:
            data["moved"] = runs.price_moves(visit.market, before, played.prices)
    step = visit.ask.get("inside", {}).get(MAIN, None if visit.inner is None else visit.step)
    if not data.get("halted"):
        data |= _inside(visit, step)
    visit.show("player", MAIN, run=run, **data)
    return "refused" if refused else "stopped" if data.get("halted") else "played"


def _show_opening(visit: Visit) -> None:
    """A large market's first step, so that the first picture does not wait for the last."""
    market, stopped = visit.market, visit.ask.get("stopped", [])
    key, from_start = ("played", visit.run), not visit.step and not visit.ask.get("before")
    is_slow = len(market.buyers) * len(market.goods) > MOST_PAIRS_SENT_WHOLE
    if is_slow and from_start and not shared.has(key) and name_of_work(key) not in stopped:
        name = f"{visit.run} opening"
        drawn = shared.get(name, lambda _: payload(opening_scene(market, visit.algorithm)))
        visit.show(
            "player", MAIN, run=name, payload=drawn, prices=[], halted=True, provisional=True
        )


def _inside(visit: Visit, step: int | None) -> Data:
    """The max-flows of a step, if one is asked for."""
    if step is None:
        return {}
    flows = visit.work(
        ("inside", visit.run, step),
        lambda progress: runs.inside(runs.recording_at(visit, progress), step, progress),
    )
    return {"inside": {"step": step, "flows": flows}} if flows else {}
