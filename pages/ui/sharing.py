"""The market as a file."""

from functools import partial

import streamlit as st

from fisher_core import Market
from fisher_core.answers.sharing import file_stem
from fisher_core.formats import write_market

__all__ = ["file_stem", "market_files"]


def market_files(market: Market) -> None:
    with st.container(horizontal=True):
        for extension, name in {"csv": "CSV", "xlsx": "Excel", "json": "JSON"}.items():
            st.download_button(
                label=f"Market as {name}",
                data=partial(write_market, market, extension),
                file_name=f"{file_stem(market)}.{extension}",
                on_click="ignore",
            )
