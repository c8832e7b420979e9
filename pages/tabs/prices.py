"""Prices and surplus over the run."""

import streamlit as st

from fisher_core.teaching.recording import Recording
from fisher_core.views.charts import run_charts
from fisher_core.views.panels.markup import paragraph
from pages.tabs.parts import has_trade, leading_to_steps, panel
from pages.ui.frame import Visit, chart, work


def draw(visit: Visit, recording: Recording) -> None:
    if not has_trade(recording.market):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        panel(paragraph("Prices only rise, so the surplus only falls. Click to go to a step."))
        log = st.toggle("Log scale")
    figures = work(
        ("prices", visit.run, log, visit.fractions),
        lambda _: run_charts(recording, log, visit.fractions),
    )
    if figures is None:
        return
    with leading_to_steps("prices", visit, len(recording.events)):
        columns = st.columns([4, 3, 3][: len(figures)], gap="medium")
        for column, (description, figure) in zip(columns, figures.items(), strict=True):
            with column:
                chart(figure, description)
