"""The Practice page."""

import streamlit as st

from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.practice.quiz import Quiz
from pages.ui import exercise, toolbar
from pages.ui.asking import ask
from pages.ui.components import keep_address
from pages.ui.frame import open_page
from pages.ui.pricing import find_prices
from pages.ui.runs import current_run

MODES = {"predict": "Predict the run", "prices": "Find the prices"}

session = open_page("Practice")
if session.arrived:
    st.session_state["mode"] = "prices" if st.query_params.get("mode") == "prices" else "predict"

with toolbar.draw(session, algorithms=st.session_state.get("mode") != "prices"):
    exercise.chooser(session)
    mode = st.segmented_control(
        "Task", list(MODES), format_func=MODES.__getitem__, key="mode", required=True,
        label_visibility="collapsed",
    )  # fmt: skip
keep_address(session.address | {"mode": mode or "predict"})

run = current_run(session)
if mode == "prices":
    find_prices(session, run)
else:
    quiz = session.remember("quiz", session.version, lambda: Quiz(list(predictions(run.recording))))
    ask("predict", f"{session.version}", run.scene, quiz)
