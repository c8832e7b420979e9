"""Long work inside one of Streamlit's dialogs, with its progress and a Stop button."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from fisher_core.answers.cache import shared
from fisher_core.answers.players import offer_to_go_on
from fisher_core.answers.runs import recorded
from fisher_core.answers.visit import UNANNOUNCED, name_of_work, stopped_note
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import as_markdown
from pages.ui.desk import latest_ask
from pages.ui.visit import Visit

T = TypeVar("T")


def work(key: Hashable, make: Callable[[Progress], T]) -> T | None:
    """The result, which all visitors share by its key, or None if this one has stopped it.

    The buttons are the desk's: one of Streamlit's could not interrupt the script from a dialog.
    """
    name, slot = name_of_work(key), st.empty()
    if name in latest_ask().get("stopped", []):
        slot.html(stopped_note(name))
        return None
    if not (job := shared.start(key, make)).wait(UNANNOUNCED):
        with slot.container(horizontal=True, vertical_alignment="center"):
            bar = st.empty()
            st.html(
                f'<button class="fisher-button" data-stop="{name}">Stop</button>', width="content"
            )
        while not (job := shared.start(key, make)).wait(0.2):
            bar.progress(min(max(job.share, 0.0), 1.0), as_markdown(job.doing))
        slot.empty()
    return job.result()


def recording_of(visit: Visit) -> Recording | None:
    """None if the run was stopped, or refused, which this says."""
    try:
        return work(("recording", visit.run), lambda progress: recorded(visit, progress))
    except MarketError as error:
        st.error(as_markdown(str(error)))
        for offer in offer_to_go_on(visit, error):
            if st.button(offer["label"]):
                visit.go(**offer["orders"][0]["changes"])
        return None
