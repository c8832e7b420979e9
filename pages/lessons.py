"""The Lessons page: the list of lessons, or the one that the address names."""

import streamlit as st

from fisher_core.browser import BROWSER
from fisher_core.serving.server import settings
from fisher_core.teaching.lessons.course import BUILT_IN, contents
from pages.course import listing, reading
from pages.ui.frame import open_page

visit = open_page("Lessons")
st.html(BROWSER / "lessons" / "course.css")
course = contents(settings.lessons or BUILT_IN)
if entry := course.get(visit.get("lesson")):
    reading.draw(visit, course, entry)
else:
    listing.draw(visit, course, introduced=not settings.lessons)
