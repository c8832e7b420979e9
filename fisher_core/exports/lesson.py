"""A lesson as a file: PDF slides, or one page that needs no server and no network."""

import html
import json
from importlib.resources import files
from pathlib import Path

from fisher_core.answers.lessons.document import document_of
from fisher_core.answers.lessons.labels import LABELS
from fisher_core.answers.lessons.sources import Source, lesson_of
from fisher_core.browser import bundle, player_css, styles
from fisher_core.errors import MarketError
from fisher_core.exports.page import HEAD
from fisher_core.teaching.recording import Progress, no_progress

_PAGE = """\
body {{ margin: 0; background: var(--paper); font: 16px system-ui, sans-serif; }}
main {{ padding: 0 clamp(8px, 2vw, 20px); }}
</style>
</head>
<body class="themed">
<main><noscript>This lesson needs JavaScript.</noscript></main>
<script type="application/json" id="lesson">{lesson}</script>
<script>{plotly}</script>
<script type="module">
{script}
</script>
</body>
</html>
"""


def render_lesson(
    source: Source, kind: str, fractions: bool = False, progress: Progress = no_progress
) -> bytes:
    if kind == "html":
        return _page(source, fractions, progress).encode()
    if kind != "pdf":
        raise MarketError("A lesson exports as slides (.pdf) or as an offline page (.html).")
    from fisher_core.exports.lesson_slides import lesson_slides

    return lesson_slides(lesson_of(source, fractions, progress), fractions, progress)


def _page(source: Source, fractions: bool, progress: Progress) -> str:
    document = document_of(source, fractions, progress, alone=True).document
    data = {
        "labels": LABELS,
        "course": {"lessons": []},
        "lesson": Path(source.file_name).stem,
        "name": source.name,
        "source": source.name,
        "numbers": "fractions" if fractions else "decimals",
        "file": {"name": source.file_name, "text": source.text},
        "exports": [],
        "document": document,
    }
    has_chart = any(part["kind"] == "chart" for part in document["parts"])
    return (HEAD + _PAGE).format(
        title=html.escape(document["title"]),
        css="\n".join([player_css(), styles("lessons")]),
        # So that no name can close the element.
        lesson=json.dumps(data, ensure_ascii=False).replace("<", "\\u003c"),
        plotly=_plotly() if has_chart else "",
        script=bundle("lessons/offline.js"),
    )


def _plotly() -> str:
    script = files("plotly").joinpath("package_data", "plotly.min.js").read_text("utf-8")
    return script.replace("</script", "<\\/script")
