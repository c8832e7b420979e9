"""The player in Jupyter."""

import html
import sys
from typing import Any

from fisher_core.market import Market


class Shown:
    """A player in an iframe of its own, so that it shares nothing with others on the page."""

    def __init__(self, page: str) -> None:
        self._page = page
        self._shown_in_cell: int | None = None

    def _repr_html_(self) -> str:
        return (
            f'<div><iframe title="Fisher market player" srcdoc="{html.escape(self._page)}" '
            'allow="fullscreen" style="width:100%;height:720px;border:0"></iframe></div>'
        )

    def _ipython_display_(self) -> None:
        """Display once in a cell, although `show` has done so and its result ends the cell."""
        cell = _shell().execution_count
        if cell != self._shown_in_cell:
            self._shown_in_cell = cell
            bundle = {"text/html": self._repr_html_(), "text/plain": "<Fisher market player>"}
            sys.modules["IPython.display"].display(bundle, raw=True)


def show(market: Market, algorithm: str = "scaling") -> Shown:
    """Display the player for a market in a notebook, from anywhere in a cell."""
    from fisher_core.exports.page import html_page
    from fisher_core.teaching.recording import record  # `import fisher_core` stays light

    shown = Shown(html_page(record(market, algorithm)))
    if _shell():
        shown._ipython_display_()
    return shown


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()
