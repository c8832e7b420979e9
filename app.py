"""The Step through page. Start it with `streamlit run app.py`."""

import streamlit as st

from pages.ui import below, editor, exporting, toolbar
from pages.ui.components import player
from pages.ui.frame import open_page
from pages.ui.runs import current_run, send_inner_steps
from pages.ui.session import step_in

session = open_page("Step through")
toolbar.draw(session, exports=True)
editor_place = editor.draw(session)
run = current_run(session)
player("main", run.payload, f"{session.version}", start=session.start, keeps_address=True)
editor.show_moves(editor_place, session)
if st.session_state["exporting"]:
    exporting.dialog(run.recording, step_in(st.query_params))
send_inner_steps(session, run)
below.draw(session, run)
