"""The Compare page."""

from functools import partial

import streamlit as st

from fisher_core.answers.comparison import Comparison, compared
from fisher_core.market import participants
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.paper.staircase import phases_by_level
from fisher_core.teaching.words import as_markdown
from fisher_core.views.comparison import cost_chart, cost_table, error_chart, staircase_chart
from pages.ui import experiment
from pages.ui.frame import Visit, chart, open_page, work

STAIRCASE = """
The **staircase** is a market built to be slow. A level adds two goods and four buyers, and sends
money through all the levels below it and back.

- **Basic** about doubles its phases with each level. §7 of the paper asks whether it is
  polynomial, and these counts point to no. The doubling is measured, not proved.
- **ε-scaling** freezes sets that are almost tight. The paper gives it a polynomial bound, but the
  proof does not cover our reading of it.
- **Balanced flows** raises prices for the buyers with the most money left. The authors' journal
  version proves it polynomial.
"""
COUNTS = (
    "A phase ends with a tight set. Max-flows are counted as the paper would compute them, from "
    "scratch at each step. One market says little: Basic often does best on small ones."
)
ROUNDS = (
    "A round of an iterative method is one pass over the utilities, in floating point. A round of "
    "the exact algorithm is a price rise, which takes max-flows to find."
)


def staircase(visit: Visit) -> None:
    st.subheader("Why Basic is not enough", anchor=False)
    picture, words = st.columns([3, 2], gap="medium", vertical_alignment="center")
    with words:
        st.markdown(STAIRCASE)
        if st.button("Step through two levels"):
            market = EXAMPLES["staircase"].market
            visit.go(market=market, algorithm="basic", page="Step through")
    with picture:
        if phases := work("staircase", lambda progress: phases_by_level(progress=progress)):
            chart(staircase_chart(phases), "Phases against levels, for each algorithm")


def this_market(visit: Visit) -> None:
    st.subheader("Three algorithms, one market", anchor=False)
    if not participants(visit.market).goods:
        st.info("Nothing is traded in this market, so there is nothing to compare.")
    elif comparison := work(("comparison", visit.key, visit.most_steps), partial(compared, visit)):
        for refusal in comparison.refusals:
            st.warning(as_markdown(refusal))
        if comparison.costs:
            costs(comparison, visit.market.title or "your market")
            iterative_methods(comparison)


def costs(comparison: Comparison, title: str) -> None:
    picture, words = st.columns([3, 2], gap="medium", vertical_alignment="center")
    with words:
        st.markdown(f"On **{as_markdown(title)}** they reach the same prices, with this much work:")
        st.html(cost_table(comparison.costs))
        st.caption(COUNTS)
    with picture:
        log = st.toggle("Log scale")
        chart(cost_chart(comparison.costs, log), "Money not yet spent, against max-flows")


def iterative_methods(comparison: Comparison) -> None:
    st.subheader("Why not just adjust the prices?", anchor=False)
    picture, words = st.columns([3, 2], gap="medium", vertical_alignment="center")
    with picture:
        chart(error_chart(comparison.approaches), "Price error by round, for three methods")
    with words:
        exact, *iterative = comparison.approaches
        for one in (*iterative, exact):
            st.markdown(f"**{one.name}** {one.rule} {one.outcome}")
        st.caption(ROUNDS)


visit = open_page("Compare")
staircase(visit)
this_market(visit)
experiment.draw(visit)
