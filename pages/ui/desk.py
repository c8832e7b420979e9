"""Puts the desk on the page, and carries the parts of an answer to it."""

import re
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from itertools import count

import streamlit as st

from fisher_core.answers.config import config
from fisher_core.answers.messages import Ask, Part
from fisher_core.answers.visit import Setup
from fisher_core.browser import bundle
from fisher_core.classroom.address import how_to_open, room_addresses
from fisher_core.serving.server import settings


@cache
def app_setup() -> Setup:
    return Setup(
        market=settings.market,
        lessons=settings.lessons,
        reachable=_for_the_room,
        how_to_be_reached=how_to_open,
    )


def draw_desk(page: str) -> Ask:
    """Returns the browser's latest ask of this page, which is empty before the first."""
    desk = st.components.v2.component("fisher_desk", js=_script(), isolate_styles=False)
    desk(key="desk", data=_config(page), on_ask_change=lambda: None)
    ask = latest_ask()
    return ask if ask.get("page") == page else Ask()


def latest_ask() -> Ask:
    ask: Ask | None = st.session_state.get("desk", {}).get("ask")
    return ask or Ask()


def carrier() -> Callable[[Part], None]:
    """A way to send parts, each in a hidden element. A report of progress replaces the last."""
    component = st.components.v2.component(
        "fisher_part", js=bundle("desk/part.js"), isolate_styles=False
    )
    box, numbers, reports = st.container(key="parts"), count(), count()
    latest = box.empty()

    def send(part: Part) -> None:
        is_report = part["kind"] == "progress"
        with latest if is_report else box:
            key = f"report-{next(reports)}" if is_report else f"part-{next(numbers)}"
            component(key=key, data=part)

    return send


def _for_the_room(url: str) -> str | None:
    room = room_addresses(url, st.get_option("server.address"))
    return f"{room[0]}/{url.rpartition('/')[2]}" if room else None


@cache
def _config(page: str) -> dict[str, object]:
    """It never changes, so Streamlit sends it and the desk's script to a browser only once."""
    whole = config(app_setup())
    whole["css"] = _squeezed(str(whole["css"]))
    return {"config": whole, "page": page, "version": version("plotly")}


@cache
def _script() -> str:
    return _squeezed(bundle("desk/streamlit.js"))


def _squeezed(code: str) -> str:
    """Without indentation and lines of comment, since Streamlit's socket does not compress."""
    return re.sub(r"^(?:\s+|//[^\n]*\n|/\*(?s:.*?)\*/)+", "", code, flags=re.MULTILINE)
