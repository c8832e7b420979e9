"""The scene's legend, on one line."""

from collections.abc import Sequence

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.edges import PENS
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import LOOKS, Look
from fisher_core.figures.network import S_SIDE
from fisher_core.figures.text import width_of
from fisher_core.views.marks import LEGEND

TYPE = 14
SAMPLE, GAP = 2.2, 1.2  # in ems

SAMPLES: dict[str, Look | Pen] = {
    **{state: LOOKS[state] for state in ("active", "unspent", "absent", "out")},
    **{mark: pen for mark, pen in PENS.items() if mark != "out"},
    "s-side": S_SIDE,
    "bar": Pen("soft", 6),
}
"""The other marks have their signs in their words."""


def draw_legend(canvas: Canvas, marks: Sequence[str], view: str) -> None:
    samples = SAMPLES | ({"frozen": LOOKS["frozen"]} if view == "graph" else {})
    ems = [width_of(LEGEND[mark], 1) + GAP + SAMPLE * (mark in samples) for mark in marks]
    size, x, y = min(canvas.width / (sum(ems) or 1), TYPE), 2.0, canvas.height / 2
    for mark, width in zip(marks, ems, strict=True):
        sample, box = samples.get(mark), Box(x, y - size * 0.5, size * (SAMPLE - 0.4), size)
        if isinstance(sample, Look):
            pen = Pen(sample.colour, dashes=sample.dashes)
            canvas.box(box, sample.fill, pen, sample.rounding * size * 1.5)
        elif sample:
            canvas.line([box.left_port, box.right_port], sample)
        colour = "bad" if mark == "broken" else "soft"
        canvas.text(x + SAMPLE * size * bool(sample), y, LEGEND[mark], size, colour)
        x += width * size
