"""The editor above the player, and how an edit moved the equilibrium prices."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fisher_core.teaching.words import as_markdown
from pages.ui import components, tables
from pages.ui.session import Session

WORDS = {
    "corner": "Utilities", "budget": "Budget", "supply": "Supply", "buyer": "Buyer", "good": "Good",
    "remove": "Remove", "addBuyer": "Add a buyer", "addGood": "Add a good",
}  # fmt: skip


def draw(session: Session) -> DeltaGenerator | None:
    """Returns the place for the price moves, which are known only after the run."""

    def heard(message: components.Message) -> None:
        if message["grid"] == session.grid:
            session.edit(message["cells"])

    with st.container(key="editor"):
        if not st.session_state.get("editing"):
            return None
        left, right = st.columns([840, 456], gap="medium")
        error = session.typing_error
        with left:
            data = {"cells": session.cells, "grid": session.grid, "words": WORDS}
            components.grid(data | {"bad": error and error.cell}, heard)
        with right, st.container(gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button(
                    "Undo",
                    icon=":material/undo:",
                    on_click=session.step_back,
                    disabled=not session.undo,
                )
                st.caption("Type 3, 0.25 or 2/3, then Enter.")
            place = st.empty()
        if error:
            place.error(as_markdown(f"{error} The last good market is still shown."))
        return None if error else place


def show_moves(place: DeltaGenerator | None, session: Session) -> None:
    if place:
        with place:
            tables.moves(session.prices_before, session.prices)
