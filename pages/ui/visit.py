"""A visit as Streamlit's own widgets see it.

A widget's choice is heard in one run of the script only, and the browser may miss that run's
answer. So its order is kept in the session, and sent with every answer until it is done.
"""

import secrets
from collections.abc import Callable
from typing import Any, NoReturn

import streamlit as st

from fisher_core.answers import visit
from fisher_core.answers.address import MARKET_KEYS
from fisher_core.answers.entry import place_in
from fisher_core.answers.messages import Ask, Order, Part
from pages.ui.desk import app_setup, carry

__all__ = ["MARKET_KEYS", "Visit", "read_visit", "waiting_orders"]


class Visit(visit.Visit):
    def go(self, **where: Any) -> NoReturn:
        _wait(self.order(**where))
        st.rerun()

    def give(self, order: Order) -> None:
        super().give(_wait(order))
        carry({"kind": "orders", "orders": waiting_orders()}, order["id"])


def read_visit(ask: Ask, send: Callable[[Part], None]) -> Visit:
    """Orders on their way to the browser count already, so that the page does not go back."""
    st.session_state["orders"] = [o for o in waiting_orders() if o["id"] not in ask.get("done", [])]
    for order in waiting_orders():
        ask = _after(order, ask)
    return Visit(**vars(place_in(ask, app_setup())), ask=ask, setup=app_setup(), send=send)


def waiting_orders() -> list[Order]:
    return list(st.session_state.get("orders", []))


def _wait(order: Order) -> Order:
    order["id"] = secrets.token_hex(8)
    st.session_state["orders"] = [*waiting_orders(), order]
    return order


def _after(order: Order, ask: Ask) -> Ask:
    if "keep" in order:
        return ask | Ask(kept={**ask.get("kept", {}), order["keep"]: order["value"]}, form=None)
    address = {**ask.get("address", {}), **order["changes"]}
    after = ask | Ask(address={k: v for k, v in address.items() if v is not None}, dialog=None)
    return after | Ask(large=order["large"], draft=None, pastes=[]) if "large" in order else after
