"""Rankings pass for valuations easily, and would be read upside down: the best gets the least."""

import re
from collections.abc import Iterator
from typing import Any

from fisher_core.errors import MarketError
from fisher_core.formats import looks
from fisher_core.formats.grid import Doubt, Role
from fisher_core.formats.labels import Label
from fisher_core.formats.roles import Roles

_SAMPLE = 50
_PREFLIB = re.compile(r"^#\s*DATA TYPE:\s*(?:[st]o[ci]|cat)\b", re.MULTILINE | re.IGNORECASE)
_ORDER = re.compile(r"\w *[>≻] *\w")
_VOTES = re.compile(r"\d+: *([\d,{} ]+)")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)\b.*", re.IGNORECASE)


def refusal(subject: str) -> MarketError:
    return MarketError(
        f"{subject} rankings, not valuations. A market needs a number for how much each buyer "
        "values each good, larger for better."
    )


def check_text(text: str, suffix: str) -> None:
    """Refuse PrefLib's files, and lines such as "Ada: Tea > Jam"."""
    sample = text[:10_000]
    lines = [line.strip() for line in sample.splitlines()[:_SAMPLE]]
    lines = [line for line in lines if line and not line.startswith("#")]
    votes = [_VOTES.fullmatch(line) for line in lines]
    if (
        suffix in {".soc", ".soi", ".toc", ".toi"}
        or _PREFLIB.search(sample)
        or (lines and all(vote and _is_order(re.findall(r"\d+", vote[1])) for vote in votes))
        or (
            lines and all(_ORDER.search(line) and not re.search(r"[,;\t|]", line) for line in lines)
        )
    ):
        raise refusal("The file holds")


def check_lists(lists: list[list[Any]]) -> None:
    """Refuse JSON in which each buyer has a list of the goods' names."""
    sample = lists[:_SAMPLE]
    texts = all(type(item) is str for items in sample for item in items)
    if sample and texts and all(looks.only_words(items) for items in sample):
        raise refusal("The JSON holds")


def check_rankings(roles: Roles) -> None:
    goods = roles.columns.guessed(Role.GOOD)
    ranks = [j for j in goods if roles.labels[j] is Label.RANK]
    if ranks and (roles.is_long or len(ranks) > 1):
        most = len(roles.grid.cells) if roles.is_long else len(ranks)
        numbers = [x for j in ranks for x in roles.numbers(roles.cells(j)[:_SAMPLE])]
        if all(x is None or (x.is_integer() and x <= most) for x in numbers):
            raise refusal(f"The table's {roles.column(ranks[0])} holds")
    ordinal = [j for j in goods if _all_match(_ORDINAL, roles.cells(j)[:_SAMPLE])]
    if len(ordinal) > 1:
        raise refusal(f"The table's {roles.column(ordinal[0])} holds")
    texts = sorted(roles.columns.reasons)
    if len(roles.columns.having(Role.GOOD)) < 2 and texts and not roles.is_long:
        choices = [j for j in texts if roles.labels[j] in {Label.CHOICE, Label.RANK}]
        lists = [j for j in texts if _are_orders([_items(c) for c in roles.cells(j)[:_SAMPLE]])]
        if found := (choices if len(choices) > 1 or not goods else []) or lists:
            raise refusal(f"The table's {roles.column(found[0])} holds")
        rows = [roles.grid.cells[i] for i in roles.rows.having(Role.BUYER, Role.HEADINGS)[:_SAMPLE]]
        for body in (rows, rows[1:]):
            for used in (texts, [*roles.columns.having(Role.NAMES), *texts]):
                if not goods and _are_orders([[row[j] for j in used] for row in body]):
                    raise refusal("The table holds")


def ranks_doubts(roles: Roles) -> Iterator[Doubt]:
    """With nothing to say so, 1 to n in each row may be ranks or may be points."""
    goods = roles.columns.having(Role.GOOD)
    rows = [roles.grid.cells[i] for i in roles.rows.having(Role.BUYER)[:_SAMPLE]]
    if len(rows) > 1 and all(_is_order([row[j] for j in goods]) for row in rows):
        yield Doubt(
            f"Each row holds 1 to {len(goods)} once, like a ranking. "
            "The numbers are read as utilities: larger is better."
        )


def _is_order(cells: list[str]) -> bool:
    return len(cells) > 2 and set(cells) == {str(k) for k in range(1, len(cells) + 1)}


def _all_match(pattern: re.Pattern[str], cells: list[str]) -> bool:
    return bool(found := looks.given(cells)) and all(map(pattern.fullmatch, found))


def _items(cell: str) -> list[str]:
    return [item.strip() for item in re.split(r"[>≻;,]", cell) if item.strip()]


def _are_orders(lists: list[list[str]]) -> bool:
    """Whether several lists hold the same things, each once."""
    return len(lists) > 1 and all(
        len(items) > 1 and looks.distinct(items) and set(items) == set(lists[0]) for items in lists
    )
