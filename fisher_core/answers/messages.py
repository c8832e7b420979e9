"""What passes between the desk in the browser (`browser/desk/desk.js`) and a page's script."""

from typing import Any, TypedDict

from fisher_core.answers.place import Paste, Sheet
from fisher_core.answers.tasks import Move
from fisher_core.formats.draft import Cells


class Ask(TypedDict, total=False):
    """The visitor's whole place. No ask relies on one before it."""

    serial: int
    page: str
    url: str  # without the query
    address: dict[str, str]
    large: Sheet | None  # the market that the address calls large
    draft: Sheet | None  # an edit that has not become the address yet
    pastes: list[Paste]  # to be put into the draft
    before: list[tuple[str, str]] | None  # the equilibrium before that edit
    kept: dict[str, Any]
    moves: dict[str, list[Move]]  # by task
    inside: dict[str, int]  # by player: the step whose max-flows it waits for
    have: list[str]  # runs that need not be sent
    stopped: list[str]  # work that the visitor has stopped
    dialog: str | None
    done: list[str]  # orders that were carried out


class Order(TypedDict, total=False):
    """A change of place that was chosen in one of Streamlit's widgets."""

    id: str
    changes: dict[str, str | None]  # to the address
    page: str
    large: Sheet | None
    edit: bool
    note: str
    keep: str
    value: Any
    lasting: bool


class Reply(TypedDict):
    """How the server read an ask. Serial 0 answers a guess, made from the page's first address."""

    serial: int
    address: dict[str, str]
    query: dict[str, str]  # the keys of an address that name the market
    large: Sheet | None  # unless the browser has it
    title: str
    size: str
    algorithm: str
    line: str  # about the market
    introduces: bool  # the line is the one for any market
    problem: str
    fault: str
    faultyCells: list[tuple[int, int]]
    cells: Cells | None  # the draft, with the pastes in it
    orders: list[Order]
