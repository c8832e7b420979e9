"""Prices and surplus over the run."""

from typing import Any

import streamlit as st

from fisher_core.teaching.recording import Progress, Recording
from fisher_core.views import charts
from fisher_core.views.panels.markup import paragraph
from pages.tabs.parts import has_trade, leading_to_steps, panel
from pages.ui.frame import Visit, chart, work


def draw(visit: Visit, recording: Recording) -> None:
    if not has_trade(recording.market):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        panel(paragraph("Prices only rise, so the surplus only falls. Click to go to a step."))
        log = st.toggle("Log scale")
    style = log, visit.fractions

    def make(progress: Progress) -> dict[str, Any]:
        figures = {
            "The price of each good at each step": charts.price_chart(recording, *style),
            "The surplus at each step": charts.surplus_chart(recording, *style),
        }
        if recording.algorithm == "balanced":
            norm = charts.norm_chart(recording, *style)
            figures["The squared surplus norm at each step"] = norm
        return figures

    figures = work(("prices", visit.run, *style), make)
    if figures is None:
        return
    with leading_to_steps("prices", visit, len(recording.events)):
        columns = st.columns(len(figures), gap="large")
        for column, (description, figure) in zip(columns, figures.items(), strict=True):
            with column:
                chart(figure, description)
