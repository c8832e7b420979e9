"""The desk draws the tabs. This stays until `app.py` calls `show_page`."""

TABS: dict[str, str] = {}
