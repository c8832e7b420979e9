"""The Step through page. Start it with `streamlit run app.py`."""

import streamlit as st

from pages import tabs
from pages.ui.frame import open_page
from pages.ui.players import show_run
from pages.ui.working import recording_of

visit = open_page("Step through")
has_run = show_run(visit) and not visit.faulty_cells
# A tab waits until the browser has spoken, so that no equilibrium shows before the player does.
tab_is_open = bool(visit.serial) and visit.get("tab") in tabs.TABS
teaching = "teaching" in visit.kept
with st.container(key="tab"):
    recording = recording_of(visit) if has_run and (tab_is_open or teaching) else None
    if recording and tab_is_open:
        tabs.draw(visit.get("tab"), visit, recording)
if recording and teaching:
    from pages.classroom import room  # the first screen does not wait for what a class needs

    room.draw(visit, recording)
