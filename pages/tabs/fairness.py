"""Fairness."""

import streamlit as st

from fisher_core.teaching.economics.fairness import left_out
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.views.panels.fairness import envy_panel, rules_panel, shares_panel
from fisher_core.views.panels.markup import paragraph
from pages.tabs.parts import has_trade, panel
from pages.ui.frame import Visit, work


def draw(visit: Visit, recording: Recording) -> None:
    market, result, fractions = recording.market, recording.equilibrium, visit.fractions

    def make(progress: Progress) -> tuple[str, str, str]:
        return (
            envy_panel(market, result.allocation, fractions, progress),
            shares_panel(market, result, fractions),
            rules_panel(market, result, fractions),
        )

    if not has_trade(market):
        return
    panels = work(("fairness", visit.run, fractions), make)
    if panels is None:
        return
    envy, *others = panels
    panel(paragraph(left_out(market)) + envy)
    for column, html in zip(st.columns(2, gap="large"), others, strict=True):
        with column:
            panel(html)
