"""The player's JavaScript and CSS, as single texts that need no build step."""

import re
from functools import cache
from pathlib import Path

from fisher_core.views.theme import css_colours

PLAYER = Path(__file__).parent / "player"

_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.MULTILINE)


@cache
def bundle(entry: Path) -> str:
    """A module and all that it imports as one script, so top-level names must not repeat.

    An import is looked for beside the entry first, and then among the player's modules.
    """
    texts: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in texts:
            path = entry.with_name(name) if entry.with_name(name).exists() else PLAYER / name
            text = path.read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                add(Path(imported).name)
            texts[name] = re.sub(r"(?m)^export (?!default)", "", _IMPORT.sub("", text))

    add(entry.name)
    return "\n".join(texts.values())


@cache
def player_css() -> str:
    sheets = [path.read_text(encoding="utf-8") for path in sorted(PLAYER.glob("*.css"))]
    return css_colours() + "\n".join(sheets)
