"""Shows a player. `browser/desk/seats.js` takes over from here."""

from collections.abc import Callable, Mapping

import streamlit as st

from fisher_core.answers import runs
from fisher_core.answers.tasks import Task
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import Progress, Recording
from pages.ui.desk import draw_part
from pages.ui.visit import Visit
from pages.ui.working import offer_to_go_on, work

MAIN = "main"


def show_run(visit: Visit) -> bool:
    """The main page's player, in which the market is edited. False if its run is not there."""
    run, before = visit.run, visit.ask.get("before")
    data: dict[str, object] = {}
    with st.container(key="waiting"):
        if before or run not in visit.ask.get("have", []):
            try:
                played = work(("played", run), lambda progress: runs.played(visit, progress))
                shown = played or runs.halted(visit)
            except MarketError as error:
                played, shown = None, runs.halted(visit, error)
                offer_to_go_on(visit, error)
            run = run if played else f"{run} halted {hash(shown.payload)}"
            data = {"payload": shown.payload, "prices": shown.prices, "halted": not played}
            if played and before and not visit.fault:
                data["moved"] = runs.price_moves(visit.market, before, played.prices)
        step = visit.ask.get("inside", {}).get(MAIN, None if visit.inner is None else visit.step)
        if step is not None and not data.get("halted"):
            data |= _inside(run, step, lambda progress: runs.recording_at(visit, progress))
    draw_part("player", MAIN, {"serial": visit.serial, "run": run, **data})
    return not data.get("halted")


def show_part_of(
    visit: Visit,
    key: str,
    name: str,
    recording: Recording,
    *,
    pause: int | None,
    task: Task | None,
    look: Mapping[str, object] | None = None,
    short: bool = False,
) -> None:
    """A run as far as `pause`, whose `name` tells it from others. With a task it gives no hints."""
    run = f"{name} {pause} {bool(task)}"
    data: dict[str, object] = {"look": look, "short": short}
    with st.container(key=f"waiting-{key}"):
        if run not in visit.ask.get("have", []):
            data["payload"] = work(
                ("part", run), lambda progress: runs.part(recording, pause, not task, progress)
            )
        opened = look["step"] if look and look.get("inner") is not None else None
        step = visit.ask.get("inside", {}).get(key, opened)
        if isinstance(step, int) and pause is None:
            data |= _inside(name, step, lambda _: recording)
    show_task(visit, key, name, run, task, data)


def show_task(
    visit: Visit, key: str, name: str, run: str, task: Task | None, data: Mapping[str, object]
) -> None:
    """The browser keeps the moves that are made in the task under `name`."""
    about = {"serial": visit.serial, "name": name, "run": run, "task": task and task.as_json()}
    draw_part("player", key, {**about, **data})


def _inside(name: str, step: int, recording: Callable[[Progress], Recording]) -> dict[str, object]:
    flows = work(("inside", name, step), lambda progress: runs.inside(recording(progress), step))
    return {"inside": {"step": step, "flows": flows}} if flows else {}
