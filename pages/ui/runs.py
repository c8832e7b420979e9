"""Working out the current run, with progress and a way to stop when it takes long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import streamlit as st

from fisher_core import MarketError
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import Progress, Recording, record
from fisher_core.views.payload import encode, encode_inner, to_json
from fisher_core.views.scene import Scene, build_scene
from pages.ui import components
from pages.ui.session import Session

T = TypeVar("T")

PATIENCE = 0.5
"""Seconds of work before progress is shown."""


@dataclass(frozen=True)
class Run:
    recording: Recording
    scene: Scene
    payload: str  # without the inner steps, which are sent after the first picture


@contextmanager
def waiting(key: str, on_stop: Callable[[], None] | None = None) -> Iterator[Progress]:
    """Progress with a Stop button. A click reruns the page, and that ends the work."""
    place, bar, due = st.empty(), None, time.monotonic() + PATIENCE

    def progress(share: float, doing: str) -> None:
        nonlocal bar, due
        if time.monotonic() < due:
            return
        if bar is None:
            row = place.container(horizontal=True, vertical_alignment="bottom")
            bar = row.progress(0)
            row.button("Stop", key=f"stop {key}", on_click=on_stop)
        bar.progress(min(max(share, 0), 1), doing)
        due = time.monotonic() + 0.15

    try:
        yield progress
    finally:
        if bar is not None:
            place.empty()


def current_run(session: Session) -> Run:
    """The run of the session's market. If that is stopped or fails, the last one shown returns."""

    def go_back(why: str) -> None:
        session.open(*(session.last_shown or (EXAMPLES["picnic"].market, "scaling")))
        session.problem = why

    def make() -> Run:
        recording = record(session.market, session.algorithm, progress)
        scene = build_scene(recording)
        return Run(recording, scene, to_json(encode(scene, progress=progress) | {"inner": {}}))

    stopped = "Stopped, so this is the run from before. Undo, under Edit market, tries again."
    try:
        with waiting("run", lambda: go_back(stopped)) as progress:
            run = session.remember("run", session.version, make)
    except MarketError as error:
        go_back(str(error))
        st.rerun()
    session.last_shown = session.market, session.algorithm
    session.prices = dict(zip(session.market.goods, run.recording.equilibrium.prices, strict=True))
    return run


def send_inner_steps(session: Session, run: Run) -> None:
    def make(progress: Progress) -> str:
        return to_json(encode_inner(run.scene, run.recording, progress))

    if steps := unless_stopped(session, "inner", make):
        components.inner_steps(steps, f"{session.version}")


def unless_stopped(session: Session, slot: str, make: Callable[[Progress], T]) -> T | None:
    """Remember something costly about the current run. Once stopped, it waits to be asked again."""
    flag = f"stopped {slot}"
    if st.session_state.get(flag) == session.version:
        st.button(
            "Stopped. Start again", key=f"again {slot}", on_click=st.session_state.pop, args=(flag,)
        )
        return None
    with waiting(slot, lambda: st.session_state.update({flag: session.version})) as progress:
        return session.remember(slot, session.version, lambda: make(progress))
