"""The Export dialog: the picture on the screen, the whole run, or the numbers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from fisher_core import MarketError
from fisher_core.exports.export import KINDS, LONG_RUN, STILLS, nearest_moment, render
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import as_markdown
from fisher_core.views.results import result_csv, result_json
from pages.ui.sharing import file_stem, market_files
from pages.ui.visit import Visit
from pages.ui.working import recording_of, work

Options = dict[str, Any]
"""Keyword arguments of `render`."""

RESULTS: dict[str, Callable[..., Any]] = {"csv": result_csv, "json": result_json}

_STYLE = """<style>
/* A dialog's widgets cannot interrupt its work, so they rest until it ends or is stopped. */
[role=dialog]:has([data-stop]) :is([role=radiogroup], .stCheckbox) {
  pointer-events: none;
  opacity: 0.5;
}
.st-key-export-preview img { max-height: 33vh; object-fit: contain; }
</style>"""


@st.dialog("Export", width="medium")
def dialog(visit: Visit) -> None:
    st.html(_STYLE)
    if visit.fault:
        st.warning("A cell cannot be read yet, so this is the market before that edit.")
    for_class = st.container()  # filled last, since its work holds up whatever follows
    st.markdown("**The numbers**")
    market_files(visit.market)
    with for_class:
        recording = recording_of(visit)
    if recording is None:
        return
    _result_files(recording)
    with for_class:
        choice = st.radio("**For class**", list(CHOICES), horizontal=True)
        try:
            CHOICES[choice](visit, recording)
        except MarketError as error:
            st.error(as_markdown(str(error)))


def _picture(visit: Visit, recording: Recording) -> None:
    st.session_state.pop("export", None)
    words, place = st.checkbox("With the words", value=True), (visit.step, visit.inner, visit.path)
    moment = work(("moment", visit.run, place), lambda _: nearest_moment(recording, *place))
    if moment is None:
        return
    options: Options = {**moment, "fractions": visit.fractions, "words": words}
    ending = "".join(f"-{number}" for number in moment.values())
    if visit.inner is None and visit.view != "graph":
        options["view"], ending = visit.view, f"{ending}-{visit.view}"
    if not (files := _made(visit, recording, ["png"], options)):
        return
    st.container(key="export-preview").image(files["png"], alt="The picture that is exported")
    with st.container(horizontal=True):
        for kind in STILLS:
            data = files.get(kind) or partial(render, recording, kind, **options)
            _download(f"Picture as {KINDS[kind].extension[1:].upper()}", visit, kind, ending, data)


def _slides(visit: Visit, recording: Recording) -> None:
    st.caption("A PDF with the market's table, and then a page for each step, in this view.")
    _on_request(visit, recording, {"pdf": ""}, _steps(visit, recording))


def _animation(visit: Visit, recording: Recording) -> None:
    st.caption("A GIF of the steps, in this view.")
    _on_request(visit, recording, {"gif": ""}, _steps(visit, recording))


def _player(visit: Visit, recording: Recording) -> None:
    st.caption("One HTML file that opens at this step, and needs no server or network.")
    step = min(visit.step, len(recording.events) - 1)
    options = {"step": step, "view": visit.view, "fractions": visit.fractions}
    _on_request(visit, recording, {"html": ""}, options)


def _worksheet(visit: Visit, recording: Recording) -> None:
    st.caption("A PDF with the rules and a blank graph for each phase, and one with the answers.")
    endings = {"worksheet": "-worksheet", "answers": "-answers"}
    _on_request(visit, recording, endings, {"fractions": visit.fractions})


CHOICES = {
    "This picture": _picture,
    "Slides": _slides,
    "Animation": _animation,
    "Offline page": _player,
    "Worksheet": _worksheet,
}


def _steps(visit: Visit, recording: Recording) -> Options:
    length = len(recording.events)
    phases_only = st.checkbox(f"Phases only, not all {length:,} steps", value=length > LONG_RUN)
    return {"phases_only": phases_only, "view": visit.view, "fractions": visit.fractions}


def _on_request(
    visit: Visit, recording: Recording, endings: dict[str, str], options: Options
) -> None:
    """A whole run can take minutes, so it waits for a button. `endings` are of each kind's name."""
    request = visit.run, endings, options
    if st.session_state.get("export") != request:
        remember = partial(st.session_state.update, export=request)
        st.button("Make the file", type="primary", on_click=remember)
    elif files := _made(visit, recording, list(endings), options):
        with st.container(horizontal=True):
            for kind, data in files.items():
                label = f"Download {as_markdown(_name(visit, kind, endings[kind]))}"
                _download(label, visit, kind, endings[kind], data)


def _made(
    visit: Visit, recording: Recording, kinds: Sequence[str], options: Options
) -> dict[str, bytes] | None:
    def make(progress: Progress) -> dict[str, bytes]:
        progress(0, "Drawing")
        return {kind: render(recording, kind, progress=progress, **options) for kind in kinds}

    return work(("export", visit.run, *kinds, *options.items()), make)


def _name(visit: Visit, kind: str, ending: str) -> str:
    return f"{file_stem(visit.market)}{ending}{KINDS[kind].extension}"


def _download(
    label: str, visit: Visit, kind: str, ending: str, data: bytes | Callable[[], bytes]
) -> None:
    name, mime = _name(visit, kind, ending), KINDS[kind].mime
    st.download_button(label, data, name, mime, on_click="ignore", type="primary")


def _result_files(recording: Recording) -> None:
    market, result = recording.market, recording.equilibrium
    with st.container(horizontal=True):
        for extension, write in RESULTS.items():
            st.download_button(
                label=f"Result as {extension.upper()}",
                data=partial(write, market, result),
                file_name=f"{file_stem(market)}-result.{extension}",
                on_click="ignore",
            )
