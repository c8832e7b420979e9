"""The Class page inside the app. It only gives the class's own scripts a place to draw in."""

import streamlit as st

from fisher_core.browser import bundle
from pages.ui.frame import open_page

open_page("Class")
place = st.components.v2.component(
    "fisher_class", js=bundle("classroom/place.js"), isolate_styles=False
)
place(key="class")
