"""The menu that makes a new exercise."""

import streamlit as st

from fisher_core.teaching.exercises import DIFFICULTIES, SIZES, exercise
from pages.ui.session import Session


def chooser(session: Session) -> None:
    def make() -> None:
        seed, size, difficulty = (st.session_state[k] for k in ("seed", "size", "difficulty"))
        session.open(exercise(seed, size, difficulty, session.algorithm))
        st.session_state.update(exercising=False, seed=seed % 10**9 + 1)

    menu = st.popover("New exercise", key="exercising", on_change="rerun")
    with menu, st.form("exercise", border=False):
        st.radio(
            "Size", list(SIZES), 1, key="size",
            format_func=lambda size: "{} buyers, {} goods".format(*SIZES[size]),
        )  # fmt: skip
        st.radio(
            "Difficulty", list(DIFFICULTIES), 1, key="difficulty",
            format_func=lambda name: f"{name.capitalize()}: {DIFFICULTIES[name].about}",
        )  # fmt: skip
        st.number_input("Seed", 1, 10**9, key="seed")
        st.form_submit_button("Make it", on_click=make, type="primary")
        st.caption("Then Share gives the whole class the same one.")
