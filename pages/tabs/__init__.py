"""The tabs under the player. Each is loaded and worked out only when it is opened."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fisher_core.teaching.recording import Recording

TABS = {
    "outcome": "Who gets what",
    "prices": "Prices",
    "duality": "Primal and dual",
    "fairness": "Fairness",
    "what-if": "What if",
    "claims": "The paper's claims",
}


def draw(key: str, visit: Any, recording: "Recording") -> None:
    """Draw the tab with this key, or nothing if there is none."""
    if key in TABS:
        import_module(f"{__name__}.{key.replace('-', '_')}").draw(visit, recording)
