"""The Share dialog: the link, its QR code, and the market as a file."""

import io
import re
from functools import partial
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from fisher_core import Market
from fisher_core.formats import write_market
from fisher_core.server import settings
from pages.ui.session import Session

LONGEST_QR = 1200
"""Characters. A longer link makes a code too fine to scan across a room."""

_THIS_MACHINE = {"localhost", "127.0.0.1", "::1"}


@st.dialog("Share", width="medium")
def dialog(session: Session) -> None:
    if "large" in session.address:
        st.warning("This market is too large for a link. Send its file instead.")
        market_files(session.market)
        return
    page = urlsplit(st.context.url or "")
    if page.hostname in _THIS_MACHINE and settings.room_host:
        page = page._replace(netloc=f"{settings.room_host}:{page.port}")
    view = {key: st.query_params[key] for key in ("step", "view", "mode") if key in st.query_params}
    link = page._replace(path=page.path or "/", query=urlencode(session.address | view)).geturl()
    st.markdown("The link holds the whole market. Nothing is stored on the server.")
    st.code(link, language=None, wrap_lines=len(link) < 140)
    if page.hostname in _THIS_MACHINE:
        st.caption(
            "It works on this computer only. To serve a room, start the app with "
            "`--host 0.0.0.0`, or export the offline player."
        )
    if len(link) <= LONGEST_QR:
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
                f"Market as {name}", partial(write_market, market, extension),
                f"{file_stem(market)}.{extension}", on_click="ignore",
            )  # fmt: skip
