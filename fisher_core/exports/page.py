"""The whole player as one HTML file that needs no server and no network."""

import html

from fisher_core.browser import bundle, player_css
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress, Recording, no_progress
from fisher_core.views.payload import payload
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
* {{ box-sizing: border-box; }}
body {{ margin: 0; background: var(--paper); color: var(--ink); font: 16px system-ui, sans-serif; }}
main {{ padding: 8px 20px; }}
h1 {{ margin: 0; font-size: 20px; overflow-wrap: anywhere; }}
main > p {{ margin: 2px 0 8px; color: var(--soft); }}
@media (max-width: 720px) {{
  main {{ display: flex; flex-direction: column; padding: 8px; }}
  main > p {{ order: 1; margin-top: 8px; }}
}}
</style>
</head>
<body class="themed">
<main>
<h1>{title}</h1>
<p>{about}</p>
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

WHAT_IT_IS = (
    "In a Fisher market, buyers spend their budgets on the goods with the most utility per coin; "
    "we want the prices at which everything sells."
)


def html_page(
    recording: Recording,
    step: int = 0,
    progress: Progress = no_progress,
    view: str = "graph",
    fractions: bool = False,
) -> str:
    market, run = recording.market, payload(build_scene(recording), progress, with_inside=True)
    return _PAGE.format(
        title=html.escape(f"{market.title or 'Market'} · {ALGORITHM_NAMES[recording.algorithm]}"),
        about=html.escape(" ".join([WHAT_IT_IS, *market.notices])),
        css=player_css(),
        step=step,
        view=html.escape(view),
        numbers="fractions" if fractions else "decimals",
        run=run.replace("<", "\\u003c"),  # so that no name can close the element
        script=bundle("player/offline.js"),
    )
