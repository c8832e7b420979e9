"""The messages, for the scripts that have yet to import them from `fisher_core.answers`."""

from fisher_core.answers.messages import Ask, Order

__all__ = ["Ask", "Order"]
