"""The Compare page."""

from pages.ui.frame import show_page

show_page("Compare")
