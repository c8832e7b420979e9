"""A bank on paper: one sheet a student, and the keys apart."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.files import as_pdf
from fisher_core.figures.layout import Box
from fisher_core.figures.panel import Row, draw_rows, height_of, paragraph
from fisher_core.figures.paper import ROOM, Paper
from fisher_core.figures.text import shorten, size_to_fit, width_of
from fisher_core.formats import csv_bytes
from fisher_core.homework.assignment import ABOUT, Assignment, Part, Pause, Table
from fisher_core.homework.picture import draw_graph
from fisher_core.teaching.recording import no_progress

TYPE, SMALL, LINE, CELL, GAP = 12.5, 11.5, 19, 54, 16
GRAPH, POINTS_ROOM, BOX_HEIGHT = 260, 58, 22

Sheet = tuple[str, Assignment]
"""A student's name, which may be blank, and their assignment."""


def sheets_pdf(title: str, sheets: Iterable[Sheet], size: str) -> bytes:
    pages = (page for sheet in sheets for page in sheet_pages(sheet, size))
    return as_pdf(pages, title)


def sheet_pages(sheet: Sheet, size: str) -> Iterator[Canvas]:
    """The seed is not on the sheet: with it, a student could make the keys."""
    name, assignment = sheet
    paper, numbers = Paper(f"Sheet {assignment.number}. Work on the back.", size), count(1)
    top = paper.take(26, 6)
    top.text(0, 12, "Fisher market homework", 18, bold=True)
    top.text(ROOM, 12, f"____ of {assignment.points} points", TYPE, align="right")
    name, room = name or "Name: " + "_" * 28, ROOM - 400
    type_size = max(size_to_fit(name, 15, room), 9)
    top.text(270, 12, shorten(name, type_size, room + 1), type_size)
    _draw_market(paper, assignment)
    for pause in assignment.pauses:
        _draw_pause(paper, assignment, pause)
        for part in pause.parts:
            _draw_part(paper, next(numbers), part)
    return paper.pages(no_progress)


def keys_csv(sheets: Sequence[Sheet]) -> bytes:
    """A row a student. Each heading has its part's number and points."""
    numbered = list(enumerate(sheets[0][1].parts, 1))
    headings = [
        f"{k}. {f'{label} price' if len(part.keys) > 1 else part.name} ({points})"
        for k, part in numbered
        for label, _, points in _keys(part)
    ]
    rows = [
        [
            name,
            str(assignment.number),
            *(key for part in assignment.parts for _, key, _ in _keys(part)),
            " ".join(f"{k}. {part.solution}" for k, part in enumerate(assignment.parts, 1)),
        ]
        for name, assignment in sheets
    ]
    return csv_bytes([["Student", "Sheet", *headings, "Worked solution"], *rows])


def _keys(part: Part) -> list[tuple[str, str, int]]:
    if part.choices:
        return [("", ", ".join(part.right), part.points)]
    return [(label, key, part.points // len(part.keys)) for label, key in part.keys]


def _draw_market(paper: Paper, assignment: Assignment) -> None:
    width = CELL * len(assignment.table[0])
    room = ROOM - width - GAP
    about = paragraph(ABOUT, SMALL, width)
    rules = [
        row for rule in assignment.rules for row in [*paragraph(rule, SMALL, room), Row("", 2.5)]
    ]
    table_height = LINE * len(assignment.table)
    strip = paper.take(max(height_of(about) + 4 + table_height, height_of(rules)), 8)
    draw_rows(strip, 0, about)
    _draw_table(strip.part(Box(0, height_of(about) + 4, width, table_height)), assignment.table)
    draw_rows(strip.part(Box(width + GAP, 0, room, strip.height)), 0, rules)


def _draw_pause(paper: Paper, assignment: Assignment, pause: Pause) -> None:
    market, room = assignment.market, ROOM - GRAPH - GAP
    text = paragraph(pause.text, TYPE, room)
    under = 30 + LINE * len(pause.prices) + 6
    strip = paper.take(max(under + height_of(text), 6 + 21 * len(market.buyers)), 4)
    strip.line([(0, 0), (ROOM, 0)], Pen("rule"))
    strip.text(0, 16, pause.title, 14, bold=True)
    _draw_table(strip.part(Box(0, 30, CELL * len(pause.prices[0]), under - 36)), pause.prices)
    draw_rows(strip, under, text)
    graph = strip.part(Box(ROOM - GRAPH, 6, GRAPH, strip.height - 6))
    draw_graph(graph, market, pause.state, with_edges=pause.drawn)


def _draw_part(paper: Paper, number: int, part: Part) -> None:
    """A single choice is written in a box: its list would take half a page."""
    prompt = paragraph(f"{number}. {part.prompt}", TYPE, ROOM - POINTS_ROOM, bold=True)
    strip = paper.take((top := height_of(prompt) + 2) + BOX_HEIGHT, 8)
    draw_rows(strip, 0, prompt)
    strip.text(ROOM, 8, f"{part.points} points", SMALL, "soft", align="right")
    boxes = [(label, 52) for label, _ in part.keys]
    if part.choices:
        boxes = [("Buyer", 90), ("Good", 90)] if part.only_one else [(c, 14) for c in part.choices]
    x = 16.0
    for label, width in boxes:
        strip.text(x, top + BOX_HEIGHT / 2, label, TYPE)
        x, height = x + width_of(label, TYPE) + 6, min(width, BOX_HEIGHT)
        strip.box(Box(x, top + (BOX_HEIGHT - height) / 2, width, height), pen=Pen("ink", 0.8))
        x += width + 22


def _draw_table(canvas: Canvas, table: Table) -> None:
    for i, row in enumerate(table):
        if i % 2:
            canvas.box(Box(0, i * LINE, canvas.width, LINE), "panel")
        for j, cell in enumerate(row):
            x, y = (j + 0.5) * CELL, (i + 0.5) * LINE
            canvas.text(x, y, cell, SMALL, bold=not (i and j), align="centre")
    canvas.line([(0, LINE), (canvas.width, LINE)], Pen("soft", 0.8))
