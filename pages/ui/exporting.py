"""The Export dialog: this picture, the whole run, the numbers, homework or the site."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from fisher_core import MarketError
from fisher_core.answers.address import FIRST_EXAMPLE
from fisher_core.answers.sharing import file_stem
from fisher_core.equilibrium import equilibrium_of
from fisher_core.exports.export import KINDS, LONG_RUN, STILLS, nearest_moment, render
from fisher_core.formats import write_market
from fisher_core.site.build import site_zip
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import as_markdown
from fisher_core.views.results import result_csv, result_json
from pages.ui import homework
from pages.ui.downloads import download, on_request, requested
from pages.ui.visit import Visit
from pages.ui.working import recording_of, work

Options = dict[str, Any]
"""Keyword arguments of `render`."""

_STYLE = """<style>
/* A dialog's widgets cannot interrupt its work, so they rest until it ends or is stopped. */
[role=dialog]:has([data-stop]) :is([role=radiogroup], .stCheckbox, .stSelectbox, .stNumberInput) {
  pointer-events: none;
  opacity: 0.5;
}
.st-key-export-preview img { max-height: 45vh; object-fit: contain; }
</style>"""


@st.dialog("Export", width="medium")
def dialog(visit: Visit) -> None:
    st.html(_STYLE)
    if visit.fault:
        st.warning("A cell cannot be read yet, so this is the market before that edit.")
    choices = [*OF_THE_RUN, *OTHERS]
    choice = st.radio("What to export", choices, horizontal=True, label_visibility="collapsed")
    try:
        if choice in OTHERS:
            OTHERS[choice](visit)
        elif recording := recording_of(visit):
            OF_THE_RUN[choice](visit, recording)
    except MarketError as error:
        st.error(as_markdown(str(error)))


def _picture(visit: Visit, recording: Recording) -> None:
    st.session_state.pop("export", None)
    words, place = st.checkbox("With the words", value=True), (visit.step, visit.inner, visit.path)

    def make(progress: Progress) -> tuple[str, dict[str, bytes]]:
        moment = nearest_moment(recording, *place)
        options: Options = {**moment, "fractions": visit.fractions, "words": words}
        ending = "".join(f"-{number}" for number in moment.values())
        if visit.inner is None and visit.view != "graph":
            options["view"], ending = visit.view, f"{ending}-{visit.view}"
        return ending, _rendered(recording, dict.fromkeys(STILLS, ""), options, progress)

    if made := work(("picture", visit.run, place, visit.view, visit.fractions, words), make):
        ending, files = made
        st.container(key="export-preview").image(files[".png"], alt="The picture that is exported")
        with st.container(horizontal=True):
            for extension, data in files.items():
                name = f"{file_stem(visit.market)}{ending}{extension}"
                download(f"Picture as {extension[1:].upper()}", name, data)


def _slides(visit: Visit, recording: Recording) -> None:
    st.caption("A PDF with the market's table, and then a page for each step, in this view.")
    _offer(visit, recording, {"pdf": ""}, _steps(visit, recording))


def _animation(visit: Visit, recording: Recording) -> None:
    st.caption("A GIF of the steps, in this view.")
    _offer(visit, recording, {"gif": ""}, _steps(visit, recording))


def _player(visit: Visit, recording: Recording) -> None:
    st.caption("One HTML file that opens at this step, and needs no server or network.")
    step = min(visit.step, len(recording.events) - 1)
    options = {"step": step, "view": visit.view, "fractions": visit.fractions}
    _offer(visit, recording, {"html": ""}, options)


def _worksheet(visit: Visit, recording: Recording) -> None:
    st.caption("A PDF with the rules and a blank graph for each phase, and one with the answers.")
    endings = {"worksheet": "-worksheet", "answers": "-answers"}
    _offer(visit, recording, endings, {"fractions": visit.fractions})


def _numbers(visit: Visit) -> None:
    """These need only the equilibrium, so they are there even for a run that is too long."""
    market, stem = visit.market, file_stem(visit.market)
    with st.container(horizontal=True):
        for extension, name in {"csv": "CSV", "xlsx": "Excel", "json": "JSON"}.items():
            data = partial(write_market, market, extension)
            download(f"Market as {name}", f"{stem}.{extension}", data, main=False)

    def make(progress: Progress) -> dict[str, bytes]:
        result = equilibrium_of(market, visit.algorithm, progress)
        return {"csv": result_csv(market, result), "json": result_json(market, result).encode()}

    files = work(("result files", visit.run), make) or {}
    with st.container(horizontal=True):
        for extension, result in files.items():
            label = f"Result as {extension.upper()}"
            download(label, f"{stem}-result.{extension}", result, main=False)


def _site(visit: Visit) -> None:
    st.caption(
        "The whole course as files for a course page or GitHub Pages, with no server: this market, "
        "the gallery, the lessons, Practice and Compare."
    )
    market = None if visit.source.query.get("example") == FIRST_EXAMPLE else visit.market
    if built := requested(("site", visit.key), partial(site_zip, market, visit.setup.lessons)):
        download("Download fisher-markets.zip", "fisher-markets.zip", built.data)
        st.caption(as_markdown(built.notice))


OF_THE_RUN = {
    "This picture": _picture,
    "Slides": _slides,
    "Animation": _animation,
    "Offline page": _player,
    "Worksheet": _worksheet,
}
OTHERS: dict[str, Callable[[Visit], None]] = {
    "The numbers": _numbers,
    "Homework": lambda _: homework.offer(),
    "Web site": _site,
}


def _steps(visit: Visit, recording: Recording) -> Options:
    length = len(recording.events)
    phases_only = st.checkbox(f"Phases only, not all {length:,} steps", value=length > LONG_RUN)
    return {"phases_only": phases_only, "view": visit.view, "fractions": visit.fractions}


def _offer(visit: Visit, recording: Recording, endings: dict[str, str], options: Options) -> None:
    key = visit.run, *endings, *options.items()
    on_request(key, file_stem(visit.market), partial(_rendered, recording, endings, options))


def _rendered(
    recording: Recording, endings: dict[str, str], options: Options, progress: Progress
) -> dict[str, bytes]:
    """`endings` has each kind of export, and what its name has before the extension."""
    files = {}
    for kind, ending in endings.items():
        progress(0, "Drawing")
        data = render(recording, kind, progress=progress, **options)
        files[ending + KINDS[kind].extension] = data
    return files
