"""Under the player: the equilibrium, the charts, and the paper's claims."""

import streamlit as st

from fisher_core.teaching.paper.claims import check_claims
from fisher_core.views import charts
from pages.ui import tables
from pages.ui.frame import chart
from pages.ui.runs import Run, unless_stopped
from pages.ui.session import Session


def draw(session: Session, run: Run) -> None:
    market, result = run.recording.market, run.recording.equilibrium
    st.space("small")
    st.subheader("The equilibrium", anchor=False)
    st.success(
        "Checked with a separate max-flow, by networkx: the goods sell out, the budgets are spent, "
        "and each buyer gets only best buys.",
        icon=":material/check:",
    )
    left, right = st.columns(2, gap="large")
    with left:
        tables.prices(market, result)
    with right:
        tables.baskets(market, result)
    _charts(run)
    st.subheader("The paper's claims, checked on this run", anchor=False)
    findings = unless_stopped(
        session, "claims", lambda progress: check_claims(run.recording, progress)
    )
    if findings is not None:
        tables.claims(findings)
    if session.algorithm == "scaling":
        st.caption(
            "Algorithm 2 does not run as printed, and under the reading used here its Lemma 14 can "
            "fail. The prices are right, but this version's polynomial bound is not established. "
            "Balanced flows has a proved one."
        )


@st.fragment
def _charts(run: Run) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Prices and surplus over the run", anchor=False)
        log = st.toggle("Log scale")
    figures = {
        "The price of each good at each step": charts.price_chart(run.recording, log),
        "The surplus at each step": charts.surplus_chart(run.recording, log),
    }
    if run.recording.algorithm == "balanced":
        figures["The squared surplus norm at each step"] = charts.norm_chart(run.scene, log)
    for column, (description, figure) in zip(
        st.columns(len(figures), gap="large"), figures.items(), strict=True
    ):
        with column:
            chart(figure, description)
