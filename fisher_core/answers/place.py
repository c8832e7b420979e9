"""A visitor's place, as the server reads it from what the browser sends."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypedDict

from fisher_core.algorithms import ALGORITHMS
from fisher_core.algorithms.handover import usual_steps
from fisher_core.answers.address import unnamed_example
from fisher_core.answers.cache import shared
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import LinkTooLong, decode_link, encode_link
from fisher_core.formats.draft import Cells, cells_of, market_of, pasted, unreadable
from fisher_core.market import Market
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import MOST_STEPS, VIEWS, check_size

DEFAULT_ALGORITHM = "scaling"


class Sheet(TypedDict):
    """A market as text, for one that is being edited or is too large for an address."""

    title: str
    cells: Cells


class Paste(TypedDict):
    row: int
    column: int
    text: str


class Source(NamedTuple):
    """A market, and how an address names it."""

    market: Market
    query: dict[str, str]  # one of example=, market= and large=
    key: str  # the same for equal markets with one title

    @property
    def sheet(self) -> Sheet | None:
        """What the browser must keep beside the address."""
        if "large" not in self.query:
            return None
        return Sheet(title=self.market.title, cells=cells_of(self.market))


@dataclass(frozen=True)
class Place:
    source: Source
    algorithm: str
    address: Mapping[str, str] = field(default_factory=dict)
    problem: str = ""  # with the link, in whose place the default market is shown
    draft: Cells | None = None  # what was typed, while it is no market
    fault: MarketError | None = None  # in the draft, or in a block pasted into it

    @property
    def market(self) -> Market:
        return self.source.market

    @property
    def key(self) -> str:
        return self.source.key

    @property
    def run(self) -> str:
        """A name for this market's run under this algorithm."""
        return f"{self.key} {self.algorithm} {self.most_steps}"

    @property
    def most_steps(self) -> int:
        """A longer run than usual is refused at once, unless the visitor insists."""
        return MOST_STEPS if self.get("long") else usual_steps(self.market)

    @property
    def step(self) -> int:
        return self._count("step") or 0

    @property
    def inner(self) -> int | None:
        """Which max-flow of the step is open."""
        return self._count("inner")

    @property
    def path(self) -> int | None:
        """Which part of that max-flow is open."""
        return self._count("path")

    @property
    def view(self) -> str:
        return view if (view := self.get("view")) in VIEWS else "graph"

    @property
    def fractions(self) -> bool:
        return self.get("numbers") == "fractions"

    @property
    def log(self) -> bool:
        """Whether charts have a logarithmic scale, where they offer one."""
        return bool(self.get("log"))

    @cached_property
    def faulty_cells(self) -> list[tuple[int, int]]:
        first = getattr(self.fault, "cell", None)
        return sorted({first, *unreadable(self.draft)}) if first and self.draft else []

    def get(self, name: str, default: str = "") -> str:
        return self.address.get(name, default)

    def _count(self, name: str) -> int | None:
        return int(text[:9]) if (text := self.get(name)).isdecimal() else None


def read_place(
    address: Mapping[str, str],
    *,
    large: Sheet | None = None,
    draft: Sheet | None = None,
    pastes: Sequence[Paste] = (),
    default: Market | None = None,
    algorithm: str | None = None,
) -> Place:
    """`algorithm` is the page's own choice, for when the address makes none."""
    try:
        source = _named(address, large, default)
        example = EXAMPLES.get(source.query.get("example", ""))
        usual = algorithm or (example.algorithm if example else DEFAULT_ALGORITHM)
        chosen = _one_of(ALGORITHMS, address.get("algorithm", usual), "algorithm")
    except MarketError as error:
        source, chosen = _named({}, None, default), algorithm or DEFAULT_ALGORITHM
        if not draft:
            problem = f"{error} This is {source.market.title or 'another market'} instead."
            return Place(source, chosen, address, problem=problem)
    if not draft:
        return Place(source, chosen, address)
    cells = draft["cells"]
    try:
        for paste in pastes:
            row, column = min(paste["row"], len(cells) - 1), min(paste["column"], len(cells[0]) - 1)
            cells = pasted(cells, row, column, paste["text"])
        title = f"{draft['title'].removesuffix(' (edited)')[:180] or 'Market'} (edited)"
        edited = _typed(Sheet(title=title, cells=cells))
    except MarketError as error:
        return Place(source, chosen, address, draft=cells, fault=error)
    return Place(source if edited.market == source.market else edited, chosen, address)


def source_of(market: Market) -> Source:
    """The shortest way to name a market. It refuses one that is too large to draw."""
    check_size(market)
    key = key_of(market)
    for name, example in EXAMPLES.items():
        if example.market.title == market.title and example.market == market:
            return Source(market, {"example": name}, key)
    with suppress(LinkTooLong):
        return Source(market, {"market": encode_link(market)}, key)
    return Source(market, {"large": key}, key)


def key_of(market: Market) -> str:
    return hashlib.sha256(json.dumps([market.title, cells_of(market)]).encode()).hexdigest()[:20]


def _named(address: Mapping[str, str], large: Sheet | None, default: Market | None) -> Source:
    if "market" in address:
        token = address["market"]
        return shared.get(("link", token), lambda _: source_of(decode_link(token)))
    if "example" in address:
        name = _one_of(EXAMPLES, address["example"], "example")
        return shared.get(("example", name), lambda _: source_of(EXAMPLES[name].market))
    if "large" in address and large:
        return _typed(large)
    if not default:
        if "large" in address:
            raise MarketError("That market was too large for a link. Open its file again.")
        return _named({"example": unnamed_example(address)}, None, None)
    return shared.get(("default", id(default)), lambda _: source_of(default))


def _typed(sheet: Sheet) -> Source:
    def read() -> Source:
        return source_of(market_of(sheet["cells"], sheet["title"]))

    if sum(map(len, sheet["cells"])) < 500:  # quicker to read again than to look up
        return read()
    digest = hashlib.sha256(json.dumps(sheet).encode()).digest()
    return shared.get(("sheet", digest), lambda _: read())


def _one_of(known: Collection[str], name: str, what: str) -> str:
    if name not in known:
        raise MarketError(f"The link asks for the {what} {quote(name)}, and there is none.")
    return name
