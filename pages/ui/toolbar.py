"""The row above the player: which market, which algorithm, Share and Export."""

import html

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fisher_core.market import size_of
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.teaching.words import as_markdown
from fisher_core.views.page import WHAT_IT_IS
from pages.ui import opening, sharing
from pages.ui.session import Session


def draw(session: Session, exports: bool = False, algorithms: bool = True) -> DeltaGenerator:
    """Returns a place in the row for the page's own controls."""
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        _gallery(session)
        opening.button(session)
        own = st.container(
            horizontal=True, vertical_alignment="center", width="content", gap="xsmall"
        )
        if exports:
            _edit_button(own)
        if algorithms:
            _algorithms(session)
        st.space("stretch")
        share = st.button("Share", icon=":material/link:")
        if exports:  # the page opens the dialog, once it has the run
            st.button("Export", icon=":material/download:", key="exporting")
    # The messages share one place, so that the player below keeps its own.
    with st.container(gap="xsmall"):
        _messages(session, exports)
        opening.panel(session)
        if share:
            sharing.dialog(session)
    return own


def _gallery(session: Session) -> None:
    def choose(name: str | None) -> None:
        st.session_state["choosing"] = False
        if name:
            session.open(EXAMPLES[name].market, EXAMPLES[name].algorithm)
        else:
            buyers, goods, seed = (st.session_state[f"random {k}"] for k in _MOST)
            session.open(random_market(buyers, goods, seed))
            st.session_state["next random"] = buyers, goods, seed % _MOST["Seed"] + 1

    title = session.market.title or "Untitled"
    title = title if len(title) <= 26 else f"{title[:25]}…"
    label = f"**{as_markdown(title)}** · {size_of(session.market)}"
    menu = st.popover(label, key="choosing", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(key="gallery", width=690):
        for name, example in EXAMPLES.items():
            text = f"**{as_markdown(example.market.title)}** {as_markdown(example.watch)}"
            st.button(text, on_click=choose, args=(name,), type="tertiary", width="stretch")
        with (
            st.form("random", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            offered = st.session_state.get("next random", (6, 4, 1))
            for (name, most), value in zip(_MOST.items(), offered, strict=True):
                st.number_input(name, 1, most, value, key=f"random {name}")
            st.form_submit_button("Random market", on_click=choose, args=(None,))


_MOST = {"Buyers": 200, "Goods": 100, "Seed": 10**9}


def _edit_button(place: DeltaGenerator) -> None:
    editing = st.session_state.get("editing", False)
    place.button(
        "Close editor" if editing else "Edit market",
        icon=":material/close:" if editing else ":material/edit:",
        on_click=lambda: st.session_state.update(editing=not editing),
        key="edit",
    )


def _algorithms(session: Session) -> None:
    st.session_state["algorithm"] = session.algorithm
    st.segmented_control(
        "Algorithm", list(ALGORITHM_NAMES), format_func=ALGORITHM_NAMES.__getitem__,
        key="algorithm", required=True, label_visibility="collapsed",
        on_change=lambda: session.change(session.market, st.session_state["algorithm"]),
    )  # fmt: skip


def _messages(session: Session, introduce: bool) -> None:
    if session.problem:
        st.error(as_markdown(session.problem))
    notices = list(session.market.notices)
    if "large" in session.address:
        notices.append("This market is too large for a link: keep its file, from Share.")
    line = " ".join(notices)
    if introduce and session.example and session.example != "picnic":
        example = EXAMPLES[session.example]
        under = (
            ""
            if session.algorithm == example.algorithm
            else f" under {ALGORITHM_NAMES[example.algorithm]}"
        )
        line = f"Watch{under}: {example.watch}"
    if line := line or (WHAT_IT_IS if introduce else ""):
        note = "<b>Note:</b> " if line.startswith(tuple(notices)) else ""
        st.html(f'<p class="fisher-line">{note}{html.escape(line)}</p>')
