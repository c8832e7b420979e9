"""The errors that users meet."""


class MarketError(ValueError):
    """Bad input. The message names the place and the cause."""


class RunError(MarketError):
    """A run went wrong on a valid market. It is reported rather than shown as a result."""
