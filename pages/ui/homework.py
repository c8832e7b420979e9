"""Homework in the Export dialog: its settings, and a preview of the first variant."""

from functools import partial

import streamlit as st

from fisher_core.homework import bank as banks
from fisher_core.homework.roster import read_roster
from fisher_core.homework.variants import LEVELS
from fisher_core.teaching.recording import ALGORITHM_NAMES
from pages.ui.downloads import on_request
from pages.ui.working import work

TARGETS = {
    "Moodle": (".xml", "a4"),
    "Canvas": (".zip", "a4"),
    "Paper, A4": (".pdf", "a4"),
    "Paper, Letter": (".pdf", "letter"),
}
NEXT = {
    ".xml": "Import the file into Moodle's question bank, with “Get category from file” ticked. "
    "Then add one random question from that category to a quiz.",
    ".zip": "In the course's settings, import the file as a QTI .zip. The new quiz draws each "
    "student's questions.",
    ".pdf": "Print one page for each student. The second file has the keys.",
}


def offer() -> None:
    st.caption("Each student gets a market of their own, with six questions about its run.")
    with st.container(horizontal=True):
        ending, paper = TARGETS[st.selectbox("For", TARGETS)]
        algorithms = {name: key for key, name in ALGORITHM_NAMES.items()}
        algorithm = algorithms[st.selectbox("Algorithm", algorithms)]
        level = st.selectbox("Level", LEVELS, index=1, format_func=str.capitalize)
    names: list[str] = []
    if ending == ".pdf" and (roster := st.file_uploader("Names for the sheets (optional)")):
        names = read_roster(roster.getvalue())
    with st.container(horizontal=True):
        size = st.number_input("Students", min_value=1, value=len(names) or banks.USUAL_COUNT)
        first = st.session_state.setdefault("homework seed", banks.fresh_seed())
        seed = st.number_input("Seed, to make it again", 0, banks.LARGEST_SEED, first)
    bank = banks.Bank(size, seed, algorithm, level, tuple(names), paper)
    banks.check(bank)
    making, sample = st.container(), bank._replace(size=1, names=bank.names[:1])
    if picture := work(("homework preview", sample), partial(banks.preview_png, sample)):
        st.caption("The first variant, as it would look on paper:")
        st.image(picture, alt="The first variant of the homework")
    with making:
        st.caption(NEXT[ending])
        make = partial(banks.bank_files, bank, ending)
        on_request(("homework", bank, ending), f"homework-{seed}", make)
