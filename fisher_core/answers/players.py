"""What a player is sent, on Step through, in Practice and in a lesson."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal
from zlib import crc32

from fisher_core.answers import runs
from fisher_core.answers.config import TABS
from fisher_core.answers.tasks import Task
from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import MOST_STEPS, Progress, Recording, TooLong
from fisher_core.views.blocks import Block, button, notice
from fisher_core.views.payload import payload
from fisher_core.views.scene import trial_scene

MAIN = "main"

Seated = dict[str, object]
"""What `browser/desk/seats.js` gives a player."""


def step_through(visit: Visit) -> None:
    run = _show_run(visit)
    # A tab waits until the browser has spoken, so that no equilibrium shows before the player does.
    if run != "stopped" and not visit.faulty_cells and visit.serial and visit.get("tab") in TABS:
        from fisher_core.answers.tabs import show_tab  # the first picture does not wait for these

        show_tab(visit, refused=run == "refused")


def practice(visit: Visit) -> None:
    from fisher_core.answers.practice import find_prices, predict

    if visit.get("mode") == "prices":
        name = f"{visit.key} prices"
        tried = visit.stoppable(name, partial(find_prices, name, visit.market, visit.moves(name)))
        if not tried:
            return
        task, trial = tried
        drawn = payload(trial_scene(visit.market, trial))
        seated = _seated(visit, name, f"{name} {crc32(drawn.encode())}", task)
        unread = task.feedback if task.tone == "bad" else ""
        visit.show("player", "prices", **seated, payload=drawn, unread=unread)
    elif recording := recording_of(visit):
        name = f"{visit.run} predict"
        task, pause = predict(name, recording, visit.moves(name))
        seated = part_of(visit, "predict", name, recording, pause=pause, task=task)
        visit.show("player", "predict", **seated)


def recording_of(visit: Visit) -> Recording | None:
    """None if the run was stopped, or refused, which the page then says."""
    try:
        return visit.work(("recording", visit.run), lambda progress: runs.recorded(visit, progress))
    except MarketError as error:
        visit.show_blocks("refusal", notice(str(error), "bad"), *offer_to_go_on(visit, error))
        return None


def offer_to_go_on(visit: Visit, refusal: MarketError) -> list[Block]:
    if not isinstance(refusal, TooLong) or visit.most_steps >= MOST_STEPS:
        return []
    return [button(f"Run it anyway, for up to {MOST_STEPS:,} steps", visit.order(long=1))]


def part_of(
    visit: Visit,
    key: str,
    name: str,
    recording: Recording,
    *,
    pause: int | None,
    task: Task | None,
    look: Mapping[str, object] | None = None,
    short: bool = False,
) -> Seated:
    """A run as far as `pause`, whose `name` tells it from others. With a task it gives no hints."""
    run = f"{name} {pause} {bool(task)}"
    seated = _seated(visit, name, run, task) | {"look": look, "short": short}
    if run not in visit.ask.get("have", []):
        seated["payload"] = visit.work(
            ("part", run), lambda progress: runs.part(recording, pause, not task, progress)
        )
    opened = look["step"] if look and look.get("inner") is not None else None
    step = visit.ask.get("inside", {}).get(key, opened)
    if isinstance(step, int) and pause is None:
        seated |= _inside(visit, name, step, lambda _: recording)
    return seated


def _show_run(visit: Visit) -> Literal["played", "stopped", "refused"]:
    """The main page's player, in which the market is edited."""
    run, before = visit.run, visit.ask.get("before")
    data: Seated = {}
    refused = False
    if before or run not in visit.ask.get("have", []):
        try:
            played = visit.work(("played", run), lambda progress: runs.played(visit, progress))
            shown = played or runs.halted(visit)
        except MarketError as error:
            played, shown, refused = None, runs.halted(visit, error), True
            if offer := offer_to_go_on(visit, error):
                visit.show_blocks("refusal", *offer)
        run = run if played else f"{run} halted {crc32(shown.payload.encode())}"
        data = {"payload": shown.payload, "prices": shown.prices, "halted": not played}
        if played and before and not visit.fault:
            data["moved"] = runs.price_moves(visit.market, before, played.prices)
    step = visit.ask.get("inside", {}).get(MAIN, None if visit.inner is None else visit.step)
    if step is not None and not data.get("halted"):
        data |= _inside(visit, run, step, lambda progress: runs.recording_at(visit, progress))
    visit.show("player", MAIN, run=run, **data)
    return "refused" if refused else "stopped" if data.get("halted") else "played"


def _seated(visit: Visit, name: str, run: str, task: Task | None) -> Seated:
    """The browser keeps the moves that are made in the task under `name`."""
    return {"serial": visit.serial, "name": name, "run": run, "task": task and task.as_json()}


def _inside(
    visit: Visit, name: str, step: int, recording: Callable[[Progress], Recording]
) -> Seated:
    flows = visit.work(("inside", name, step), lambda go_on: runs.inside(recording(go_on), step))
    return {"inside": {"step": step, "flows": flows}} if flows else {}
