"""Names and numbers as they stand in a sentence."""

import html
import re
from collections import Counter
from collections.abc import Collection, Sequence

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import Rational, apart, decimal, rounded, spell, unspell
from fisher_core.market import Market, listing

LONGEST_NAME = 24

LONGEST_FRACTION = 16
"""Characters. A longer fraction cannot be read at a glance, so its decimal stands in for it."""

MARKED = re.compile("\x02([^\x1f]*)\x1f([^\x03]*)\x03")
"""A number in a sentence: its decimal, then its exact value. No name can hold these characters."""


def number(value: Rational | int) -> str:
    """A number for a sentence. Whoever shows the sentence chooses decimals or fractions.

    An amount in whole cents stands as it would be typed.

    >>> from fractions import Fraction
    >>> plain(number(Fraction("1200.50"))), plain(number(Fraction(3602, 3)))
    ('1200.5', '≈1201')
    """
    if value.denominator == 1 and 0 <= value < 10**7:
        return spell(value)
    return _mark(value, _in_short(value))


def in_decimals(epsilon: Rational | None) -> str:
    """ε or a small multiple of it, which is always an exact decimal."""
    return decimal(epsilon, 8) if epsilon else "0"


def equals(value: Rational | int) -> str:
    """The right side of an equation: = 1.5, or ≈ 1.027."""
    text = number(value)
    return _mark(value, _related(_in_short(value))) if MARKED.match(text) else f"= {text}"


def told_apart(*texts: str) -> list[str]:
    """The texts with as many digits as it takes for different numbers in them to look different.

    A rounded number is also kept from looking like 1, at which a factor changes nothing.

    >>> from fractions import Fraction
    >>> close = f"{number(Fraction('2.00001'))} beats {number(2)}, not {number(Fraction(1, 3))}"
    >>> plain(close), plain(*told_apart(close))
    ('≈2 beats 2, not ≈0.3333', '2.00001 beats 2, not ≈0.3333')
    """
    whole = " ".join(texts)
    marks = MARKED.findall(whole)
    seen = {*[exact for _, exact in marks], *re.findall(r"\b[0-9]+\b", MARKED.sub("", whole)), "1"}
    looks = {exact: exact for exact in seen} | {e: shown.lstrip("=≈ ") for shown, e in marks}
    if len(set(looks.values())) == len(looks):
        return list(texts)
    values = [unspell(exact) for exact in looks]
    longer = dict(zip(looks, apart(values), strict=True))

    def respell(mark: re.Match[str]) -> str:
        shown = _related(longer[mark[2]]) if " " in mark[1] else longer[mark[2]]
        return f"\x02{shown}\x1f{mark[2]}\x03"

    return [MARKED.sub(respell, text) for text in texts]


def _in_short(value: Rational | int) -> str:
    return rounded(value, 9 if 100 % value.denominator == 0 and value < 10**7 else 4)


def _mark(value: Rational | int, shown: str) -> str:
    return f"\x02{shown}\x1f{spell(value)}\x03"


def _related(shown: str) -> str:
    return shown.replace("≈", "≈ ") if "≈" in shown else f"= {shown}"


def alike(values: Sequence[Rational], fractions: bool = False) -> list[str]:
    """Numbers that are compared by eye, in one style, and never equal in look unless they are.

    >>> from fractions import Fraction
    >>> thirds = [Fraction(1, 3), Fraction(3, 2)]
    >>> alike(thirds), alike(thirds, fractions=True)
    (['≈0.3333', '1.5'], ['1/3', '3/2'])
    """
    exact = [spell(value).replace("-", "−") for value in values]
    readable = all(len(text) <= LONGEST_FRACTION for text in exact)
    return exact if fractions and readable else apart(values)


def as_markdown(text: str, fractions: bool = False) -> str:
    """Text that Streamlit's Markdown shows as it is.

    Emoji codes, links and arrows are found after the escapes are read, so an invisible joiner
    breaks those up.
    """
    text = plain(text, fractions)
    text = re.sub(r"(:(?=\S)|(?<=\w)@|www(?=\.)|[-<>~](?=[->=]))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def plain(text: str, fractions: bool = False) -> str:
    """A sentence in one style of numbers, for where nothing can be hovered.

    >>> from fractions import Fraction
    >>> sentence = f"x {equals(Fraction(4, 3))} lifts it to {number(Fraction(5, 2))}"
    >>> plain(sentence), plain(sentence, fractions=True)
    ('x ≈ 1.333 lifts it to 2.5', 'x = 4/3 lifts it to 5/2')
    """
    return MARKED.sub(lambda mark: _styled(mark[1], mark[2], fractions), text)


def as_html(text: str, fractions: bool = False) -> str:
    """A sentence as HTML, in which a rounded number gives its exact value on hover or tap."""

    def element(mark: re.Match[str]) -> str:
        shown = _styled(mark[1], mark[2], fractions)
        return f'<span class="rounded" title="{mark[2]}">{shown}</span>' if "≈" in shown else shown

    return MARKED.sub(element, html.escape(text))


def _styled(shown: str, exact: str, fractions: bool) -> str:
    if not fractions or len(exact) > LONGEST_FRACTION:
        return shown
    return ("= " if " " in shown else "") + exact.replace("-", "−")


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
    """Names that would be cut alike first lose the words that they share."""
    if max(map(len, names)) <= LONGEST_NAME:
        return list(names)
    groups: dict[str, list[str]] = {}
    for name in (names := distinctive(names)):
        groups.setdefault(_cut(name), []).append(name)
    short = {
        name: _cut(rest)
        for group in groups.values()
        for name, rest in zip(group, distinctive(group), strict=True)
    }
    uses = Counter(cut := [short[name] for name in names])
    return [name if uses[name] == 1 else f"{name} (#{k})" for k, name in enumerate(cut, 1)]


def _cut(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[:14].rstrip()}…{name[-9:].lstrip()}"
