"""A class's browser code, joined with its words and styles into one text for each side."""

import json

from fisher_core.browser import bundle, source, styles
from fisher_core.classroom.labels import LABELS
from fisher_core.views.theme import css_colours


def phones_page() -> str:
    """A student's page. It fetches nothing else, so a whole room can open it at once."""
    css = "\n".join([css_colours(), source("player/base.css"), source("classroom/class.css")])
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{LABELS["class"]} · {LABELS["app"]}</title>
<link rel="icon" href="data:,">
<style>{css}</style>
<body class="themed fisher-alone">
<script type="module">{bundle("classroom/student.js")}
start({json.dumps(LABELS)});
</script>
"""


def teachers_script() -> str:
    return f"""{bundle("classroom/teaching.js")}
const labels = {json.dumps(LABELS)};
export const {{ openPage, openRoom }} = start(labels, {json.dumps(styles("classroom"))});
"""
