"""The menu that makes a new exercise."""

import streamlit as st

from fisher_core.teaching.practice.exercises import DIFFICULTIES, SIZES, exercise
from pages.ui.session import Session


def chooser(session: Session) -> None:
    # A closed menu does not hear of a new value, so each seed that we offer has its own field.
    offered = st.session_state.get("next exercise", 1)
    field = f"seed {offered}"

    def make() -> None:
        seed, size, difficulty = (st.session_state[k] for k in (field, "size", "difficulty"))
        session.open(exercise(seed, size, difficulty, session.algorithm))
        st.session_state.update({"exercising": False, "next exercise": seed % 10**9 + 1})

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
        st.number_input("Seed", 1, 10**9, offered, key=field)
        st.form_submit_button("Make it", on_click=make, type="primary")
        st.caption("Then Share gives the whole class the same one.")
