"""Python's own tables: lists, arrays, dicts, pandas frames and Series, and sparse matrices.

They are known by what they can do, so none of their libraries is imported.
"""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote


@dataclass(frozen=True)
class Labels:
    """The keys along one side of a table. Some only tell its lines apart, and are no names."""

    keys: list[Any]
    are_names: bool


@dataclass(frozen=True)
class Unpacked:
    """Rows of values, and the labels that they came with. Under labels, None is a blank."""

    rows: list[list[Any]]
    buyers: Labels | None = None
    goods: Labels | None = None


def unpack(table: Any) -> Unpacked:
    """The utilities, whatever holds them.

    >>> unpack({"Ada": {"Tea": 2}, "Ben": {"Jam": 1}}).rows
    [[2, None], [None, 1]]
    """
    if hasattr(table, "toarray"):
        table = table.toarray()
    elif hasattr(table, "getA"):  # numpy.matrix, whose rows are matrices again
        table = table.getA()
    elif is_frame(table):
        return _from_frame(table)
    buyers = None
    if is_labelled(table):
        table = _nested(table)
        buyers = Labels(keys_of(table), isinstance(table, Mapping))
        table = [row for _, row in table.items()]
    rows = listed(table, "The utilities")
    if rows and all(map(is_labelled, rows)):
        goods = list(dict.fromkeys(good for row in rows for good, _ in row.items()))
        named = isinstance(rows[0], Mapping) or bool(buyers and buyers.are_names)
        rows = [[row.get(good) for good in goods] for row in rows]
        return Unpacked(rows, buyers, Labels(goods, named))
    return Unpacked(
        [listed(row, f"Row {i} of the utilities") for i, row in enumerate(rows, 1)], buyers
    )


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def keys_of(values: Any) -> list[Any]:
    """The keys of a dict or a Series; a list has none."""
    if isinstance(values, Mapping):
        return list(values)
    return list(values.index) if hasattr(values, "iloc") else []


def is_labelled(values: Any) -> bool:
    """The 0, 1, 2, … that pandas makes up are no labels."""
    return isinstance(values, Mapping) or _index(keys_of(values)).are_names


def listed(values: object, place: str) -> list[Any]:
    if not isinstance(values, str | bytes | Mapping | Set) and isinstance(values, Iterable):
        try:
            return list(values)
        except TypeError:  # a NumPy array of no dimensions
            pass
    raise MarketError(f"{place} must be a list, not a {type(values).__name__}.")


def positions(labels: Sequence[Any], wanted: Sequence[Any]) -> list[int] | None:
    """Where each wanted label stands, if the two hold the same labels in some order."""
    found = {_key(label): k for k, label in enumerate(labels)}
    keys = list(map(_key, wanted))
    same = len(labels) == len(found) == len(keys) and found.keys() == set(keys)
    return [found[key] for key in keys] if same else None


def overlap(labels: Sequence[Any], names: Sequence[Any]) -> bool:
    """Whether some labels are among the names. Row numbers that happen to be do not count."""
    return bool({_key(x) for x in labels if isinstance(x, str)} & set(map(_key, names)))


def mismatch(labels: Sequence[Any], names: Sequence[Any], noun: str) -> str:
    """Why labels are not those names."""
    given, known = set(map(_key, labels)), set(map(_key, names))
    causes = [
        *[f"{quote(x)} is no {noun}" for x in labels if _key(x) not in known][:1],
        *[f"{quote(x)} is missing" for x in names if _key(x) not in given][:1],
    ]
    return ", and ".join(causes) or "a label is repeated"


def _key(label: Any) -> str:
    return unicodedata.normalize("NFC", " ".join(str(label).split()))


def _index(index: Iterable[Any]) -> Labels:
    keys = list(index)
    return Labels(
        keys, any(_key(key) != str(k) or isinstance(key, str) for k, key in enumerate(keys))
    )


def _from_frame(frame: Any) -> Unpacked:
    if not hasattr(frame, "iloc"):  # Polars, which has no labels for rows
        return Unpacked([list(row) for row in frame.rows()], None, _index(frame.columns))
    # Column by column, so that each keeps its own type: through a float, a long integer would not.
    columns = [
        [None if blank else x for x, blank in zip(column.array, column.isna(), strict=True)]
        for _, column in frame.items()
    ]
    rows = [list(row) for row in zip(*columns, strict=True)]
    return Unpacked(rows, _index(frame.index), _index(frame.columns))


def _nested(table: Any) -> Any:
    """A dict of dicts, in place of one whose keys are pairs of a buyer and a good."""
    if not all(isinstance(key, tuple) and len(key) == 2 for key, _ in table.items()):
        return table
    rows: dict[Any, dict[Any, Any]] = {}
    for (buyer, good), value in table.items():
        if good in rows.setdefault(buyer, {}):
            raise MarketError(f"The utility of {quote(buyer)} for {quote(good)} is given twice.")
        rows[buyer][good] = value
    return rows
