"""The dialog that makes a random market."""

import streamlit as st

from fisher_core.teaching.examples import random_market
from pages.ui.visit import Visit

MOST = {"Buyers": 200, "Goods": 150, "Seed": 10**9}


@st.dialog("Random market")
def dialog(visit: Visit) -> None:
    offered = zip(MOST.items(), visit.kept.get("random", (6, 4, 1)), strict=True)
    with st.form("random", border=False):
        with st.container(horizontal=True):
            buyers, goods, seed = (st.number_input(name, 1, most, n) for (name, most), n in offered)
        made = st.form_submit_button("Make it", type="primary")
    if made:
        visit.keep("random", (buyers, goods, seed % MOST["Seed"] + 1))
        visit.go(market=random_market(buyers, goods, seed))
