"""Carries a class's requests and replies, which rerun one small fragment and not the page.

They go through Streamlit's own connection, so a class works however the app was started.
"""

import time
from functools import lru_cache

import streamlit as st

from fisher_core.answers.place import source_of
from fisher_core.browser import bundle, styles
from fisher_core.classroom.address import room_addresses
from fisher_core.classroom.codes import Brake
from fisher_core.classroom.exchange import Host, reply_to
from fisher_core.classroom.store import shared_store
from fisher_core.market import Market
from fisher_core.teaching.recording import Recording
from pages.classroom.labels import LABELS
from pages.ui.messages import Order
from pages.ui.visit import MARKET_KEYS, Visit

_BRAKE = Brake()


def connect(visit: Visit, where: str, recording: Recording | None = None) -> None:
    """`where` is "page" or "room"."""
    if not visit.serial:
        return  # the desk is about to say where the visitor is
    screen = st.components.v2.component(
        "fisher_class", js=bundle("classroom/main.js"), isolate_styles=False
    )
    # The serial keeps this out of the browser's cache of messages. Polling ages that cache, and a
    # message that expires just as the server refers to it ends the connection for good.
    data = {"where": where, "labels": LABELS, "css": styles("classroom"), "serial": visit.serial}
    screen(key=f"class-{where}", data=data)
    host = Host(
        store=shared_store(),
        brake=_BRAKE,
        client=str(st.context.ip_address),
        url=visit.url,
        addresses=lambda: _addresses(visit.url, int(time.monotonic()) // 15),
        link_to=_order_for,
        recording=recording,
    )
    _exchange(host, visit.run if recording else "")


@st.fragment
def _exchange(host: Host, run: str) -> None:
    """A request is a trigger, so neither a rerun nor a new session carries it out again."""
    request = st.session_state.get("class-wire", {}).get("request")
    # The player may have gone on to a run that this fragment has yet to hear of.
    reply = reply_to(request, host) if request and request.get("run", "") == run else None
    wire = st.components.v2.component(
        "fisher_class_wire", js=bundle("classroom/wire.js"), isolate_styles=False
    )
    wire(key="class-wire", data=reply, on_request_change=lambda: None)


@lru_cache(maxsize=32)
def _addresses(url: str, _period: int) -> list[str]:
    """Looked up afresh in each period, since a laptop may join the room's network late."""
    return room_addresses(url, st.get_option("server.address"))


def _order_for(market: Market) -> Order:
    source = source_of(market)
    dropped = dict.fromkeys((*MARKET_KEYS, "step", "inner", "path", "vary"))
    changes = {**dropped, **source.query}
    return Order(page="", changes=changes, large=source.sheet, note=LABELS["opened"])
