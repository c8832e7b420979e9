"""A linear Fisher market, and who takes part in it."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote, to_fraction
from fisher_core.labelled import (
    Labels,
    is_labelled,
    keys_of,
    listed,
    mismatch,
    overlap,
    positions,
    unpack,
)

MAX_NAME = 200
"""The most characters in a name or a title."""

_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


@dataclass(frozen=True, init=False, repr=False)
class Market:
    """Buyers with budgets (e), goods with supplies (b), and a utility per unit for each pair (u).

    Markets are immutable. Two are equal if their names and numbers are; the title is a label.
    Numbers that come with labels, in a dict, a frame or a Series, are matched by label.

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
        utilities: Iterable[Any],
        supplies: Iterable[Any] | None = None,
        buyers: Iterable[str] | None = None,
        goods: Iterable[str] | None = None,
        title: str | None = None,
    ) -> None:
        table = unpack(utilities)
        if not table.rows or not any(table.rows):
            raise MarketError("The utilities are empty: a market needs a buyer and a good.")
        down = _Side("buyer", len(table.rows), buyers, table.buyers, budgets)
        across = _Side("good", len(table.rows[0]), goods, table.goods, supplies)
        rows, assumed = down.arranged(table.rows), []
        if table.goods:
            if blanks := sum(x is None for row in rows for x in row):
                assumed.append(blanks_notice(blanks))
            rows = [[0 if x is None else x for x in across.arranged(row)] for row in rows]
        if supplies is None:
            supplies = [1] * len(across.names)
        vars(self).update(
            budgets=down.numbers(budgets, "The budgets", "Budget of"),
            utilities=tuple(
                across.numbers(row, f"The utilities of {name}", f"Utility of {name} for")
                for name, row in zip(down.names, rows, strict=True)
            ),
            supplies=across.numbers(supplies, "The supplies", "Supply of"),
            buyers=down.names,
            goods=across.names,
            title=clean_name(title or "", "The title"),
            _assumed=(*assumed, *down.notices, *across.notices),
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


def blanks_notice(blanks: int) -> str:
    return f"A blank utility is read as 0 ({count(blanks, 'cell')})."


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


class _Side:
    """The buyers or the goods: their names, and the order in which labelled numbers belong."""

    def __init__(
        self, noun: str, size: int, given: Any, labels: Labels | None, amounts: object
    ) -> None:
        self.noun, self.notices = noun, list[str]()
        keys = labels.keys if labels else []
        if given is None and labels and labels.are_names:
            given = keys
        elif given is None and isinstance(amounts, Mapping) and not positions(list(amounts), keys):
            given = list(amounts)
        self._numbered = given is None
        numbered = (f"{noun.title()} {k}" for k in range(1, size + 1))
        names = listed(numbered if given is None else given, f"The {noun}s")
        if len(names) != size:
            raise MarketError(
                f"The {noun}s: {count(len(names), 'name')}, "
                f"but the utilities are for {count(size, noun)}."
            )
        self.names = distinct_names(names, lambda k: f"{noun.title()} {k + 1}")
        # Names that are the utilities' labels put those in order; other names replace them.
        labelled = labels and (labels.are_names or overlap(keys, self.names))
        self._order = positions(keys, self.names) if labelled else None
        if not self._order and overlap(keys, self.names):
            raise MarketError(f"The utilities: {mismatch(keys, self.names, noun)}.")
        self._keys, self._keys_of_names = self.arranged(keys), keys_of(given)

    def arranged(self, values: list[Any]) -> list[Any]:
        return [values[k] for k in self._order] if self._order else values

    def numbers(self, given: object, whole: str, each: str) -> tuple[Fraction, ...]:
        values = self._matched(given, whole)
        if len(values) != len(self.names):
            raise MarketError(
                f"{whole}: {count(len(values), 'number')} for {count(len(self.names), self.noun)}."
            )
        numbers = []
        for name, value in zip(self.names, values, strict=True):
            try:
                numbers.append(to_fraction(value))
            except MarketError as error:
                raise MarketError(f"{each} {name}: {error}.") from None
        return tuple(numbers)

    def _matched(self, given: object, whole: str) -> list[Any]:
        values = list(given.values()) if isinstance(given, Mapping) else listed(given, whole)
        labels = keys_of(given)
        order = positions(labels, self._keys)
        if is_labelled(given):
            order = order or positions(labels, self._keys_of_names) or positions(labels, self.names)
        if order:
            return [values[k] for k in order]
        if isinstance(given, Mapping) or overlap(labels, self.names):
            raise MarketError(f"{whole}: {mismatch(labels, self.names, self.noun)}.")
        if not self._numbered and any(isinstance(label, str) for label in labels):
            self.notices.append(f"{whole} are taken in order: their labels name no {self.noun}.")
        return values


def _find_participants(market: Market) -> Participants:
    on_sale = [j for j, supply in enumerate(market.supplies) if supply]
    funded = [i for i, budget in enumerate(market.budgets) if budget]
    buyers = [i for i in funded if any(market.utilities[i][j] for j in on_sale)]
    goods = [j for j in on_sale if any(market.utilities[i][j] for i in buyers)]
    notices = [
        *_left_out(
            market.buyers,
            set(range(len(market.buyers))) - set(funded),
            one="has no money and takes no part",
            many="have no money and take no part",
        ),
        *_left_out(
            market.buyers,
            set(funded) - set(buyers),
            one="values no good on sale and keeps the money",
            many="value no good on sale and keep their money",
        ),
        *_left_out(
            market.goods,
            set(range(len(market.goods))) - set(on_sale),
            one="has supply 0, so it has no price",
            many="have supply 0, so they have no price",
        ),
        *_left_out(
            market.goods,
            set(on_sale) - set(goods),
            one="is valued by no buyer with money: it costs 0, unsold",
            many="are valued by no buyer with money: they cost 0, unsold",
        ),
    ]
    return Participants(tuple(buyers), tuple(goods), tuple(notices))


def _left_out(names: Sequence[str], indices: set[int], *, one: str, many: str) -> list[str]:
    out = [names[k] for k in sorted(indices)]
    return [f"{listing(out, 6)} {one if len(out) == 1 else many}."] if out else []
