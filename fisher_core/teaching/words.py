"""Names and numbers as they stand in a sentence."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import Rational, decimal, short, spell
from fisher_core.market import Market, listing

LONGEST_NAME = 24

ROUNDED = re.compile("\x02([^\x1f]*)\x1f([^\x03]*)\x03")
"""A rounded number in a sentence, with its exact value. No name can hold these characters."""


def number(value: Rational | int) -> str:
    """A short spelling that, if rounded, carries the exact value for display on hover."""
    text = short(value)
    return f"\x02{text}\x1f{spell(value)}\x03" if "≈" in text else text


def in_decimals(epsilon: Rational | None) -> str:
    """ε or a small multiple of it, which is always an exact decimal."""
    return decimal(epsilon, 8) if epsilon else "0"


def equals(value: Rational | int) -> str:
    """The right side of an equation: = 3/2, or ≈ 1.027."""
    text = number(value)
    return text.replace("≈", "≈ ") if "≈" in text else f"= {text}"


def as_markdown(text: str) -> str:
    """Text that Streamlit's Markdown shows as it is.

    Emoji codes, links and arrows are found after the escapes are read, so an invisible joiner
    breaks those up.
    """
    text = re.sub(r"(:(?=\S)|(?<=\w)@|www(?=\.)|[-<>~](?=[->=]))", "\\1\u2060", plain(text))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def plain(text: str) -> str:
    """A sentence for where nothing can be hovered."""
    return ROUNDED.sub(r"\1", text)


def either(members: Collection[object], one: str, many: str) -> str:
    return one if len(members) == 1 else many


class Names:
    """A market's names, shortened so that three sentences fit beside the graph."""

    def __init__(self, market: Market) -> None:
        self.good, self.buyer = _shortened(market.goods), _shortened(market.buyers)

    def goods(self, goods: Collection[int]) -> str:
        return _some(self.good, goods, "goods")

    def buyers(self, buyers: Collection[int]) -> str:
        return _some(self.buyer, buyers, "buyers")

    def both(self, goods: Collection[int], buyers: Collection[int]) -> str:
        """Goods and buyers together, for the end of a sentence."""
        if not goods or not buyers:
            return self.goods(goods) or self.buyers(buyers)
        if len(goods) == len(buyers) == 1:
            return f"{self.goods(goods)} and {self.buyers(buyers)}"
        return f"{self.goods(goods)}, with {self.buyers(buyers)}"

    def edges(self, edges: Sequence[Edge]) -> str:
        pairs = [f"{self.buyer[i]} – {self.good[j]}" for i, j in edges]
        if len(pairs) > 1 and sum(map(len, pairs)) > 44:
            return f"{len(pairs)} edges"
        return listing(pairs)


def _some(names: Sequence[str], members: Collection[int], plural: str) -> str:
    """The names if they are few and short, otherwise how many there are."""
    if len(members) <= 5:
        text = listing([names[k] for k in sorted(members)], 5)
        if len(members) == 1 or len(text) <= 42:
            return text
    return f"{len(members)} {plural}"


def distinctive(names: Sequence[str]) -> list[str]:
    """The names without the words that all of them start or end with.

    >>> distinctive(["Room 1 east", "Room 22 east"])
    ['#1', '#22']
    """
    words = [name.split() for name in names]
    for end in (0, -1):
        while len(words) > 1 and all(len(w) > 1 and w[end] == words[0][end] for w in words):
            words = [w[1:] if end == 0 else w[:-1] for w in words]
    rest = [" ".join(w) for w in words]
    # A bare number would look like an amount.
    return [
        f"#{r}" if r.isdigit() and r != name else r for r, name in zip(rest, names, strict=True)
    ]


def _shortened(names: Sequence[str]) -> list[str]:
    if max(map(len, names)) > LONGEST_NAME:
        names = distinctive(names)
    cut = [n if len(n) <= LONGEST_NAME else f"{n[:14].rstrip()}…{n[-9:].lstrip()}" for n in names]
    uses = Counter(cut)
    return [name if uses[name] == 1 else f"{name} (#{k})" for k, name in enumerate(cut, 1)]
