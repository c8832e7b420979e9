"""A visit as Streamlit's own widgets see it.

A widget's choice is heard in one run of the script only, and the browser may miss that run's
answer. So its order is kept in the session, and sent with every answer until it is done.
"""

import secrets
from collections.abc import Callable
from dataclasses import fields
from typing import Any, NoReturn

import streamlit as st

from fisher_core.answers import visit
from fisher_core.answers.entry import place_in
from fisher_core.answers.messages import Ask, Order, Part
from pages.ui.desk import app_setup


class Visit(visit.Visit):
    def go(self, **where: Any) -> NoReturn:
        order = self.order(**where) | Order(id=secrets.token_hex(8))
        st.session_state["orders"] = [*waiting_orders(), order]
        st.rerun()


def for_widgets(plain: visit.Visit) -> Visit:
    return Visit(**{field.name: getattr(plain, field.name) for field in fields(plain)})


def read_visit(ask: Ask, send: Callable[[Part], None]) -> visit.Visit:
    """Orders on their way to the browser count already, so that the page does not go back."""
    st.session_state["orders"] = [o for o in waiting_orders() if o["id"] not in ask.get("done", [])]
    for order in waiting_orders():
        ask = _after(order, ask)
    return visit.Visit(**vars(place_in(ask, app_setup())), ask=ask, setup=app_setup(), send=send)


def waiting_orders() -> list[Order]:
    return list(st.session_state.get("orders", []))


def _after(order: Order, ask: Ask) -> Ask:
    address = {**ask.get("address", {}), **order["changes"]}
    after = ask | Ask(address={k: v for k, v in address.items() if v is not None}, dialog=None)
    return after | Ask(large=order["large"], draft=None, pastes=[]) if "large" in order else after
