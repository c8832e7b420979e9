"""The pages, and the keys of an address. The browser is sent these lists."""

from collections.abc import Mapping

PAGES = {
    "Step through": "",
    "Lessons": "lessons",
    "Practice": "practice",
    "Compare": "compare",
    "Class": "class",
}
"""Each page's title and path."""

MARKET_KEYS = ("example", "market", "large")
"""One of these names the market."""

EVERY_PAGE = (*MARKET_KEYS, "algorithm", "numbers")
"""These go along to another page."""

OF_ONE_RUN = ("step", "inner", "path", "vary", "point", "long")
"""These are dropped with their market."""

OF_ONE_LESSON = ("scene", "present")
"""These are dropped with their lesson."""

LOOK_KEYS = ("step", "view", "inner", "path", "numbers", "ask")
"""The main player follows these by itself."""

SHARED_KEYS = (*LOOK_KEYS, "tab", "vary", "point", "log", "mode", "long")
"""A link carries these, beside the market and the algorithm."""

FIRST_EXAMPLE, UNNAMED_EXAMPLE = "cafe", "picnic"

OF_A_MARKET = (
    "algorithm", "step", "view", "inner", "path", "numbers", "tab", "vary", "mode", "long",
)  # fmt: skip
"""Released links have these keys without a market, and mean Picnic."""


def unnamed_example(address: Mapping[str, str]) -> str:
    """The market of an address that names none.

    >>> unnamed_example({}), unnamed_example({"step": "3"})
    ('cafe', 'picnic')
    """
    return UNNAMED_EXAMPLE if any(map(address.get, OF_A_MARKET)) else FIRST_EXAMPLE
