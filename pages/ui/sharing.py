"""The Share dialog: the link, its QR code, and the market as a file."""

import io
import re
from functools import partial
from urllib.parse import urlencode

import segno
import streamlit as st

from fisher_core import Market
from fisher_core.classroom.address import how_to_open, room_addresses
from fisher_core.formats import write_market
from pages.ui.visit import Visit

LONGEST_QR = 1200
"""Characters. A longer link makes a code too fine to scan across a room."""

SHARED_KEYS = ("step", "view", "inner", "path", "numbers", "tab", "vary", "mode", "long")


@st.dialog("Share", width="medium")
def dialog(visit: Visit) -> None:
    if visit.fault:
        st.warning("A cell cannot be read yet, so this is the market before that edit.")
    if "large" in visit.source.query:
        st.warning("This market is too large for a link. Send its file instead.")
        market_files(visit.market)
        return
    room = room_addresses(visit.url, st.get_option("server.address"))
    page = f"{room[0]}/{visit.ask['page']}" if room else visit.url
    look = {key: visit.get(key) for key in SHARED_KEYS if visit.get(key)}
    link = f"{page}?{urlencode(visit.source.query | {'algorithm': visit.algorithm} | look)}"
    st.markdown("The link holds the whole market, and opens it as you see it now.")
    st.code(link, language=None, wrap_lines=len(link) < 140)
    if not room:
        st.caption("It works on this computer only. To let a room in, start the app like this:")
        st.code(how_to_open(), language=None, wrap_lines=True)
    elif len(link) <= LONGEST_QR:
        code = io.BytesIO()
        segno.make_qr(link, error="l").save(code, kind="png", scale=10)
        st.container(horizontal_alignment="center").image(
            code, width=380, alt="The link as a QR code"
        )
    else:
        st.caption("The link is too long for a QR code.")


def file_stem(market: Market) -> str:
    return re.sub(r"\W+", "-", market.title.lower()).strip("-")[:60] or "market"


def market_files(market: Market) -> None:
    with st.container(horizontal=True):
        for extension, name in {"csv": "CSV", "xlsx": "Excel", "json": "JSON"}.items():
            st.download_button(
                label=f"Market as {name}",
                data=partial(write_market, market, extension),
                file_name=f"{file_stem(market)}.{extension}",
                on_click="ignore",
            )
