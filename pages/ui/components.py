"""The parts that live in the browser: the player, the editor's grid, and the page's address."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from fisher_core.teaching.lessons.reader import VIEWS
from fisher_core.views.assets import bundle, player_css
from fisher_core.views.theme import css_colours
from pages.ui.session import get_session

BROWSER = Path(__file__).parent / "browser"

Message = Mapping[str, Any]


@cache
def _css(name: str) -> str:
    if name == "grid":
        return css_colours() + (BROWSER / "grid.css").read_text(encoding="utf-8")
    return player_css() if name == "player" else ""


def _mount(name: str, key: str, data: Message, heard: Callable[[Message], None] | None) -> None:
    """`heard` gets what the browser sends, before the page is drawn again."""
    script = bundle(BROWSER / f"mount_{name}.js")
    component = st.components.v2.component(f"fisher_{name}", js=script, css=_css(name) or None)

    def on_message() -> None:
        if heard and (message := st.session_state[key].get("message")):
            heard(message)

    component(key=key, data=data, on_message_change=on_message)


def player(
    key: str,
    run: str,
    version: str,
    *,
    start: int | None = 0,
    view: str = "graph",
    views: tuple[str, ...] = VIEWS,
    task: Message | None = None,
    heard: Callable[[Message], None] | None = None,
    keeps_address: bool = False,
    short: bool = False,
) -> None:
    """Show `run`, the JSON of a scene. The browser loads it again only when `version` changes."""
    if keeps_address:
        keep_address(get_session().address, with_step=True)
    data = {
        "run": run, "version": version, "start": start, "view": view, "views": views,
        "task": task, "keepsStep": keeps_address, "short": short,
    }  # fmt: skip
    _mount("player", key, data, heard)


def inner_steps(steps: str, version: str) -> None:
    """Complete the main player's run with the JSON behind its inner steps."""
    _mount("inner", "inner", {"steps": steps, "version": version}, None)


def grid(data: Message, heard: Callable[[Message], None]) -> None:
    _mount("grid", "grid", data, heard)


def keep_address(query: Mapping[str, str], with_step: bool = False, topic: str = "") -> None:
    """Put the query in the address bar. A change of `topic` scrolls back to the top.

    `st.query_params` would add to the browser's history at every edit. A link that could not be
    read is left as it is, so that it can be mended.
    """
    if not get_session().broken_link:
        _mount("address", "address", {"query": query, "withStep": with_step, "topic": topic}, None)
