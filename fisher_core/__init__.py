"""Linear Fisher markets, solved exactly and step by step."""

from fisher_core.algorithms import steps
from fisher_core.equilibrium import solve
from fisher_core.errors import MarketError
from fisher_core.formats import read_market
from fisher_core.market import Market
from fisher_core.views.notebook import show

__all__ = ["Market", "MarketError", "read_market", "show", "solve", "steps"]
