"""What passes between the desk in the browser (`browser/desk/desk.js`) and `entry.answer`."""

from typing import Any, TypedDict

from fisher_core.answers.place import Paste, Sheet
from fisher_core.answers.tasks import Move
from fisher_core.formats.draft import Cells

Part = dict[str, Any]
"""A piece of an answer, as JSON. It has a `kind`, a `key` and the `serial` of its ask.

| Kind | Holds |
|---|---|
| reply | A `Reply`. It comes first. |
| progress | The `name` of some work, the `share` that is done, and what it is `doing` |
| orders | A list of `orders` |
| end | The kind and key of all that is `shown`. It comes last. |
| Any other | Something on the page, `at` its position, for a view in `browser/desk/kinds.js` |

A `provisional` part stands in until one of the same kind and key follows.
"""


class Form(TypedDict):
    """A form that was handed in."""

    name: str
    values: dict[str, Any]


class Ask(TypedDict, total=False):
    """The visitor's whole place. No ask relies on one before it."""

    serial: int
    page: str
    url: str  # of the page, without the address's keys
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
    form: Form | None
    chart: str  # the description of the one that is being exported
    lessons: dict[str, Any]  # what the Lessons page wants
    done: list[str]  # the ids of orders that were carried out


class Order(TypedDict, total=False):
    """A change of place, which the desk carries out."""

    id: str  # for one that is sent again and again until it is done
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

    guess: dict[str, str] | None  # that address
    query: dict[str, str]  # the keys of an address that name the market
    large: Sheet | None  # unless the browser has it
    title: str
    size: str
    algorithm: str
    line: str  # about the market
    introduces: bool  # the line is the one for any market
    offer: dict[str, Any] | None  # a `label` after the line, and the `changes` that it makes
    problem: str
    fault: str
    faultyCells: list[tuple[int, int]]
    cells: Cells | None  # the draft, with the pastes in it
