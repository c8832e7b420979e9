"""What every page starts with, so that any can be opened first."""

import gc
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import streamlit as st

from fisher_core.exports.page import WHAT_IT_IS
from fisher_core.formats.draft import cells_of
from fisher_core.market import size_of
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import ALGORITHM_NAMES
from pages.ui.desk import PAGES, draw_desk, draw_part
from pages.ui.messages import Ask, Reply
from pages.ui.visit import Visit, read_visit, waiting_orders
from pages.ui.working import work

__all__ = ["Visit", "chart", "open_page", "work"]

# A run is made of up to millions of small objects, hardly any in cycles. At its usual pace the
# garbage collector would search them again and again, and double the wait for a large market.
gc.set_threshold(100_000, 5, 5)

DIALOGS = {
    "open": "opening",
    "share": "sharing",
    "export": "exporting",
    "random": "new_market",
    "exercise": "new_exercise",
}
"""The module of each, which is loaded when it is first opened."""


def open_page(title: str, algorithm: str | None = None) -> Visit:
    """`algorithm` is the page's own choice, for a visitor who has made none."""
    st.set_page_config(f"{title} · Fisher markets", _icon(), layout="wide")
    page = PAGES[title]
    ask = draw_desk(page) or _guess(page)
    visit = read_visit(ask, algorithm)
    draw_part("reply", "", _reply(visit))
    if module := DIALOGS.get(visit.ask.get("dialog") or ""):
        import_module(f"pages.ui.{module}").dialog(visit)
    return visit


def chart(figure: Any, description: str) -> None:
    st.plotly_chart(figure, config={"displayModeBar": False}, alt=description)


@cache
def _icon() -> str:
    return Path(__file__).with_name("icon.svg").read_text(encoding="utf-8")


def _guess(page: str) -> Ask:
    """The first picture need not wait for the browser to speak, if it is a link's own."""
    is_first = not st.session_state.get("has guessed")
    st.session_state["has guessed"] = True
    if page or not is_first or "large" in st.query_params:
        draw_part("orders", "none", {"orders": [], "unasked": True})
        st.stop()
    return Ask(address=st.query_params.to_dict())


def _reply(visit: Visit) -> Reply:
    ask, source, line = visit.ask, visit.source, _line(visit)
    is_new = source.query.get("large") != visit.get("large")
    return Reply(
        serial=visit.serial,
        address=dict(visit.address),
        query=source.query,
        large=source.sheet if is_new else None,
        title=visit.market.title,
        size=size_of(visit.market),
        algorithm=visit.algorithm,
        line=line or WHAT_IT_IS,
        introduces=not line,
        problem=visit.problem,
        fault=str(visit.fault or ""),
        faultyCells=visit.faulty_cells,
        cells=(visit.draft or cells_of(visit.market)) if ask.get("pastes") else None,
        orders=waiting_orders(),
    )


def _line(visit: Visit) -> str:
    name = visit.source.query.get("example", "picnic")
    if name != "picnic" and not visit.ask.get("page"):
        own = EXAMPLES[name].algorithm
        under = "" if visit.algorithm == own else f" under {ALGORITHM_NAMES[own]}"
        return f"Watch{under}: {EXAMPLES[name].watch}"
    return " ".join(visit.market.notices)
