"""Linear Fisher markets, solved exactly and step by step."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["Market", "MarketError", "read_market", "show", "solve", "steps"]

if TYPE_CHECKING:
    from fisher_core.algorithms import steps
    from fisher_core.equilibrium import solve
    from fisher_core.errors import MarketError
    from fisher_core.exports.notebook import show
    from fisher_core.formats import read_market
    from fisher_core.market import Market
else:
    # Each name loads at its first use, so the command can catch Ctrl-C before anything slow loads.
    _HOMES = {
        "Market": "market",
        "MarketError": "errors",
        "read_market": "formats",
        "show": "exports.notebook",
        "solve": "equilibrium",
        "steps": "algorithms",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
