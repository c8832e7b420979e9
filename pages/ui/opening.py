"""Opening a market from a file or from pasted text."""

from dataclasses import dataclass

import streamlit as st

from fisher_core import MarketError
from fisher_core.formats import MAX_FILE_BYTES, AmbiguousNumber, read
from fisher_core.teaching.words import as_markdown
from pages.ui.session import Session

ENCODINGS = {
    "Western European": "cp1252", "Central European": "cp1250", "Cyrillic": "cp1251",
    "Greek": "cp1253", "Turkish": "cp1254", "Hebrew": "cp1255", "Arabic": "cp1256",
    "Japanese": "cp932", "Simplified Chinese": "gb18030", "Traditional Chinese": "big5",
    "Korean": "cp949", "Old Macintosh": "mac_roman",
}  # fmt: skip


@dataclass
class Source:
    """What was last opened, kept so that it can be read again another way."""

    data: bytes | str
    name: str
    transpose: bool = False
    decimal: str | None = None
    encoding: str | None = None
    how: str = ""
    error: MarketError | None = None
    grid: int = -1  # the session's count when this was read: a later market hides the panel


def button(session: Session) -> None:
    def take(source: Source) -> None:
        st.session_state["source"] = source
        _read(session, source)
        st.session_state["opening"] = False

    def take_file() -> None:
        if upload := st.session_state[uploader]:
            st.session_state["uploads"] = uploads + 1  # a new uploader takes the same file again
            take(Source(upload.getvalue(), upload.name))

    def take_text() -> None:
        take(Source(st.session_state["pasted"], "Pasted table"))

    uploads = st.session_state.get("uploads", 0)
    uploader = f"upload {uploads}"
    menu = st.popover("Open", icon=":material/upload:", key="opening", on_change="rerun")
    with menu, st.container(width=520):
        st.file_uploader(
            "A CSV, TSV, xlsx or JSON file, with a row for each buyer and a column for each good",
            key=uploader, on_change=take_file, max_upload_size=MAX_FILE_BYTES // 10**6,
        )  # fmt: skip
        with st.form("paste", border=False):
            st.text_area(
                "Or a table pasted from a spreadsheet or slide", key="pasted",
                persist_state="session",
                placeholder="buyer, budget, Bread, Wine\nAda, 10, 2, 6\nBen, 12, 1, 5",
            )  # fmt: skip
            st.form_submit_button("Read the table", on_click=take_text)


def panel(session: Session) -> None:
    """How the source was read, or why it could not be, with the ways to read it differently."""
    source: Source | None = st.session_state.get("source")
    if source is None or source.grid != session.grid:
        return

    def again(**changes: object) -> None:
        vars(source).update(changes)
        _read(session, source)

    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="reading"):
        if source.error:
            st.error(as_markdown(f"{source.name} was not opened. {source.error}"))
        else:
            st.caption(as_markdown(source.how))
        if isinstance(source.error, AmbiguousNumber):
            st.button("1,5 is a decimal", on_click=again, kwargs={"decimal": ","})
            st.button("1.5 is a decimal", on_click=again, kwargs={"decimal": "."})
        if isinstance(source.data, bytes) and _has_code_page(source.data):
            st.menu_button(
                "Wrong letters?", list(ENCODINGS), key="encoding", type="tertiary",
                on_click=lambda: again(encoding=ENCODINGS[st.session_state["encoding"]]),
            )  # fmt: skip
        st.button(
            "Swap rows and columns", on_click=again, kwargs={"transpose": not source.transpose},
            type="tertiary", icon=":material/swap_horiz:",
        )  # fmt: skip
        st.button(
            "Hide", on_click=st.session_state.pop, args=("source",), type="tertiary",
            icon=":material/close:",
        )  # fmt: skip


def _read(session: Session, source: Source) -> None:
    try:
        reading = read(
            source.data, source.name,
            transpose=source.transpose, encoding=source.encoding, decimal=source.decimal,
        )  # fmt: skip
        session.open(reading.market)
        source.how, source.error = reading.how, None
    except MarketError as error:
        source.error = error.with_traceback(None)
    source.grid = session.grid


def _has_code_page(data: bytes) -> bool:
    """Whether the file is text in neither UTF-8 nor UTF-16, so that its encoding was a guess."""
    return b"\0" not in data and data.decode(errors="ignore").encode() != data
