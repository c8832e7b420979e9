"""The visitor's place, as a page sees it, and the page's ways to ask for another."""

import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import streamlit as st

from fisher_core.answers.place import Place, read_place, source_of
from fisher_core.answers.tasks import Move
from fisher_core.market import Market
from fisher_core.serving.server import settings
from pages.ui.desk import PAGES, draw_part
from pages.ui.messages import Ask, Order

MARKET_KEYS = ("example", "market", "large")
OF_ONE_RUN = ("step", "inner", "path", "vary", "long")

MOST_MOVES = 1000


@dataclass(frozen=True)
class Visit(Place):
    ask: Ask = field(default_factory=Ask)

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
        kept = self.ask.get("kept", {}) | {
            order["keep"]: order["value"] for order in waiting_orders() if "keep" in order
        }
        return {name: value for name, value in kept.items() if value is not None}

    def moves(self, task: str) -> Sequence[Move]:
        return self.ask.get("moves", {}).get(task, [])[:MOST_MOVES]

    def go(
        self,
        *,
        market: Market | None = None,
        page: str | None = None,
        edit: bool = False,
        **keys: str | int | None,
    ) -> NoReturn:
        """Change these keys of the address; None drops one. An `edit` stays at its step."""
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
        _give(order)
        st.rerun()

    def keep(self, name: str, value: object, lasting: bool = False) -> bool:
        """Have the browser keep a value for this tab, or if `lasting`, for good. None drops it.

        Returns whether the browser has it already.
        """
        value = json.loads(json.dumps(value))
        if self.kept.get(name) != value:
            order = _give(Order(keep=name, value=value, lasting=lasting))
            draw_part("orders", order["id"], {"orders": waiting_orders()})
        return bool(self.ask.get("kept", {}).get(name) == value)


def read_visit(ask: Ask, algorithm: str | None) -> Visit:
    """Orders on their way to the browser count already, so that the page does not go back."""
    st.session_state["orders"] = [o for o in waiting_orders() if o["id"] not in ask.get("done", [])]
    for order in waiting_orders():
        if "changes" in order:
            ask = _after(order, ask)
    place = read_place(
        ask.get("address", {}),
        large=ask.get("large"),
        draft=ask.get("draft"),
        pastes=ask.get("pastes", []),
        default=settings.market,
        algorithm=algorithm,
    )
    return Visit(**vars(place), ask=ask)


def waiting_orders() -> list[Order]:
    return list(st.session_state.get("orders", []))


def _give(order: Order) -> Order:
    order["id"] = secrets.token_hex(8)
    st.session_state["orders"] = [*waiting_orders(), order]
    return order


def _after(order: Order, ask: Ask) -> Ask:
    address = {**ask.get("address", {}), **order["changes"]}
    after = ask | Ask(address={k: v for k, v in address.items() if v is not None}, dialog=None)
    return after | Ask(large=order["large"], draft=None, pastes=[]) if "large" in order else after
