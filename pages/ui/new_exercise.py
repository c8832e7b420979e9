"""The dialog that makes a new exercise."""

import streamlit as st

from fisher_core import MarketError
from fisher_core.teaching.practice.exercises import DIFFICULTIES, SIZES, exercise
from fisher_core.teaching.words import as_markdown
from pages.ui.visit import Visit

MOST_SEED = 10**9


@st.dialog("New exercise")
def dialog(visit: Visit) -> None:
    size, difficulty, seed = visit.kept.get("exercise", ("medium", "medium", 1))
    with st.form("exercise", border=False):
        size = st.radio(
            "Size",
            list(SIZES),
            index=list(SIZES).index(size),
            format_func=lambda name: "{} buyers, {} goods".format(*SIZES[name]),
        )
        difficulty = st.radio(
            "Difficulty",
            list(DIFFICULTIES),
            index=list(DIFFICULTIES).index(difficulty),
            format_func=lambda name: f"{name.capitalize()}: {DIFFICULTIES[name].about}",
        )
        seed = st.number_input("Seed", 1, MOST_SEED, seed)
        st.caption("Share then gives the whole class the same one.")
        made = st.form_submit_button("Make it", type="primary")
    if made:
        try:
            market = exercise(seed, size, difficulty, visit.algorithm)
        except MarketError as error:
            st.error(as_markdown(str(error)))
            return
        visit.keep("exercise", (size, difficulty, seed % MOST_SEED + 1))
        visit.go(market=market, algorithm=visit.algorithm)
