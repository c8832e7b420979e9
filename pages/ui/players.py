"""A player among Streamlit's own elements."""

from typing import Any

from fisher_core.answers.entry import finish
from fisher_core.answers.players import part_of
from fisher_core.teaching.recording import Recording
from pages.ui.desk import carry
from pages.ui.visit import Visit


def show_part_of(visit: Visit, key: str, name: str, recording: Recording, **how: Any) -> None:
    seated = part_of(visit, key, name, recording, **how)
    carry({**seated, "kind": "player", "key": key, "inline": True}, key)


def show_run(visit: Visit) -> bool:
    finish(visit)
    return True
