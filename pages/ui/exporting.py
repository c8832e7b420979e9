"""The Export dialog. Nothing is built until it is asked for."""

import streamlit as st

from fisher_core import MarketError
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import as_markdown
from fisher_core.views.export import KINDS, LONG_RUN, render
from fisher_core.views.results import result_csv, result_json
from pages.ui.runs import waiting
from pages.ui.sharing import file_stem, market_files


@st.dialog("Export", width="medium")
def dialog(recording: Recording, step: int) -> None:
    market, result, stem = recording.market, recording.equilibrium, file_stem(recording.market)
    st.markdown("**For class**")
    _for_class(recording, min(step, len(recording.events) - 1))
    st.markdown("**The numbers**")
    market_files(market)
    with st.container(horizontal=True):
        st.download_button(
            "Result as CSV",
            lambda: result_csv(market, result),
            f"{stem}-result.csv",
            on_click="ignore",
        )
        st.download_button(
            "Result as JSON",
            lambda: result_json(market, result),
            f"{stem}-result.json",
            on_click="ignore",
        )


def _for_class(recording: Recording, step: int) -> None:
    def label(kind: str) -> str:
        return KINDS[kind].label.replace("One step", f"This step, {step}")

    kind = st.radio("For class", list(KINDS), format_func=label, label_visibility="collapsed")
    length, phases_only = len(recording.events), False
    if kind in {"pdf", "gif"}:
        phases_only = st.checkbox(f"Phases only, not all {length:,} steps", length > LONG_RUN)
    row = st.container(horizontal=True)
    if not row.button("Make the file", type="primary"):
        return
    try:
        with waiting("export") as progress:
            data = render(recording, kind, step=step, phases_only=phases_only, progress=progress)
    except MarketError as error:
        st.error(as_markdown(str(error)))
        return
    detail = {
        "worksheet": "-worksheet",
        "answers": "-answers",
        "svg": f"-{step}",
        "png": f"-{step}",
    }
    name = f"{file_stem(recording.market)}{detail.get(kind, '')}{KINDS[kind].extension}"
    row.download_button(
        f"Download {as_markdown(name)}", data, name, KINDS[kind].mime, on_click="ignore",
        icon=":material/download:",
    )  # fmt: skip
