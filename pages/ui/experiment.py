"""§7's experiment, on the Compare page."""

import streamlit as st

from fisher_core.formats import csv_bytes
from fisher_core.teaching.paper.costs import SIZES, Sample, experiment
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.views.charts import experiment_chart
from pages.ui.frame import chart
from pages.ui.runs import waiting

MEASURES = {"phases": "Phases", "iterations": "Iterations", "max_flows": "Max-flows"}


@st.fragment
def draw() -> None:
    st.subheader("The paper's experiment", anchor=False)
    st.markdown(
        "§7 reports that the basic algorithm did well on random markets of up to 150 buyers and 50 "
        f"goods. Try it, on {len(SIZES)} sizes with budgets and utilities from 1 to 100."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        algorithms = st.pills(
            "Algorithms", list(ALGORITHM_NAMES), format_func=ALGORITHM_NAMES.__getitem__,
            selection_mode="multi", default=["basic", "scaling"],
        )  # fmt: skip
        markets = st.number_input("Markets of each size", 1, 50, 4, width=180)
        seed = st.number_input("First seed", 1, 10**9, 1, width=180)
        wanted = st.button("Run the experiment", type="primary", disabled=not algorithms)
    with waiting("experiment") as progress:
        if wanted:
            # Filled as it goes, so that Stop keeps what has been measured.
            st.session_state["samples"] = []
            for sample in experiment(algorithms, markets, seed, progress=progress):
                st.session_state["samples"].append(sample)
    if samples := st.session_state.get("samples"):
        _results(samples)


def _results(samples: list[Sample]) -> None:
    for column, measure in zip(st.columns(3, gap="medium"), MEASURES, strict=True):
        with column:
            chart(experiment_chart(samples, measure), f"{MEASURES[measure]} against market size")
    table = csv_bytes([Sample._fields, *[[str(value) for value in sample] for sample in samples]])
    st.download_button(
        f"Download the {len(samples)} runs as CSV", table, "experiment.csv", "text/csv",
        on_click="ignore", icon=":material/download:",
    )  # fmt: skip
