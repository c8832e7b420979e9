"""What every page starts with. Each draws its own navigation, so any can be opened first."""

import gc
from pathlib import Path
from typing import Any

import streamlit as st

from pages.ui.session import Session, get_session

HERE = Path(__file__).parent

# A run is made of up to millions of small objects, hardly any in cycles. At its usual pace the
# garbage collector would search them again and again, and double the wait for a large market.
gc.set_threshold(100_000, 5, 5)

PAGES = {
    "Step through": "app.py",
    "Lessons": "pages/lessons.py",
    "Practice": "pages/practice.py",
    "Compare": "pages/compare.py",
}


def open_page(title: str) -> Session:
    icon = (HERE / "icon.svg").read_text(encoding="utf-8")
    st.set_page_config(f"{title} · Fisher markets", icon, layout="wide")
    st.html(HERE / "page.css")
    session = get_session()
    session.arrived, session.page = session.page != title, title
    with st.container(horizontal=True, vertical_alignment="center", key="nav"):
        st.html("<h1>Fisher markets</h1>", width="content")
        for name, script in PAGES.items():
            with st.container(key="here" if name == title else None, width="content"):
                st.page_link(script, label=name, query_params=session.address)
    return session


def chart(figure: Any, description: str) -> None:
    st.plotly_chart(figure, config={"displaylogo": False}, alt=description)
