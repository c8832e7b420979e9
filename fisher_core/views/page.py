"""The whole player as one HTML file that needs no server and no network."""

import base64
import html
import zlib

from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, Recording, no_progress
from fisher_core.views.assets import PLAYER, bundle, player_css
from fisher_core.views.payload import encode, to_json
from fisher_core.views.scene import build_scene

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{css}
body {{ margin: 0; background: var(--paper); color: var(--ink); font: 16px system-ui, sans-serif; }}
main {{ padding: 8px 20px; }}
h1 {{ margin: 0; font-size: 20px; overflow-wrap: anywhere; }}
main > p {{ margin: 2px 0 8px; color: var(--soft); }}
</style>
</head>
<body class="themed">
<main>
<h1>{title}</h1>
<p>{about}</p>
<noscript>The player needs JavaScript.</noscript>
<div id="player" data-start="{step}"></div>
</main>
<script type="application/json" id="run">{run}</script>
<script type="module">
{script}
</script>
</body>
</html>
"""

LONGEST_UNPACKED = 100_000
"""Characters of JSON. A longer run is compressed, at the price of a moment's wait on opening."""

WHAT_IT_IS = (
    "In a Fisher market, buyers spend their budgets on the goods with the most utility per coin; "
    "we want the prices at which everything sells."
)


def html_page(recording: Recording, step: int = 0, progress: Progress = no_progress) -> str:
    market = recording.market
    run = to_json(encode(build_scene(recording), recording, progress))
    return _PAGE.format(
        title=html.escape(f"{market.title or 'Market'} · {ALGORITHM_NAMES[recording.algorithm]}"),
        about=html.escape(" ".join([WHAT_IT_IS, *market.notices])),
        css=player_css(),
        step=step,
        run=_packed(run),
        script=bundle(PLAYER / "offline.js"),
    )


def _packed(run: str) -> str:
    """JSON for a script element: the run itself, or a string of it compressed."""
    if len(run) > LONGEST_UNPACKED:
        return f'"{base64.b64encode(zlib.compress(run.encode())).decode()}"'
    return run.replace("<", "\\u003c")  # so that no name can close the element
