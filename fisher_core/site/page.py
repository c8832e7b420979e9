"""The site's one page, and the words that it needs before any Python has loaded."""

import html
from urllib.parse import quote

from fisher_core.browser import source

PAGE_KEY = "page"
"""A static host has no /lessons, so this key of the address names the page."""

LABELS = {
    "loading": "Working this out. The solver is loading, and nothing that you type is lost.",
    "starting": "Working this out. The solver is starting, and nothing that you type is lost.",
    "working": "Working this out.",
    "disk": (
        "This needs the solver, which a browser does not load from disk. Put this folder on a web "
        "host, or run “python -m http.server” in it. Nothing that you typed is lost."
    ),
    "failed": "The solver could not be loaded. Check the connection. Nothing you typed is lost.",
    "broken": "This could not be worked out. Press Undo, or choose another market.",
    "again": "Try again",
    "details": "Details",
}

_HEAD = """<!doctype html>
<html lang="en" data-page-key="{key}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<link rel="icon" href="data:image/svg+xml,{icon}">
"""

_INDEX = """<body class="themed">
<main><noscript>This page needs JavaScript.</noscript></main>
<script src="{script}" charset="utf-8"></script>
<script>
{fresh}</script>
</body>
</html>
"""

_FORWARD = r"""<script>
const home = location.pathname.replace(/{page}\/?(index\.html)?$/, "$1");
location.replace(home + "?{key}={page}" + location.search.replace("?", "&") + location.hash);
</script>
<a href="../index.html?{key}={page}">{title}</a>
</html>
"""


def index_page(title: str, script: str) -> str:
    return _head(title) + _INDEX.format(script=script, fresh=source("site/fresh.js"))


def forwarding_page(title: str, page: str) -> str:
    """For PAGE/index.html, so that an address of the app works with only its start changed."""
    return _head(title) + _FORWARD.format(key=PAGE_KEY, page=page, title=html.escape(title))


def _head(title: str) -> str:
    icon = quote(source("desk/icon.svg").strip())
    return _HEAD.format(key=PAGE_KEY, title=html.escape(title), icon=icon)
