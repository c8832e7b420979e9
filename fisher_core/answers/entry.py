"""From an ask to its answer. The app and the static site both come in here.

Nothing that this reaches imports Streamlit, plotly, matplotlib or a workbook library, or needs
NumPy, gmpy2 or threads. A page or dialog is loaded when it is first asked for.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from fisher_core.answers.messages import Ask, Part
from fisher_core.answers.place import Place, read_place
from fisher_core.answers.reply import reply_to
from fisher_core.answers.visit import Setup, Visit

PAGE_ANSWERS = {
    "": "players.step_through",
    "lessons": "lessons.page",
    "practice": "players.practice",
    "compare": "comparison.page",
}

DIALOGS = {
    "open": "opening.dialog",
    "share": "sharing.dialog",
    "random": "new_markets.random_dialog",
    "exercise": "new_markets.exercise_dialog",
}

OWN_ALGORITHM = {"practice": "basic"}
"""By page, for a visitor who has chosen none."""


def answer(ask: Ask, send: Callable[[Part], None], setup: Setup | None = None) -> None:
    """Hand each part of the answer to `send` as soon as it is ready.

    >>> parts = []
    >>> answer({"page": "", "address": {"example": "two-by-two"}, "serial": 1}, parts.append)
    >>> [part["kind"] for part in parts if part["kind"] != "progress"]
    ['reply', 'player', 'end']
    """
    setup = setup or Setup()
    visit = Visit(**vars(place_in(ask, setup)), ask=ask, setup=setup, send=send)
    begin(visit)
    finish(visit)


def place_in(ask: Ask, setup: Setup) -> Place:
    return read_place(
        ask.get("address", {}),
        large=ask.get("large"),
        draft=ask.get("draft"),
        pastes=ask.get("pastes", []),
        default=setup.market,
        algorithm=OWN_ALGORITHM.get(ask.get("page", "")),
    )


def begin(visit: Visit) -> None:
    """The reply and the dialog, which wait for none of the page's work."""
    visit.tell("reply", **reply_to(visit))
    if (name := visit.ask.get("dialog") or "") in DIALOGS:
        title, blocks = _loaded(DIALOGS[name])(visit)
        visit.show("dialog", name, title=title, blocks=blocks)


def finish(visit: Visit) -> None:
    """The page, unless the visitor is about to be sent elsewhere."""
    page = visit.ask.get("page", "")
    if page in PAGE_ANSWERS and not visit.orders:
        _loaded(PAGE_ANSWERS[page])(visit)
    if visit.orders:
        visit.tell("orders", orders=visit.orders)
    visit.tell("end", shown=[[part["kind"], part["key"]] for part in visit.shown])


def _loaded(name: str) -> Any:
    module, function = name.split(".")
    return getattr(import_module(f"fisher_core.answers.{module}"), function)
