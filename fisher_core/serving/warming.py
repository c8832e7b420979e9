"""Does at the server's start what its first visitor would otherwise wait for."""

import ast
import importlib
import threading
from pathlib import Path

from fisher_core.answers.cache import shared
from fisher_core.answers.place import read_place
from fisher_core.answers.runs import played
from fisher_core.classroom.store import shared_store
from fisher_core.teaching.paper.staircase import phases_by_level


def warm_up(main_page: Path) -> None:
    """Load what the main page imports, and work out the example that it opens with."""
    for statement in ast.walk(ast.parse(main_page.read_text(encoding="utf-8"))):
        if isinstance(statement, ast.ImportFrom) and statement.module:
            importlib.__import__(statement.module, fromlist=[name.name for name in statement.names])
    shared_store()  # which deletes the classes that are a day old
    place = read_place({})
    shared.get(("played", place.run), lambda progress: played(place, progress))
    threading.Thread(target=phases_by_level, daemon=True).start()  # for Compare's first chart
