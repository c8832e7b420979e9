"""The words beside the graph: narration, the race and the pseudocode."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.figures.canvas import Canvas
from fisher_core.figures.layout import Box
from fisher_core.figures.text import size_to_fit, width_of, wrap
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.narration.pseudocode import PSEUDOCODE, Line, line_of
from fisher_core.teaching.words import plain
from fisher_core.views.scene import Frame, Runner, Scene
from fisher_core.views.theme import LABELS, TONES

LEADING = 1.32
CODE_LINE, GAP, PAD = 19, 10, 9


class Row(NamedTuple):
    """One line of a paragraph."""

    text: str
    size: float
    colour: str = "ink"
    bold: bool = False


class Code(NamedTuple):
    lines: Sequence[Line]
    lit: int
    rows: int  # to leave room for, so that what stands above it holds still


def code_at(scene: Scene, step: int) -> Code:
    """Until ε changes something, a run of ε-scaling follows Algorithm 1, and shows its lines."""
    own, frames = PSEUDOCODE[scene.algorithm], scene.frames
    if scene.algorithm != "scaling" or step >= (scene.epsilon_from or len(frames)):
        return Code(own, frames[step].line, len(own))
    lit = line_of("basic", frames[step].kind, frames[max(step - 1, 0)].kind)
    return Code(PSEUDOCODE["basic"], lit, len(own))


def paragraph(
    text: str, size: float, room: float, colour: str = "ink", bold: bool = False
) -> list[Row]:
    return [Row(line, size, colour, bold) for line in wrap(text, size, room, bold)]


def narration_rows(narration: Narration, size: float, room: float, fractions: bool) -> list[Row]:
    words = narration.title, narration.text, narration.symbols
    title, text, symbols = (plain(part, fractions) for part in words)
    return [
        *paragraph(title, size * 1.22, room, TONES[narration.tone], bold=True),
        Row("", size / 4),
        *paragraph(text, size, room),
        Row("", size / 4),
        *paragraph(symbols, size * 0.9, room, "soft"),
    ]


def height_of(rows: Sequence[Row]) -> float:
    return sum(row.size for row in rows) * LEADING


def draw_rows(canvas: Canvas, top: float, rows: Sequence[Row]) -> None:
    for row in rows:
        canvas.text(0, top + row.size * LEADING / 2, row.text, row.size, row.colour, bold=row.bold)
        top += row.size * LEADING


def draw_panel(canvas: Canvas, frame: Frame, code: Code, fractions: bool) -> None:
    """The narration always fits. The pseudocode gives way to it when it is long."""
    canvas.text(0, 10, frame.place, size_to_fit(frame.place, 14, canvas.width), "soft")
    top, bottom = 24, canvas.height - 4
    race = _race_rows(frame.race, canvas.width - 2 * PAD, fractions)
    race_height = height_of(race) + 2 * PAD if race else 0
    height = CODE_LINE * code.rows

    def fitted(room: float, sizes: range) -> list[Row]:
        options = (narration_rows(frame.narration, size, canvas.width, fractions) for size in sizes)
        return next((rows for rows in options if height_of(rows) <= room - race_height - GAP), [])

    if rows := fitted(bottom - top - height - GAP, range(22, 15, -1)):
        _draw_code(canvas.part(Box(0, bottom - height, canvas.width, height)), code)
        bottom -= height + GAP
    draw_rows(canvas, top, rows or fitted(bottom - top, range(22, 3, -1)))
    if race:
        box = Box(0, bottom - race_height, canvas.width, race_height)
        canvas.box(box, "panel", radius=8)
        draw_rows(canvas.part(box._replace(x=PAD)), PAD, race)


def _draw_code(canvas: Canvas, code: Code) -> None:
    lines, lit = code.lines, code.lit
    indents = [0.6 * (len(line.text) - len(line.text.lstrip())) for line in lines]  # in ems
    texts = [line.text.lstrip() for line in lines]
    widest = max(n + width_of(text, 1, True) for n, text in zip(indents, texts, strict=True))
    size = min((canvas.width - 12) / widest, 14)
    for k, (indent, text) in enumerate(zip(indents, texts, strict=True)):
        if k == lit:
            canvas.box(Box(0, k * CODE_LINE, canvas.width, CODE_LINE), "band", radius=3)
        colour = "ink" if k == lit else "soft"
        canvas.text(6 + indent * size, (k + 0.5) * CODE_LINE, text, size, colour, bold=k == lit)


def _race_rows(race: Sequence[Runner], room: float, fractions: bool) -> list[Row]:
    """The winner first, in its colour."""
    rows = [Row(LABELS["race"], 13, "soft")] if race else []
    for runner in sorted(race, key=lambda runner: not runner.wins):
        text = plain(f"{runner.factor} · {runner.label}", fractions)
        rows += paragraph(text, 15, room, runner.tone if runner.wins else "soft", runner.wins)
    return rows
