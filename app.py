"""The Step through page. Start it with `streamlit run app.py`."""

import streamlit as st

from pages import tabs
from pages.ui.frame import open_page
from pages.ui.players import show_run
from pages.ui.working import recording_of

visit = open_page("Step through")
show_run(visit)
tab = visit.get("tab") if visit.serial and visit.get("tab") in tabs.TABS else None
with st.container(key="tab"):
    recording = recording_of(visit) if tab or "teaching" in visit.kept else None
    if tab and recording:
        tabs.draw(tab, visit, recording)
if recording and "teaching" in visit.kept:
    from pages.classroom import room  # a class needs more than the first screen does

    room.draw(visit, recording)
