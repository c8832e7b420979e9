"""All the JavaScript and CSS, and the way to join them into single texts with no build step."""

import re
from functools import cache
from pathlib import Path

from fisher_core.views.theme import css_colours

BROWSER = Path(__file__).parent

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|function|async function) (\w+))", re.MULTILINE)


def source(name: str) -> str:
    """The text of one file, such as "tabs/panels.css"."""
    return (BROWSER / name).read_text(encoding="utf-8")


@cache
def bundle(entry: str) -> str:
    """A module, such as "desk/part.js", and all that it imports, as one script.

    Each imported module keeps a scope of its own. Only named imports and exports are understood,
    and imports may not form a cycle.
    """
    names: dict[Path, str] = {}
    scopes: list[str] = []

    def body(path: Path) -> str:
        def imported(match: re.Match[str]) -> str:
            return f"const {match[1].replace(' as ', ': ')} = {scope(path.parent / match[2])};\n"

        return _EXPORT.sub(r"\1", _IMPORT.sub(imported, path.read_text(encoding="utf-8")))

    def scope(path: Path) -> str:
        if (path := path.resolve()) not in names:
            exports = ", ".join(name for _, name in _EXPORT.findall(path.read_text("utf-8")))
            text = body(path)
            names[path] = f"module${len(names)}"
            scopes.append(f"const {names[path]} = (() => {{\n{text}return {{ {exports} }};\n}})();")
        return names[path]

    own = body(BROWSER / entry)
    return "\n".join([*scopes, own])


@cache
def styles(folder: str) -> str:
    """All the style sheets of a folder, such as "desk"."""
    return "\n".join(map(source, sorted(map(str, (BROWSER / folder).glob("*.css")))))


def player_css() -> str:
    return css_colours() + styles("player")
