"""What the tabs share: their panels' style, and charts and links that can be clicked."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import streamlit as st

from fisher_core.browser import BROWSER, bundle
from fisher_core.market import Market, participants
from pages.ui.frame import Visit


def panel(html: str) -> None:
    """HTML from `fisher_core.views.panels`."""
    st.html(BROWSER / "tabs" / "panels.css")
    st.html(f'<div class="fisher-panel">{html}</div>')


def has_trade(market: Market) -> bool:
    """If it has none, this says so in the tab's place."""
    if not participants(market).goods:
        st.info("Nothing is traded in this market, so there is nothing to show here.")
    return bool(participants(market).goods)


@contextmanager
def clickable(name: str, data: Mapping[str, Any], choose: Callable[[str], None]) -> Iterator[None]:
    """Marks the charts drawn inside, and passes on a click. pointer.js describes the data."""
    with st.container(key=f"clickable-{name}"):
        pointer = st.components.v2.component("fisher_pointer", js=bundle("tabs/pointer.js"))
        choice = pointer(key=f"pointer-{name}", data=data, on_choice_change=lambda: None).choice
        if isinstance(choice, str):
            choose(choice)
        yield


@contextmanager
def leading_to_steps(name: str, visit: Visit, steps: int) -> Iterator[int]:
    """Inside, a click on a chart or a link moves the player. Yields the step that it is at."""
    step = min(visit.step, steps - 1)

    def go(choice: str) -> None:
        if choice.isdecimal():
            visit.go(step=min(int(choice[:9]), steps - 1))

    with clickable(name, {"marked": step, "label": f"step {step:,}", "last": steps - 1}, go):
        yield step
