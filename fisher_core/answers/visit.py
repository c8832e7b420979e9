"""One ask while it is answered: the visitor's place, and the ways to show them something."""

import hashlib
import json
import time
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from fisher_core.answers.address import MARKET_KEYS, OF_ONE_RUN, PAGES
from fisher_core.answers.cache import shared
from fisher_core.answers.messages import Ask, Form, Order, Part
from fisher_core.answers.place import Place, source_of
from fisher_core.answers.tasks import Move
from fisher_core.market import Market
from fisher_core.teaching.recording import Progress
from fisher_core.views.blocks import Block, html

T = TypeVar("T")

MOST_MOVES = 1000

UNANNOUNCED, BETWEEN_REPORTS = 0.6, 0.2
"""Seconds for which work shows no progress, and between its reports after that."""


class Dialog(NamedTuple):
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Setup:
    """What differs between one app or site and another."""

    market: Market | None = None  # for an address that names none
    lessons: Path | None = None
    pages: Mapping[str, str] = field(default_factory=PAGES.copy)
    without: Collection[str] = ()  # tools and dialogs that are not offered
    reachable: Callable[[str], str | None] = str  # a page's url as others can open it, if they can
    how_to_be_reached: Callable[[], str] = str  # a command, for when they cannot
    # It takes a lesson's source, a kind of file, `fractions` and `progress`.
    export_lesson: Callable[..., bytes] | None = None


@dataclass(frozen=True, kw_only=True)
class Visit(Place):
    ask: Ask
    setup: Setup
    send: Callable[[Part], None]
    shown: list[Part] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)

    @property
    def serial(self) -> int:
        """0 until the browser has spoken, while the place is a guess."""
        return self.ask.get("serial", 0)

    @property
    def url(self) -> str:
        return self.ask.get("url", "")

    @property
    def kept(self) -> dict[str, Any]:
        """What pages gave the browser to keep."""
        ordered = {order["keep"]: order["value"] for order in self.orders if "keep" in order}
        kept = self.ask.get("kept", {}) | ordered
        return {name: value for name, value in kept.items() if value is not None}

    def moves(self, task: str) -> Sequence[Move]:
        return self.ask.get("moves", {}).get(task, [])[:MOST_MOVES]

    def form(self, name: str) -> Form | None:
        """The form of this name, if it has just been handed in."""
        form = self.ask.get("form")
        return form if form and form["name"] == name else None

    def tell(self, kind: str, /, **data: object) -> None:
        """Send a part that has no position on the page."""
        self.send({"kind": kind, "key": "", "serial": self.serial, **data})

    def show(self, kind: str, key: str, /, **data: object) -> None:
        """Put a part on the page, below those before it."""
        part = {**data, "kind": kind, "key": key, "serial": self.serial, "at": len(self.shown)}
        self.shown.append(part)
        self.send(part)

    def show_blocks(self, key: str, *blocks: Block, **data: object) -> None:
        self.show("blocks", key, blocks=blocks, **data)

    def work(self, key: Hashable, make: Callable[[Progress], T]) -> T | None:
        """The result, which all visitors share by its key, or None if this one has stopped it."""
        return self.stoppable(key, partial(shared.get, key, make))

    def stoppable(self, key: Hashable, make: Callable[[Progress], T]) -> T | None:
        """As `work`, for a result that is not worth keeping."""
        name, due = name_of_work(key), time.monotonic() + UNANNOUNCED
        if name in self.ask.get("stopped", []):
            if not any(part["key"] == name for part in self.shown):
                self.show_blocks(name, html(stopped_note(name)))
            return None

        def report(share: float, doing: str) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = time.monotonic() + BETWEEN_REPORTS
                self.tell("progress", name=name, share=min(max(share, 0.0), 1.0), doing=doing)

        return make(report)

    def order(
        self,
        *,
        market: Market | None = None,
        page: str | None = None,
        edit: bool = False,
        **keys: str | int | None,
    ) -> Order:
        """To change these keys of the address; None drops one. An `edit` stays at its step."""
        changes = {key: None if value is None else str(value) for key, value in keys.items()}
        order = Order(edit=edit, changes=changes)
        if "step" in keys:
            order["changes"] = dict.fromkeys(("inner", "path")) | changes
        if market is not None:
            source = source_of(market)
            dropped = MARKET_KEYS if edit else MARKET_KEYS + OF_ONE_RUN
            pinned = {"algorithm": self.algorithm} if edit else {}
            order["changes"] = {**dict.fromkeys(dropped), **source.query, **pinned, **changes}
            order["large"], order["note"] = source.sheet, " ".join(market.notices)
        if page is not None:
            order["page"] = PAGES.get(page, page)
        return order

    def go(self, **where: Any) -> None:
        """Give the `order` with this answer."""
        self.orders.append(self.order(**where))

    def keep(self, name: str, value: object, lasting: bool = False) -> bool:
        """Have the browser keep a value for this tab, or if `lasting`, for good. None drops it.

        Returns whether the browser has it already.
        """
        value = json.loads(json.dumps(value))
        if self.kept.get(name) != value:
            self.orders.append(Order(keep=name, value=value, lasting=lasting))
        return bool(self.ask.get("kept", {}).get(name) == value)


def name_of_work(key: Hashable) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:16]


def stopped_note(name: str) -> str:
    return (
        f'<p>Stopped. <button class="fisher-button" data-resume="{name}">Start again</button></p>'
    )
