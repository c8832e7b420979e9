"""The words beside the graph: narration, the race and the pseudocode."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE
from fisher_core.teaching.words import plain
from fisher_core.views.figures.canvas import Canvas, Pen
from fisher_core.views.figures.layout import Box
from fisher_core.views.figures.text import shorten, width_of, wrap
from fisher_core.views.scene import Frame, Runner
from fisher_core.views.theme import LABELS, TONES

LEADING = 1.32
RACE_HEIGHT, CODE_LINE, GAP = 104, 19, 10


class Row(NamedTuple):
    """One line of a paragraph."""

    text: str
    size: float
    colour: str = "ink"
    bold: bool = False


def paragraph(
    text: str, size: float, room: float, colour: str = "ink", bold: bool = False
) -> list[Row]:
    return [Row(line, size, colour, bold) for line in wrap(plain(text), size, room, bold)]


def narration_rows(narration: Narration, size: float, room: float) -> list[Row]:
    gap = Row("", size / 4)
    return [
        *paragraph(narration.title, size * 1.3, room, TONES[narration.tone], True), gap,
        *paragraph(narration.text, size, room), gap,
        *paragraph(narration.symbols, size * 0.85, room, "soft"),
    ]  # fmt: skip


def height_of(rows: Sequence[Row]) -> float:
    return sum(row.size for row in rows) * LEADING


def draw_rows(canvas: Canvas, top: float, rows: Sequence[Row]) -> None:
    for row in rows:
        canvas.text(0, top + row.size * LEADING / 2, row.text, row.size, row.colour, row.bold)
        top += row.size * LEADING


def draw_panel(canvas: Canvas, frame: Frame, algorithm: str) -> None:
    """The narration always fits. The pseudocode gives way to it when it is long."""
    canvas.text(0, 10, frame.place, 14, "soft")
    top, bottom = 24, canvas.height - 24
    race, code = (RACE_HEIGHT + GAP) * bool(frame.race), CODE_LINE * len(PSEUDOCODE[algorithm])
    rows = _fitted(
        frame.narration, canvas.width, bottom - top - race - code - GAP, range(18, 15, -1)
    )
    if rows:
        draw_code(canvas.part(Box(0, bottom - code, canvas.width, code)), algorithm, frame.line)
    else:
        rows = _fitted(frame.narration, canvas.width, bottom - top - race, range(18, 5, -1))
    draw_rows(canvas, top, rows)
    if frame.race:
        box = Box(0, top + height_of(rows) + GAP / 2, canvas.width, RACE_HEIGHT)
        _draw_race(canvas.part(box), frame.race)
    label, colour = ("invariant", "soft") if frame.invariant else ("broken", "bad")
    canvas.text(0, canvas.height - 9, LABELS[label], 14, colour)


def draw_code(canvas: Canvas, algorithm: str, lit: int | None = None) -> None:
    lines = PSEUDOCODE[algorithm]
    pitch = canvas.height / len(lines)
    for k, line in enumerate(lines):
        words, size = line.text.lstrip(), pitch * 0.74
        if k == lit:
            canvas.box(Box(0, k * pitch, canvas.width, pitch), "band", radius=3)
        x = 6 + (len(line.text) - len(words)) * size * 0.6
        canvas.text(x, (k + 0.5) * pitch, words, size, "ink" if k == lit else "soft", k == lit)


def _fitted(narration: Narration, width: float, height: float, sizes: range) -> list[Row]:
    """The narration in the first size at which it fits, or nothing."""
    options = (narration_rows(narration, size, width) for size in sizes)
    return next((rows for rows in options if height_of(rows) <= height), [])


def _draw_race(canvas: Canvas, race: Sequence[Runner]) -> None:
    canvas.box(Box(0, 0, canvas.width, canvas.height), "panel", radius=8)
    canvas.text(12, 16, LABELS["race"], 14, "soft")
    start, length, y = 30, canvas.width - 50, 40
    canvas.text(12, y, "1", 13, "soft")
    canvas.line([(start, y), (start + length, y)], Pen("rule", 4))
    for runner in sorted(race, key=lambda runner: runner.wins):
        if runner.place is not None:
            x = start + length * runner.place
            if runner.wins:
                canvas.line([(start, y), (x, y)], Pen("rise", 4))
            _draw_runner(canvas, x, y, runner)
    indent = 44 + max(width_of(plain(runner.factor), 14, True) for runner in race)
    for k, runner in enumerate(race):
        y, colour = 66 + 21 * k, "ink" if runner.wins else "soft"
        _draw_runner(canvas, 18, y, runner)
        canvas.text(31, y, plain(runner.factor), 14, colour, runner.wins)
        label = shorten(plain(runner.label), 14, canvas.width - indent - 10, runner.wins)
        canvas.text(indent, y, label, 14, colour, runner.wins)


def _draw_runner(canvas: Canvas, x: float, y: float, runner: Runner) -> None:
    """A tight set is square, like the cards that it freezes. The winner is filled."""
    fill, radius = runner.tone if runner.wins else "paper", 1 if runner.tone == "freeze" else 6
    canvas.box(Box(x - 6, y - 6, 12, 12), fill, Pen(runner.tone, 2), radius)
