"""What every page is made of, so that any can be opened first."""

import gc
from importlib import import_module

import streamlit as st

from fisher_core.answers.address import PAGES
from fisher_core.answers.entry import begin, finish
from fisher_core.answers.messages import Ask
from fisher_core.answers.visit import Visit
from fisher_core.browser import source
from pages.ui.desk import carrier, draw_desk
from pages.ui.visit import for_widgets, read_visit, waiting_orders

# A run is made of up to millions of small objects, hardly any in cycles. At its usual pace the
# garbage collector would search them again and again, and double the wait for a large market.
gc.set_threshold(100_000, 5, 5)


def show_page(title: str) -> None:
    """The whole answer to the browser's latest ask."""
    visit = open_page(title)
    finish(visit)
    if visit.ask.get("dialog") == "chart":  # last, since it looks for its chart in the answer
        import_module("pages.ui.chart_export").dialog(visit)


def open_page(title: str) -> Visit:
    """The bar and any dialog."""
    st.set_page_config(f"{title} · Fisher markets", source("desk/icon.svg"), layout="wide")
    page = PAGES[title]
    visit = read_visit(draw_desk(page) or _guess(page), carrier())
    if orders := waiting_orders():
        visit.tell("orders", orders=orders)
    begin(visit)
    if visit.ask.get("dialog") == "export":  # loaded only now, since it needs matplotlib
        import_module("pages.ui.exporting").dialog(for_widgets(visit))
    return visit


def _guess(page: str) -> Ask:
    """The first picture need not wait for the browser to speak, if it is a link's own."""
    is_first = not st.session_state.get("has guessed")
    st.session_state["has guessed"] = True
    if page or not is_first or "large" in st.query_params:
        carrier()({"kind": "unasked"})
        st.stop()
    return Ask(address=st.query_params.to_dict())
