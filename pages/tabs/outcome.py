"""Who gets what."""

import streamlit as st

from fisher_core.teaching.recording import Recording
from fisher_core.views.panels.outcome import baskets_panel, goods_panel, outcome_note
from pages.tabs.parts import panel
from pages.ui.frame import Visit


def draw(visit: Visit, recording: Recording) -> None:
    market, result = recording.market, recording.equilibrium
    left, right = st.columns([5, 4], gap="large")
    with left:
        panel(goods_panel(market, result, visit.fractions))
    with right:
        panel(baskets_panel(market, result, visit.fractions))
    panel(outcome_note(market))
