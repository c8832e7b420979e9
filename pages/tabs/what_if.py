"""What if one budget, supply or utility were different?"""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from fisher_core.exact import spell
from fisher_core.teaching.economics.what_if import (
    Quantity,
    Sweep,
    most_tempting,
    quantity_named,
    sweep,
)
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import number, plain
from fisher_core.views.charts import places_of, what_if_charts
from fisher_core.views.panels.markup import heading
from fisher_core.views.panels.what_if import sweep_note
from pages.tabs.parts import clickable, panel
from pages.ui.frame import Visit, chart, work

KINDS = {"budget": "A budget", "supply": "A supply", "utility": "A utility"}


def draw(visit: Visit, recording: Recording) -> None:
    quantity = quantity_named(visit.get("vary"), recording.market) or _usual(recording)
    if (chosen := _choose(visit, recording, quantity)) != quantity:
        visit.go(vary=chosen.key)
    key = "what-if", visit.key, chosen
    found = work(key, lambda progress: sweep(recording, chosen, progress))
    if found is None:
        return

    def make(progress: Progress) -> dict[str, Any]:
        return what_if_charts(found, visit.fractions)

    if figures := work((*key, visit.fractions), make):
        panel(sweep_note(found, visit.fractions))
        _draw_charts(visit, found, figures)


def _usual(recording: Recording) -> Quantity:
    """The gallery sends students here to see a lie pay; elsewhere a budget is the plainest."""
    if recording.market == EXAMPLES["misreport"].market:
        return Quantity(0, most_tempting(recording.market, recording.equilibrium, 0))
    return Quantity(buyer=0)


def _choose(visit: Visit, recording: Recording, now: Quantity) -> Quantity:
    market, place = recording.market, (visit.key, now)
    has_moved, st.session_state["vary"] = st.session_state.get("vary") != place, place

    def showing(control: str, value: str) -> str:
        """A control's key. It follows the address, yet stays one control and keeps the focus."""
        key = f"vary-{control}"
        if has_moved or key not in st.session_state:
            st.session_state[key] = value
        return key

    def one_of(label: str, names: Sequence[str], index: int) -> int:
        key, width = showing(label, names[index]), 70 + 8 * max(10, *map(len, names))
        return names.index(st.selectbox(label, names, key=key, width=min(width, 350)))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.segmented_control(
            "What to vary",
            list(KINDS),
            required=True,
            format_func=KINDS.__getitem__,
            key=showing("kind", now.kind),
        )
        buyer = None if kind == "supply" else one_of("Buyer", market.buyers, now.buyer or 0)
        if kind == "budget":
            return Quantity(buyer=buyer)
        good = now.good
        if good is None:
            good = 0 if buyer is None else most_tempting(market, recording.equilibrium, buyer)
        return Quantity(buyer, one_of("Good", market.goods, good))


def _draw_charts(visit: Visit, found: Sweep, figures: dict[str, Any]) -> None:
    quantity, present = found.quantity, found.present.value
    values = {spell(point.value): point.value for point in found.points}
    places = dict(zip(values, places_of(found), strict=True))
    data = {
        "marked": places[spell(present)],
        "label": plain(f"now {number(present)}", visit.fractions),
        "choices": [[x, text] for text, x in places.items()],
    }

    def adopt(choice: str) -> None:
        if values.get(choice, present) != present:
            market = quantity.set_in(found.market, values[choice])
            visit.go(market=market, edit=True, vary=quantity.key)

    with clickable("what-if", data, adopt):
        columns = st.columns(len(figures), gap="medium")
        for column, (title, figure) in zip(columns, figures.items(), strict=True):
            with column:
                panel(heading(title))
                chart(figure, f"{title}, against {quantity.name_in(found.market)}")
