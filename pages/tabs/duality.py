"""Primal and dual."""

from typing import Any

import streamlit as st

from fisher_core.teaching.economics.duality import CEILING, gaps_of
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.views.charts import duality_chart
from fisher_core.views.panels.duality import duality_note, step_panel
from fisher_core.views.panels.markup import paragraph
from pages.tabs.parts import has_trade, leading_to_steps, panel
from pages.ui.frame import Visit, chart, work


def draw(visit: Visit, recording: Recording) -> None:
    def make(progress: Progress) -> Any:
        return duality_chart(gaps_of(recording, progress))

    if not has_trade(recording.market):
        return
    figure = work(("duality", visit.run), make)
    if figure is None:
        return
    with leading_to_steps("duality", visit, len(recording.events)) as step:
        left, right = st.columns([3, 2], gap="large")
        with left:
            panel(paragraph(f"{CEILING} Click to go to a step."))
            chart(figure, "The ceiling on Nash welfare, falling to meet that of the allocation")
        with right:
            panel(step_panel(step, recording.events[step].state, visit.fractions))
    panel(duality_note(recording.market))
