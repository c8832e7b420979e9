"""What crosses to the browser player. `payload.py` writes it, and `player/frames.js` reads it.

A number is its exact text, "p/q" or "p". An edge is "buyer,good". Cards and links are those of
`illustration.py`, and a link is named by the rows of its two cards.
"""

from typing import TypedDict


class WireCard(TypedDict):
    members: tuple[int, ...]
    title: str
    state: str
    amount: str  # empty for a good with no price
    flow: str
    size: float
    capacity: str
    bar: list[float]
    marks: tuple[str, ...]
    arrived: tuple[int, ...]


class WireLink(TypedDict):
    money: str
    size: float
    mark: str


class WireRunner(TypedDict):
    tone: str
    factor: str
    label: str
    place: float | None
    wins: bool


class WireFrame(TypedDict):
    """The tables hold only what changed since the frame before, and None for what is gone."""

    kind: str
    mark: str
    place: str
    tone: str
    title: str
    text: str
    symbols: str
    prompt: str
    line: int
    race: list[WireRunner]
    surplus: str
    norm: str | None
    goods: dict[int, WireCard | None]
    buyers: dict[int, WireCard | None]
    links: dict[str, WireLink | None]
    captions: dict[str, str | None]  # the headings, and for each view its legend's marks
    # For the utilities and the table. A frame inside a step is drawn from its cards alone.
    costs: dict[int, str | None]  # of each good's whole supply
    left: dict[int, str | None]
    edges: dict[str, str | None]
    states: dict[str, str | None]  # by side: a letter for each member
    added: list[str]
    otherBest: list[str]


class WireNode(TypedDict):
    forms: list[str]  # the name, and ever shorter forms of it
    amount: str  # a buyer's budget or a good's supply


class WireBand(TypedDict):
    first: int
    last: int
    label: str


class MaxFlows(TypedDict):
    """What is inside one step."""

    frames: list[WireFrame]
    paths: list[list[WireFrame]]  # for each of those frames; empty if they are not offered


class Head(TypedDict):
    """A run is this, with `frames`, and in the offline page `inside`, each a list by step."""

    labels: dict[str, str]
    heading: str  # the market and the algorithm
    goods: list[WireNode]
    buyers: list[WireNode]
    cells: list[list[str]]  # the market as the editor's grid of text
    states: dict[str, str]  # by letter
    signs: dict[str, str]
    legend: dict[str, str]  # by mark
    nearlyFull: float  # the longest bar of a good that is not a best buy
    rows: tuple[int, int]  # the goods' and the buyers' cards to leave room for
    large: bool
    manyGoods: bool
    largestWhole: int  # buyers or goods, past which a market is large
    whole: bool  # it is a whole run, with max-flows to look into
    code: list[str]
    bands: list[WireBand]
    epsilonFrom: int | None  # the step from which the bands are shown
    phaseEnds: list[int]
