"""The Compare page."""

import streamlit as st

from fisher_core import MarketError
from fisher_core.market import participants
from fisher_core.teaching.paper.costs import Cost, bounds, cost_of
from fisher_core.teaching.paper.iterative import exact_errors, iterative_errors
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, record
from fisher_core.teaching.words import as_markdown
from fisher_core.views import charts
from pages.ui import experiment, tables, toolbar
from pages.ui.components import keep_address
from pages.ui.frame import chart, open_page
from pages.ui.runs import unless_stopped

ROUNDS = 300

session = open_page("Compare")
toolbar.draw(session, algorithms=False)
keep_address(session.address)


def measure(progress: Progress) -> tuple[dict[str, Cost], dict[str, list[float]], list[float]]:
    runs = {name: record(session.market, name, progress) for name in ALGORITHM_NAMES}
    costs = {name: cost_of(run.events, progress) for name, run in runs.items()}
    return costs, iterative_errors(runs["scaling"], ROUNDS), exact_errors(runs["scaling"])


def compare() -> None:
    if not (measured := unless_stopped(session, "comparison", measure)):
        return
    costs, iterative, exact = measured
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Three algorithms, one market", anchor=False)
        with st.container(horizontal=True):
            st.markdown("The market **Ping-pong** shows why Basic was not enough.")
            log = st.toggle("Log scale")
        chart(charts.cost_chart(costs, log), "Surplus against max-flows, for each algorithm")
    with right:
        st.subheader("Approaching, and arriving", anchor=False)
        st.markdown("Iterative methods come ever closer. The primal-dual algorithm gets there.")
        figure = charts.error_chart(iterative, exact, ALGORITHM_NAMES["scaling"])
        chart(figure, "Price error of three methods against the exact answer")
    tables.costs(costs, bounds(session.market))
    st.caption(
        "An iteration ends with a new edge. Max-flows are counted as the paper would compute them, "
        "from scratch at each step. A bound in O(·) is evaluated with the constant 1. A price "
        "update costs far more in the primal-dual algorithm than in the iterative methods."
    )


try:
    if participants(session.market).goods:
        compare()
    else:
        st.info("Nothing is traded in this market, so there is nothing to compare.")
except MarketError as error:
    st.error(as_markdown(str(error)))
experiment.draw()
