"""The desk draws the Open dialog."""

from pages.ui.visit import Visit


def dialog(visit: Visit) -> None:
    """Nothing is left for Streamlit to draw."""
