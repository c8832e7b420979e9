"""The dialog that exports one chart of the page."""

import re
from functools import partial

import plotly.io
import streamlit as st

from fisher_core.answers.sharing import file_stem
from fisher_core.answers.visit import Visit
from fisher_core.figures.plots import chart_file
from fisher_core.views.blocks import blocks_in
from pages.ui.downloads import download
from pages.ui.working import work

FIGURES = ("png", "svg", "pdf")


@st.dialog("Export this chart", width="medium")
def dialog(visit: Visit) -> None:
    charts = {b["description"]: b["spec"] for b in blocks_in(visit.shown) if b["block"] == "chart"}
    if (title := visit.ask.get("chart", "")) not in charts:
        st.info("That chart is no longer on the page.")
        return
    spec, words = charts[title], re.findall(r"\w+", title.lower().replace("'", ""))
    name = "-".join([file_stem(visit.market), *words])[:100]
    if not (picture := work(("chart", repr(spec)), lambda _: chart_file(spec, "png"))):
        return
    st.image(picture, alt=title)
    with st.container(horizontal=True):
        for kind in FIGURES:
            download(f"Chart as {kind.upper()}", f"{name}.{kind}", partial(chart_file, spec, kind))
        # plotly's own page, in which the values can still be read by pointing at them.
        download("Interactive page", f"{name}.html", partial(plotly.io.to_html, spec), main=False)
