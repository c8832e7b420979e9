"""Puts the browser's side of the app on the page: the desk, and the parts that it draws."""

from collections.abc import Mapping
from functools import cache

import streamlit as st

from fisher_core.browser import bundle, player_css, styles
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import ALGORITHM_NAMES
from pages.tabs import TABS
from pages.ui.messages import Ask

PAGES = {
    "Step through": "",
    "Lessons": "lessons",
    "Practice": "practice",
    "Compare": "compare",
    "Class": "class",
}
"""Each page's title and path."""

TOOLS = {
    "": ["market", "open", "undo", "algorithm", "share", "export"],
    "practice": ["market", "open", "exercise", "mode", "algorithm", "share"],
    "compare": ["market", "open", "share"],
}

LABELS = {
    "name": "Fisher markets",
    "pages": "Pages",
    "market": "Choose a market",
    "untitled": "Untitled",
    "more": "Tools",
    "dismiss": "Close this note",
    "random": "Random market…",
    "open": "Open",
    "exercise": "New exercise",
    "undo": "Undo",
    "redo": "Redo",
    "undoKey": "Ctrl+Z",
    "redoKey": "Ctrl+Shift+Z",
    "algorithm": "Algorithm",
    "mode": "Task",
    "share": "Share",
    "export": "Export",
    "tools": "Market, algorithm and sharing",
    "tabs": "About this run",
    "offline": "No connection to the app. Your work is kept here, and is answered once it is back.",
    "full": "This browser's storage is full or switched off, so a reload would lose this work.",
}

MODES = {"predict": "Predict the run", "prices": "Find the prices"}


def draw_desk(page: str) -> Ask:
    """Returns the browser's latest ask of this page, which is empty before the first."""
    desk = st.components.v2.component(
        "fisher_desk", js=bundle("desk/desk.js"), isolate_styles=False
    )
    desk(key="desk", data=_furniture(page), on_ask_change=lambda: None)
    ask = latest_ask()
    return ask if ask.get("page") == page else Ask()


def latest_ask() -> Ask:
    ask: Ask | None = st.session_state.get("desk", {}).get("ask")
    return ask or Ask()


def draw_part(kind: str, key: str, data: Mapping[str, object]) -> None:
    """Hands data to the desk, with a place on the page to draw it in."""
    part = st.components.v2.component(
        "fisher_part", js=bundle("desk/part.js"), isolate_styles=False
    )
    part(key=f"fisher-{kind}-{key}", data={"kind": kind, "key": key, **data})


@cache
def _furniture(page: str) -> dict[str, object]:
    """It never changes, so Streamlit sends it and the desk's script to a browser only once."""
    return {
        "page": page,
        "tools": TOOLS.get(page, []),
        "css": "\n".join([player_css(), styles("desk")]),
        "labels": LABELS,
        "pages": PAGES,
        "algorithms": ALGORITHM_NAMES,
        "modes": MODES,
        "tabs": TABS,
        "gallery": [[name, one.market.title, one.watch] for name, one in EXAMPLES.items()],
    }
