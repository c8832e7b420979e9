"""Linear Fisher markets, solved exactly and step by step."""

from fisher_core.errors import MarketError
from fisher_core.market import Market

__all__ = ["Market", "MarketError"]
