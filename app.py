"""The Step through page, and the server around all pages. Start it with `streamlit run app.py`.

Streamlit imports this file once to find the server, and runs it as `__main__` to draw the page.
"""

from pathlib import Path

import streamlit as st

if __name__ == "__main__":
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
else:
    from fisher_core.serving.application import Surroundings

    around = Surroundings(Path(__file__), st.get_option)
    app = st.App(Path(__file__).resolve(), lifespan=around.lifespan, middleware=around.middleware)
