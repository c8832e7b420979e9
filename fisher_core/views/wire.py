"""What crosses to the browser player. `payload.py` writes it, and `player/frames.js` reads it.

A number is its exact text, "p/q" or "p". An edge is "buyer,good". A set of goods or buyers is a
string with a 1 at the index of each member.
"""

from typing import NotRequired, TypedDict


class Sets(TypedDict):
    goods: str
    buyers: str


class Spot(TypedDict):
    """The part of a large market that is drawn."""

    goods: tuple[int, ...]
    buyers: tuple[int, ...]
    note: str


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
    invariant: bool
    costs: dict[int, str | None]  # of each good's whole supply
    sold: dict[int, str | None]  # where that is less than the cost
    left: dict[int, str | None]
    budgets: dict[int, str | None]  # where they are not the market's own
    edges: dict[str, str | None]
    frozen: Sets
    cut: Sets | None  # the s-side, once it is known
    inPlay: Sets | None
    focus: Sets
    added: list[str]
    dropped: list[str]
    takenBack: list[str]
    ends: NotRequired[tuple[int, int]]  # a path's first good and last buyer
    otherBest: list[str]
    spot: NotRequired[Spot]


class WireNode(TypedDict):
    name: str
    brief: str
    absent: bool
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
    scale: str  # the money that fills a bar
    large: bool
    largestWhole: int  # buyers or goods, past which a market is large
    whole: bool  # it is a whole run, with max-flows to look into
    code: list[str]
    bands: list[WireBand]
    phaseEnds: list[int]
