"""The Open dialog: a file or pasted text, how it was read, and the ways to correct that."""

import secrets
from dataclasses import dataclass, field, replace

import streamlit as st

from fisher_core import Market, MarketError
from fisher_core.formats import MAX_FILE_BYTES, AmbiguousNumber, Reading
from fisher_core.formats.preview import Change, Preview, preview
from fisher_core.market import participants, size_of
from fisher_core.teaching.recording import check_size
from fisher_core.teaching.words import as_markdown
from pages.ui.role_table import role_table
from pages.ui.visit import Visit

ENCODINGS = {
    "Western European": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Japanese": "cp932",
    "Simplified Chinese": "gb18030",
    "Traditional Chinese": "big5",
    "Korean": "cp949",
    "Old Macintosh": "mac_roman",
}


@dataclass
class Source:
    """What was last given, kept so that it can be read again another way."""

    data: bytes | str
    name: str
    transpose: bool = False
    decimal: str | None = None
    encoding: str | None = None
    changes: list[Change] = field(default_factory=list)
    is_new: bool = True
    is_shown: bool = True
    key: str = field(default_factory=lambda: secrets.token_hex(4))


@st.dialog("Open a market", width="large")
def dialog(visit: Visit) -> None:
    source: Source | None = st.session_state.get("source")
    if source is None or not source.is_shown:
        _ask(source)
        return
    found = _read(source)
    is_new, source.is_new = source.is_new, False
    if is_new and isinstance(found.outcome, Reading) and _is_plain(found.outcome.market):
        _open(visit, source, found.outcome.market)
    _review(visit, source, found)


def _ask(last: Source | None) -> None:
    # A new uploader takes the same file again.
    uploader = f"upload {last.key if last else ''}"

    def take_file() -> None:
        if upload := st.session_state[uploader]:
            st.session_state["source"] = Source(upload.getvalue(), upload.name)

    def take_text() -> None:
        st.session_state["source"] = Source(st.session_state["pasted"], "Pasted table")

    st.file_uploader(
        "A CSV, Excel, OpenDocument or JSON file, with a row for each buyer",
        key=uploader,
        on_change=take_file,
        max_upload_size=MAX_FILE_BYTES // 10**6,
    )
    st.text_area(
        "Or paste a table from a spreadsheet, or a matrix from LaTeX, MATLAB or Python",
        key="pasted",
        persist_state="session",
        placeholder="buyer, budget, Bread, Wine\nAda, 10, 2, 6\nBen, 12, 1, 5",
        height=140,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Read the table", on_click=take_text)
        if last:
            st.button(
                f"Correct the reading of {as_markdown(last.name[:60])}",
                on_click=_change,
                kwargs={"is_shown": True},
                type="tertiary",
            )


def _read(source: Source) -> Preview:
    found = preview(
        source.data,
        source.name,
        transpose=source.transpose,
        encoding=source.encoding,
        decimal=source.decimal,
        changes=source.changes,
    )
    try:
        if isinstance(found.outcome, Reading):
            check_size(found.outcome.market)
    except MarketError as error:
        return replace(found, outcome=error)
    return found


def _is_plain(market: Market) -> bool:
    """Whether nothing had to be assumed, so that there is nothing to check."""
    return market.notices == participants(market).notices


def _review(visit: Visit, source: Source, found: Preview) -> None:
    outcome = found.outcome
    if found.table:
        part = "" if found.table["whole"] else " Only its start and its end are shown."
        st.markdown(f"**{as_markdown(source.name)}**: change any role that is wrong.{part}")
        role_table(f"roles {source.key} {source.transpose}", found.table, source.changes)
    with st.container(gap="xsmall", key="reading"):
        if isinstance(outcome, Reading):
            st.markdown(f"**{size_of(outcome.market)}.** {as_markdown(outcome.how)}")
            st.caption("  \n".join(map(as_markdown, outcome.market.notices)))
        else:
            st.error(as_markdown(f"{source.name} was not opened. {outcome}"))
    with st.container(horizontal=True, vertical_alignment="center"):
        refused = not isinstance(outcome, Reading)
        wanted = st.button("Open this market", type="primary", disabled=refused)
        _other_readings(source, found)
        back = "Edit the text" if isinstance(source.data, str) else "Another file"
        st.button(back, on_click=_change, kwargs={"is_shown": False}, type="tertiary")
    if wanted and isinstance(outcome, Reading):
        _open(visit, source, outcome.market)


def _other_readings(source: Source, found: Preview) -> None:
    if isinstance(found.outcome, AmbiguousNumber) or source.decimal:
        for mark in ",.":
            if mark != source.decimal:
                st.button(f"1{mark}5 is a decimal", on_click=_change, kwargs={"decimal": mark})
    if found.table or isinstance(found.outcome, Reading) or source.transpose:
        swapped = {"transpose": not source.transpose, "changes": []}
        st.button("Swap rows and columns", on_click=_change, kwargs=swapped)
    if isinstance(source.data, bytes) and _has_code_page(source.data):
        st.menu_button(
            "Wrong letters?",
            list(ENCODINGS),
            key="encoding",
            on_click=lambda: _change(encoding=ENCODINGS[st.session_state["encoding"]]),
        )


def _change(**changes: object) -> None:
    if source := st.session_state.get("source"):
        vars(source).update(changes)


def _open(visit: Visit, source: Source, market: Market) -> None:
    source.is_shown = False
    visit.go(market=market)


def _has_code_page(data: bytes) -> bool:
    """Whether the file is text in neither UTF-8 nor UTF-16, so that its encoding was a guess."""
    return b"\0" not in data and data.decode(errors="ignore").encode() != data
