"""A table on paper. A large one is split, with its names and headings on every part."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fisher_core.figures.canvas import Align, Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.paper import ROOM, Paper
from fisher_core.figures.text import fit_names, lines_within, width_of

TYPE, ROW, HEAD_LINE, PAD = 12, 20, 14, 7
WIDEST_NAME, WIDEST_HEADING, NARROWEST, MOST_HEAD_LINES = 250, 92, 30, 5


class _Column(NamedTuple):
    heading: list[str]  # in lines
    cells: Sequence[str]
    width: float  # with the padding
    align: Align


def draw_table(
    paper: Paper, headings: Sequence[str], rows: Sequence[Sequence[str]], names: int = 1
) -> None:
    """The first `names` columns hold names, and the others numbers."""
    cells = list(zip(*rows, strict=True))
    fixed = [_names(*column) for column in zip(headings[:names], cells, strict=False)]
    others = [_numbers(*column) for column in zip(headings[names:], cells[names:], strict=True)]
    for block in _blocks(others, ROOM - sum(column.width for column in fixed)):
        columns, done = [*fixed, *block], 0
        head = max(len(column.heading) for column in columns) * HEAD_LINE + 8
        while done < len(rows):
            paper.keep_together(height_kept_together(len(rows), head))
            part = range(done, min(done + int((paper.left - head) // ROW), len(rows)))
            _draw_part(paper.take(head + ROW * len(part), 14), columns, part, head)
            done = part.stop


def height_kept_together(rows: int, head: float = MOST_HEAD_LINES * HEAD_LINE + 8) -> float:
    """The room that a table needs to start on a page: all of a short one, some of a long one."""
    return head + ROW * (rows if rows <= 16 else 4)


def _names(heading: str, cells: Sequence[str]) -> _Column:
    distinct = list(dict.fromkeys(cells))
    fitted = dict(zip(distinct, fit_names(distinct, TYPE, WIDEST_NAME), strict=True))
    width = max(width_of(name, TYPE, True) for name in [heading, *fitted.values()])
    return _Column([heading], [fitted[cell] for cell in cells], width + 2 * PAD, "left")


def _numbers(heading: str, cells: Sequence[str]) -> _Column:
    room = max(WIDEST_HEADING, widest := max(width_of(cell, TYPE) for cell in cells))
    lines = lines_within(heading, TYPE, room, MOST_HEAD_LINES, bold=True)
    width = max(NARROWEST, widest, *[width_of(line, TYPE, True) for line in lines])
    return _Column(lines, cells, width + 2 * PAD, "right")


def _blocks(columns: Sequence[_Column], room: float) -> Iterator[list[_Column]]:
    """The columns, in groups that fit across the page."""
    block: list[_Column] = []
    for column in columns:
        if block and sum(other.width for other in block) + column.width > room:
            yield block
            block = []
        block.append(column)
    yield block


def _draw_part(canvas: Canvas, columns: Sequence[_Column], rows: range, head: float) -> None:
    width = sum(column.width for column in columns)
    edges = [sum(column.width for column in columns[:k]) for k in range(len(columns))]
    places = [
        edge + (PAD if column.align == "left" else column.width - PAD)
        for edge, column in zip(edges, columns, strict=True)
    ]
    for x, column in zip(places, columns, strict=True):
        for k, line in enumerate(column.heading):
            y = head - 4 - (len(column.heading) - k - 0.5) * HEAD_LINE
            canvas.text(x, y, line, TYPE, bold=True, align=column.align)
    for k, row in enumerate(rows):
        top = head + k * ROW
        if k % 2:
            canvas.box(Box(0, top, width, ROW), "panel")
        for x, column in zip(places, columns, strict=True):
            canvas.text(x, top + ROW / 2, column.cells[row], TYPE, align=column.align)
    for y in (head, canvas.height):
        canvas.line([(0, y), (width, y)], Pen("soft", 0.8))
