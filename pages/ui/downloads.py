"""Buttons for files that take a while to make."""

import mimetypes
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import TypeVar

import streamlit as st

from fisher_core.teaching.recording import Progress
from fisher_core.teaching.words import as_markdown
from pages.ui.working import work

T = TypeVar("T")


def requested(key: Hashable, make: Callable[[Progress], T]) -> T | None:
    """The work can take minutes, so it waits for a button."""
    if st.session_state.get("export") == key:
        return work(("export", key), make)
    st.button(
        "Make the file", type="primary", on_click=partial(st.session_state.update, export=key)
    )
    return None


def on_request(key: Hashable, stem: str, make: Callable[[Progress], Mapping[str, bytes]]) -> None:
    """`make` gives files by how their names end."""
    if files := requested(key, make):
        with st.container(horizontal=True):
            for ending, data in files.items():
                download(f"Download {as_markdown(stem + ending)}", stem + ending, data)


def download(label: str, name: str, data: bytes | Callable[[], bytes], main: bool = True) -> None:
    mime, _ = mimetypes.guess_type(name)
    st.download_button(
        label, data, name, mime, on_click="ignore", type="primary" if main else "secondary"
    )
