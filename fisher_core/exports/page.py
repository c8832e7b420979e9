"""The whole player as one HTML file that needs no server and no network."""

import html

from fisher_core.browser import bundle, player_css
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, Recording, no_progress
from fisher_core.views.bar import QUESTION
from fisher_core.views.payload import payload
from fisher_core.views.scene import build_scene

HEAD = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{css}
* {{ box-sizing: border-box; }}
"""
"""How an offline page begins, as far as its own styles."""

_PAGE = """\
body {{ margin: 0; background: var(--paper); color: var(--ink); font: 16px system-ui, sans-serif; }}
main {{ padding: 8px 20px; }}
header {{ display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 1em; margin-bottom: 8px; }}
header > * {{ margin: 0; overflow-wrap: anywhere; }}
h1 {{ font-size: 20px; }}
@media (max-width: 720px) {{ main {{ padding: 8px; }} }}
</style>
</head>
<body class="themed">
<main>
<header><h1>{title}</h1><p class="fisher-line">{about}</p></header>
<noscript>The player needs JavaScript.</noscript>
<div id="player" data-step="{step}" data-view="{view}" data-numbers="{numbers}"></div>
</main>
<script type="application/json" id="run">{run}</script>
<script type="module">
{script}
</script>
</body>
</html>
"""


def html_page(
    recording: Recording,
    step: int = 0,
    progress: Progress = no_progress,
    view: str = "graph",
    fractions: bool = False,
) -> str:
    market, run = recording.market, payload(build_scene(recording), progress, with_inside=True)
    return (HEAD + _PAGE).format(
        title=html.escape(f"{market.title or 'Market'} · {ALGORITHM_NAMES[recording.algorithm]}"),
        about=html.escape(" ".join([QUESTION, *market.notices])),
        css=player_css(),
        step=step,
        view=html.escape(view),
        numbers="fractions" if fractions else "decimals",
        run=run.replace("<", "\\u003c"),  # so that no name can close the element
        script=bundle("player/offline.js"),
    )
