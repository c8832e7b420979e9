"""The Step through page, and the server around all pages. Start it with `streamlit run app.py`.

Streamlit imports this file once to find the server, and runs it as `__main__` to draw the page.
"""

from pathlib import Path

import streamlit as st

if __name__ == "__main__":
    from pages.ui.frame import show_page

    show_page("Step through")
else:
    from fisher_core.serving.application import Surroundings

    around = Surroundings(Path(__file__), st.get_option)
    app = st.App(Path(__file__).resolve(), lifespan=around.lifespan, middleware=around.middleware)
