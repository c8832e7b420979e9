"""Everything that one visitor's pages remember. Nothing is shared between visitors."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from fisher_core import Market, MarketError
from fisher_core.algorithms import ALGORITHMS
from fisher_core.exact import quote
from fisher_core.formats import LinkTooLong, decode_link, encode_link
from fisher_core.server import settings
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import check_size
from pages.ui.draft import Cells, DraftError, cells_of, market_of

T = TypeVar("T")

UNDO_DEPTH = 50


class Version(NamedTuple):
    """The last good market, and what the editor holds if that is something else."""

    market: Market
    typed: Cells | None = None


@dataclass
class Session:
    market: Market
    algorithm: str = "scaling"
    version: int = 0  # grows whenever the run changes
    start: int | None = 0  # the step to open the run at; None to stay where the player is
    page: str = ""
    arrived: bool = True  # this is the first drawing since the page changed
    lesson: str = ""
    problem: str = ""  # with a link or a run; it stands until the next change
    broken_link: bool = False
    typed: Cells | None = None  # the editor's cells, while they are not a market
    typing_error: DraftError | None = None
    grid: int = 0  # grows whenever the editor's cells are replaced from outside
    undo: list[Version] = field(default_factory=list)
    last_shown: tuple[Market, str] | None = None
    prices: dict[str, Fraction | None] = field(default_factory=dict)  # of the last run shown
    prices_before: dict[str, Fraction | None] | None = None  # before the last edit
    _memory: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def remember(self, slot: str, key: object, make: Callable[[], T]) -> T:
        """One value a slot, made again when its key changes, so that memory stays bounded."""
        if slot not in self._memory or self._memory[slot][0] != key:
            self._memory.pop(slot, None)
            self._memory[slot] = key, make()
        value: T = self._memory[slot][1]
        return value

    @property
    def cells(self) -> Cells:
        return self.typed or self.remember("cells", self.market, lambda: cells_of(self.market))

    @property
    def example(self) -> str | None:
        market = self.market
        same = (
            k for k, e in EXAMPLES.items() if e.market.title == market.title and e.market == market
        )
        return next(same, None)

    @property
    def address(self) -> dict[str, str]:
        """The query of a link to this market and algorithm."""
        return self.remember("address", self.version, self._address)

    def _address(self) -> dict[str, str]:
        query = {"large": "1"}
        if self.example:
            query = {"example": self.example}
        else:
            with suppress(LinkTooLong):
                query = {"market": encode_link(self.market)}
        return query | {"algorithm": self.algorithm}

    def open(self, market: Market, algorithm: str | None = None) -> None:
        """Change to another market. Undo brings back the one before."""
        check_size(market)
        self._keep_for_undo()
        self.typed = self.typing_error = self.prices_before = None
        self.grid += 1
        self.change(market, algorithm or self.algorithm)

    def change(self, market: Market, algorithm: str, start: int | None = 0) -> None:
        self.market, self.algorithm, self.start = market, algorithm, start
        self.problem, self.broken_link = "", False
        self.version += 1

    def edit(self, cells: Cells) -> None:
        if cells != self.cells:
            self._keep_for_undo()
            self._adopt(cells)

    def step_back(self) -> None:
        if self.undo:
            market, typed = self.undo.pop()
            self.typed = self.typing_error = None
            self.grid += 1
            self.prices_before = self.prices
            self.change(market, self.algorithm, start=None)
            if typed:
                self._adopt(typed)

    def _adopt(self, cells: Cells) -> None:
        self.typed = cells
        title = f"{self.market.title.removesuffix(' (edited)')[:180] or 'Market'} (edited)"
        try:
            market = market_of(cells, title)
        except DraftError as error:
            self.typing_error = error
            return
        self.typing_error = None
        if market != self.market:
            self.prices_before = self.prices
            self.change(market, self.algorithm, start=None)

    def _keep_for_undo(self) -> None:
        self.undo = [*self.undo, Version(self.market, self.typed)][-UNDO_DEPTH:]


def get_session() -> Session:
    """The address is read once, on arrival. From then on the pages write it."""
    if "session" not in st.session_state:
        st.session_state["session"] = _from_address(st.query_params.to_dict())
    session: Session = st.session_state["session"]
    return session


def _from_address(query: Mapping[str, str]) -> Session:
    session = Session(settings.market or EXAMPLES["picnic"].market)
    try:
        if "market" in query:
            check_size(market := decode_link(query["market"]))
            session.market = market
        elif "example" in query:
            example = EXAMPLES[_one_of(EXAMPLES, query["example"], "example")]
            session.market, session.algorithm = example.market, example.algorithm
        elif "large" in query and not settings.market:
            raise MarketError("That market was too large for a link. Open its file again.")
        session.algorithm = _one_of(
            ALGORITHMS, query.get("algorithm", session.algorithm), "algorithm"
        )
    except MarketError as error:
        session.problem = f"{error} This is {session.market.title or 'another market'} instead."
        session.broken_link = True
        return session
    session.start = step_in(query)
    return session


def step_in(query: Mapping[str, str]) -> int:
    step = query.get("step", "")
    return int(step[:9]) if step.isdecimal() else 0


def _one_of(known: Mapping[str, object], name: str, what: str) -> str:
    if name not in known:
        raise MarketError(f"The link asks for the {what} {quote(name)}, and there is none.")
    return name
