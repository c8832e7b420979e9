"""The pieces of a tab, a dialog or the Compare page, as JSON. `browser/tabs/blocks.js` draws them.

A control carries the orders that the desk follows when it is used, so it waits for no answer.
"""

import base64
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from fisher_core.errors import MarketError
from fisher_core.views.panels.markup import paragraph
from fisher_core.views.plotting import Spec

Block = dict[str, Any]
Order = Mapping[str, object]


class Chart(NamedTuple):
    description: str
    spec: Spec


def html(markup: str) -> Block:
    """Whatever a user typed must be escaped already, as `panels.markup` does it."""
    return {"block": "html", "html": markup}


def text(words: str, kind: str = "", fractions: bool = False) -> Block:
    return html(paragraph(words, fractions, kind))


def notice(words: str, tone: str = "neutral") -> Block:
    return text(words, f"verdict {tone}")


def row(*columns: Sequence[Block], widths: Sequence[int] = (), centred: bool = False) -> Block:
    """Columns, which stand one below another on a phone."""
    shares = widths or [1] * len(columns)
    blocks = [
        {"block": "column", "blocks": column, "width": share}
        for column, share in zip(columns, shares, strict=False)
    ]
    return {"block": "row", "blocks": blocks, "centred": centred}


def side_by_side(*blocks: Block) -> Block:
    return {"block": "controls", "blocks": blocks}


def chart(
    drawn: Chart,
    *,
    last_step: int | None = None,
    marks: Sequence[tuple[float | None, str]] = (),
    points: Sequence[tuple[float | None, str]] = (),
) -> Block:
    """With a `last_step`, it marks the player's step, and a tap moves the player.

    Each of the `marks` is an x and its label. A tap chooses the nearest of the `points`, each an x
    and the value that it gives the address's key "point".
    """
    about = {"lastStep": last_step, "marks": marks, "points": points}
    return {"block": "chart", **drawn._asdict(), **about}


def button(label: str, *orders: Order, primary: bool = False) -> Block:
    return {"block": "button", "label": label, "orders": orders, "primary": primary}


def switch(label: str, key: str, on: bool) -> Block:
    """It puts this key into the address, or takes it out."""
    return {"block": "switch", "label": label, "key": key, "on": on}


def choice(
    label: str, options: Sequence[tuple[str, Order]], chosen: int, listed: bool = False
) -> Block:
    """A row of buttons, or if `listed`, a menu."""
    kind = "menu" if listed else "choice"
    return {"block": kind, "label": label, "options": options, "chosen": chosen}


def download(label: str, name: str, mime: str, data: bytes) -> Block:
    packed = base64.b64encode(data).decode()
    return {"block": "download", "label": label, "name": name, "mime": mime, "data": packed}


def copy(words: str) -> Block:
    """A link or a command, with a button that copies it."""
    return {"block": "copy", "text": words}


class Whole(NamedTuple):
    """A field for a whole number, from 1 up."""

    label: str
    most: int

    def read(self, value: object) -> int:
        digits = str(value).strip()
        if digits.isdecimal() and len(digits) < 20 and 1 <= int(digits) <= self.most:
            return int(digits)
        raise MarketError(f"{self.label} must be a whole number from 1 to {self.most:,}.")


class OneOf(NamedTuple):
    label: str
    options: Mapping[str, str]  # each value's label

    def read(self, value: object) -> str:
        if isinstance(value, str) and value in self.options:
            return value
        raise MarketError(f"{self.label}: choose one.")


class SomeOf(NamedTuple):
    label: str
    options: Mapping[str, str]

    def read(self, value: object) -> tuple[str, ...]:
        if isinstance(value, list | tuple) and (some := [k for k in self.options if k in value]):
            return tuple(some)
        raise MarketError(f"{self.label}: choose at least one.")


Fields = Mapping[str, Whole | OneOf | SomeOf]


def form(name: str, fields: Fields, values: Mapping[str, object], submit: str) -> Block:
    """When it is handed in, the next ask holds its values."""
    described = [
        {"name": key, "type": type(field).__name__, "value": values.get(key), **field._asdict()}
        for key, field in fields.items()
    ]
    return {"block": "form", "name": name, "fields": described, "submit": submit}


def read_form(fields: Fields, values: Mapping[str, object]) -> dict[str, Any]:
    """Raises MarketError for the first value that will not do."""
    return {key: field.read(values.get(key)) for key, field in fields.items()}


def blocks_in(holders: Iterable[Mapping[str, Any]]) -> Iterator[Block]:
    """All the blocks inside these parts or blocks, at any depth."""
    for holder in holders:
        for block in holder.get("blocks", ()):
            yield block
            yield from blocks_in([block])
