"""The Lessons page."""

from pages.ui.frame import show_page

show_page("Lessons")
