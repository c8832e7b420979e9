"""The surplus over the run, with a cursor at one step."""

from collections.abc import Callable, Sequence

from fisher_core.algorithms.state import State
from fisher_core.exact import Rational
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box, Point
from fisher_core.figures.text import size_to_fit, width_of
from fisher_core.teaching.narration.narrator import squared_norm
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import number, plain
from fisher_core.views.scene import MARKS, Scene

LEFT, TOP, BELOW = 42, 22, 20
"""The margins of the plot: for the scale, the cursor's label and the marks."""

MOST_POINTS, MARK_ROOM, BAND_LABEL = 300, 13, 20
SURPLUS, NORM, AHEAD = Pen("rise", 3), Pen("cut", 2, (6, 3)), Pen("soft", 0.9, alpha=0.7)
MARK_COLOURS = {
    "epsilon_reduced": "ink",
    "tight_set_frozen": "freeze",
    "equality_edge_added": "edge",
}
"""In the order in which marks claim room."""


class _Line:
    """One measure of the run, on a scale of its own. A long run is sampled."""

    def __init__(
        self, name: str, pen: Pen, measure: Callable[[State], Rational], states: Sequence[State]
    ) -> None:
        self.name, self.pen, self._measure, self._states = name, pen, measure, states
        last = len(states) - 1
        self.samples = {k: self.at(k) for k in [*range(0, last, last // MOST_POINTS + 1), last]}
        self.most = max(self.samples.values())

    def at(self, step: int) -> Rational:
        return self._measure(self._states[step])


class Chart:
    """A run's chart at the size of a box."""

    def __init__(self, recording: Recording, scene: Scene, box: Box, fractions: bool) -> None:
        self._events, self._bands, self._fractions = recording.events, scene.bands, fractions
        self._epsilon_from = scene.epsilon_from or 0
        self._plot = Box(LEFT, TOP, box.width - LEFT - 8, box.height - TOP - BELOW)
        states = [event.state for event in recording.events]
        self._lines = [_Line("surplus", SURPLUS, lambda state: state.surplus, states)]
        if recording.algorithm == "balanced":
            self._lines.append(_Line("‖γ‖²", NORM, squared_norm, states))
        self._marks = self._marked_steps()

    def draw(self, canvas: Canvas, step: int) -> None:
        plot = self._plot
        canvas.box(plot, "panel")
        if tells_of_epsilon := step >= self._epsilon_from:
            self._draw_bands(canvas, cursor=self._x(step))
        if most := self._lines[0].most:
            size = size_to_fit(text := self._spelled(most), 13, LEFT - 6)
            canvas.text(LEFT - 6, plot.y + BAND_LABEL, text, size, "soft", align="right")
        canvas.text(LEFT - 6, plot.bottom - 4, "0", 13, "soft", align="right")
        for line in reversed(self._lines):
            values = sorted((line.samples | {step: line.at(step)}).items())
            points = {k: self._point(k, value, line) for k, value in values}
            ahead = AHEAD._replace(dashes=line.pen.dashes)
            canvas.line([point for k, point in points.items() if k >= step], ahead)
            canvas.line([point for k, point in points.items() if k <= step], line.pen)
        for k in self._marks:
            kind, y = self._events[k].kind, plot.bottom + 12
            if tells_of_epsilon or kind != "epsilon_reduced":
                canvas.text(self._x(k), y, MARKS[kind], 13, MARK_COLOURS[kind], align="centre")
        self._draw_cursor(canvas, step)

    def _spelled(self, value: Rational) -> str:
        return plain(number(value), self._fractions)

    def _x(self, step: int) -> float:
        return self._plot.x + self._plot.width * step / max(len(self._events) - 1, 1)

    def _point(self, step: int, value: Rational, line: _Line) -> Point:
        share = float(value / (line.most or 1))
        return self._x(step), self._plot.bottom - (self._plot.height - BAND_LABEL) * share

    def _marked_steps(self) -> list[int]:
        """As many marks as stand clear of each other."""
        chosen: list[int] = []
        for kind in MARK_COLOURS:
            for k, event in enumerate(self._events):
                if event.kind == kind and all(
                    abs(self._x(k) - self._x(other)) >= MARK_ROOM for other in reversed(chosen)
                ):
                    chosen.append(k)
        return chosen

    def _draw_bands(self, canvas: Canvas, cursor: float) -> None:
        """Each epoch's label stands at its end, or if the cursor is there, just before that."""
        plot = self._plot
        for k, band in enumerate(self._bands):
            left, right = self._x(band.first), self._x(band.last)
            if k % 2:
                canvas.box(plot._replace(x=left, width=right - left), "band")
            width = width_of(band.label, 13) + 12
            if right - width < cursor < right:
                right = cursor
            if left <= right - width:
                canvas.text(right - 6, plot.y + 11, band.label, 13, "soft", align="right")

    def _draw_cursor(self, canvas: Canvas, step: int) -> None:
        """The line, and above the plot the values at it, each with a sample of its own line."""
        x, plot = self._x(step), self._plot
        canvas.line([(x, plot.y - 2), (x, plot.bottom + 2)], Pen("ink", 2))
        labels = [f"{line.name} {self._spelled(line.at(step))}" for line in self._lines]
        ems = [width_of(text, 1, True) + 3 for text in labels]
        size = min(plot.width / sum(ems), 15)
        x = min(max(x - sum(ems) * size / 2, plot.x), plot.right - (sum(ems) - 1) * size)
        for line, text, width in zip(self._lines, labels, ems, strict=True):
            canvas.line([(x, 9), (x + 1.5 * size, 9)], line.pen)
            canvas.text(x + 1.9 * size, 9, text, size, bold=True)
            x += width * size
