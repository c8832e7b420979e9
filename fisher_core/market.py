"""A linear Fisher market, and who takes part in it."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote, to_fraction

MAX_NAME = 200
"""The most characters in a name or a title."""

_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


@dataclass(frozen=True, init=False, repr=False)
class Market:
    """Buyers with budgets (e), goods with supplies (b), and a utility per unit for each pair (u).

    Markets are immutable. Two are equal if their names and numbers are; the title is a label.

    >>> Market(budgets=[3, 7], utilities=[[4, 1], [2, "2/3"]]).utilities[1]
    (Fraction(2, 1), Fraction(2, 3))
    """

    budgets: tuple[Fraction, ...]
    utilities: tuple[tuple[Fraction, ...], ...]
    supplies: tuple[Fraction, ...]
    buyers: tuple[str, ...]
    goods: tuple[str, ...]
    title: str = field(compare=False)
    _assumed: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        budgets: Iterable[Any],
        utilities: Iterable[Iterable[Any]],
        supplies: Iterable[Any] | None = None,
        buyers: Iterable[str] | None = None,
        goods: Iterable[str] | None = None,
        title: str | None = None,
    ) -> None:
        rows = [
            _listed(row, f"Row {i} of the utilities")
            for i, row in enumerate(_listed(utilities, "The utilities"), 1)
        ]
        if not rows or not any(rows):
            raise MarketError("The utilities are empty: a market needs a buyer and a good.")
        buyer_names = _names(buyers, len(rows), "Buyer")
        good_names = _names(goods, len(rows[0]), "Good")
        if supplies is None:
            supplies = [1] * len(good_names)
        vars(self).update(
            budgets=_numbers(budgets, "The budgets", "Budget of", buyer_names, "buyer"),
            utilities=tuple(
                _numbers(row, f"The utilities of {name}", f"Utility of {name} for", good_names)
                for name, row in zip(buyer_names, rows, strict=True)
            ),
            supplies=_numbers(supplies, "The supplies", "Supply of", good_names),
            buyers=buyer_names,
            goods=good_names,
            title=clean_name(title or "", "The title"),
            _assumed=(),
        )

    def __repr__(self) -> str:
        return f"<Market {self.title!r}: {size_of(self)}>"

    @property
    def notices(self) -> tuple[str, ...]:
        """What was assumed in reading the market, and who takes no part and why."""
        return self._assumed + participants(self).notices

    @cached_property
    def _participants(self) -> "Participants":
        return _find_participants(self)


@dataclass(frozen=True)
class Participants:
    """The buyers (B) and goods (A) that the algorithms work on."""

    buyers: tuple[int, ...]
    goods: tuple[int, ...]
    notices: tuple[str, ...]


def participants(market: Market) -> Participants:
    return market._participants


def with_assumptions(market: Market, notices: Iterable[str]) -> Market:
    """The same market, carrying what its reader had to assume."""
    copy = object.__new__(Market)
    vars(copy).update(vars(market), _assumed=tuple(notices))
    return copy


def size_of(market: Market) -> str:
    return f"{count(len(market.buyers), 'buyer')}, {count(len(market.goods), 'good')}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(names: Sequence[str], most: int = 4, others: str = "others") -> str:
    """Names as in a sentence.

    >>> listing("abc"), listing("abcdef")
    ('a, b and c', 'a, b, c and 3 others')
    """
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} {others}"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def clean_name(name: object, place: str) -> str:
    """A name on one line. Characters that could steer a terminal are spelled out, as in \\x1b."""
    if name is None or (isinstance(name, Iterable) and not isinstance(name, str)):
        raise MarketError(f"{place}: a name must be text.")
    text = unicodedata.normalize("NFC", " ".join(str(name).split()))
    if not text.isprintable():
        text = "".join(
            ascii(c)[1:-1] if unicodedata.category(c) in {"Cc", "Cs"} or c in _REORDERING else c
            for c in text
        )
    if len(text) > MAX_NAME:
        raise MarketError(f"{place}: {quote(text)} is longer than {MAX_NAME} characters.")
    return text


class BadName(MarketError):
    """A name that is blank, repeated or too long, and its index in the list."""

    index: int


def distinct_names(given: Iterable[object], place: Callable[[int], str]) -> tuple[str, ...]:
    """The names of the buyers, or of the goods. `place` says where the one at an index stands."""
    seen: dict[str, int] = {}
    for k, raw in enumerate(given):
        try:
            name = clean_name(raw, place(k))
            if not name:
                raise MarketError(f"{place(k)}: the name is blank.")
            if name in seen:
                first = place(seen[name]).lower()
                raise MarketError(f"{place(k)}: the name {quote(name)} repeats {first}.")
        except MarketError as error:
            fault = BadName(str(error))
            fault.index = k
            raise fault from None
        seen[name] = k
    return tuple(seen)


def _listed(values: object, place: str) -> list[Any]:
    if not isinstance(values, str | bytes | Mapping | Set) and isinstance(values, Iterable):
        try:
            return list(values)
        except TypeError:  # a NumPy array of no dimensions
            pass
    raise MarketError(f"{place} must be a list, not a {type(values).__name__}.")


def _names(given: Iterable[str] | None, size: int, kind: str) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{kind} {k}" for k in range(1, size + 1))
    noun = kind.lower()
    listed = _listed(given, f"The {noun}s")
    if len(listed) != size:
        raise MarketError(
            f"The {noun}s: {count(len(listed), 'name')}, "
            f"but the utilities are for {count(size, noun)}."
        )
    return distinct_names(listed, lambda k: f"{kind} {k + 1}")


def _numbers(
    given: object, whole: str, each: str, names: Sequence[str], noun: str = "good"
) -> tuple[Fraction, ...]:
    values = _listed(given, whole)
    if len(values) != len(names):
        raise MarketError(f"{whole}: {count(len(values), 'number')} for {count(len(names), noun)}.")
    numbers = []
    for name, value in zip(names, values, strict=True):
        try:
            numbers.append(to_fraction(value))
        except MarketError as error:
            raise MarketError(f"{each} {name}: {error}.") from None
    return tuple(numbers)


def _find_participants(market: Market) -> Participants:
    on_sale = [j for j, supply in enumerate(market.supplies) if supply]
    funded = [i for i, budget in enumerate(market.budgets) if budget]
    buyers = [i for i in funded if any(market.utilities[i][j] for j in on_sale)]
    goods = [j for j in on_sale if any(market.utilities[i][j] for i in buyers)]
    reasons = [
        (market.buyers, range(len(market.buyers)), funded, "has no money and takes no part",
         "have no money and take no part"),
        (market.buyers, funded, buyers, "values no good on sale and keeps the money",
         "value no good on sale and keep their money"),
        (market.goods, range(len(market.goods)), on_sale, "has supply 0, so it has no price",
         "have supply 0, so they have no price"),
        (market.goods, on_sale, goods, "is valued by no buyer with money: it costs 0, unsold",
         "are valued by no buyer with money: they cost 0, unsold"),
    ]  # fmt: skip
    notices = []
    for names, before, after, one, many in reasons:
        if out := [names[k] for k in sorted(set(before) - set(after))]:
            notices.append(f"{listing(out, 6)} {one if len(out) == 1 else many}.")
    return Participants(tuple(buyers), tuple(goods), tuple(notices))
