"""What the shapes and lines of a picture mean, on one line."""

from collections.abc import Iterator

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.edges import ADDED, DROPPED, MONEY_ALPHA, TAKEN_BACK, UNUSED
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import (
    ACTIVE,
    BEST,
    BEST_WITHOUT_EDGE,
    FROZEN,
    Look,
    Moment,
)
from fisher_core.figures.network import CROSSING, S_SIDE
from fisher_core.figures.text import width_of
from fisher_core.views.theme import LABELS

TYPE = 13
SAMPLE, GAP = 2.2, 1.2  # in ems

_Entry = tuple[Look | Pen | None, str]


def draw_legend(canvas: Canvas, moment: Moment, view: str) -> None:
    """What is only sometimes drawn is only then explained."""
    entries = list({"graph": _of_graph, "network": _of_network, "table": _of_table}[view](moment))
    ems = [width_of(label, 1) + GAP + SAMPLE * bool(mark) for mark, label in entries]
    size, x, y = min(canvas.width / sum(ems), TYPE), 2.0, canvas.height / 2
    for (mark, label), width in zip(entries, ems, strict=True):
        sample = Box(x, y - size * 0.5, size * (SAMPLE - 0.4), size)
        if isinstance(mark, Look):
            canvas.box(sample, mark.fill, Pen(mark.colour), mark.rounding * size * 1.5)
        elif mark:
            canvas.line([sample.left_port, sample.right_port], mark)
        canvas.text(x + SAMPLE * size * bool(mark), y, label, size, "soft")
        x += width * size


def _of_graph(moment: Moment) -> Iterator[_Entry]:
    yield from [(ACTIVE, "active"), (FROZEN, "frozen")]
    yield from [(Pen("rise", 6, alpha=MONEY_ALPHA), "money"), (UNUSED, "unused edge")]
    yield from _changes(moment)
    yield None, "Bar: utility per coin, against the buyer's best"
    yield from _stars(moment)


def _of_network(moment: Moment) -> Iterator[_Entry]:
    yield None, "Numbers: flow, of capacity"
    if moment.frame.picture.cut_is_known:
        yield S_SIDE, "s-side of the maximal min-cut"
        yield CROSSING, "edge in that cut"
    yield UNUSED, "no flow"
    yield from _changes(moment)


def _of_table(moment: Moment) -> Iterator[_Entry]:
    yield None, "Bang per buck: utility ÷ price"
    yield from _stars(moment)
    yield None, f"{FROZEN.sign} frozen"


def _changes(moment: Moment) -> Iterator[_Entry]:
    focus, in_a_flow = moment.frame.focus, moment.frame.kind == "path"
    if any(map(moment.shows, focus.added)):
        sent = LABELS["legendPath" if focus.ends else "legendCouldTake"]
        yield ADDED, sent if in_a_flow else "new edge"
    if any(map(moment.shows, focus.taken_back)):
        yield TAKEN_BACK, LABELS["legendTakenBack" if focus.ends else "legendCouldGive"]
    if any(map(moment.shows, focus.dropped)):
        yield DROPPED, "dropped"
    if moment.hidden_edges:
        yield None, "+n: edges not drawn"


def _stars(moment: Moment) -> Iterator[_Entry]:
    yield None, f"{BEST} best buy"
    stars = {buy.star for i in moment.shown.buyers for buy in moment.buys(i).values()}
    if BEST_WITHOUT_EDGE in stars:
        yield None, f"{BEST_WITHOUT_EDGE} as good, no edge"
