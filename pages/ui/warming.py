"""Does at the server's start what its first visitor would otherwise wait for."""

import ast
import importlib
from pathlib import Path

from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record
from fisher_core.views.scene import build_scene

MAIN_PAGE = Path(__file__).parents[2] / "app.py"


def warm_up() -> None:
    """Load what the main page imports, and work out the example that it opens with."""
    for statement in ast.parse(MAIN_PAGE.read_text(encoding="utf-8")).body:
        if isinstance(statement, ast.ImportFrom) and statement.module:
            importlib.__import__(statement.module, fromlist=[name.name for name in statement.names])
    build_scene(record(EXAMPLES["picnic"].market, "scaling"))
