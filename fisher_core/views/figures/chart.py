"""The surplus over the run, with a cursor at one step."""

from collections.abc import Sequence

from fisher_core.exact import ZERO, Rational, short
from fisher_core.views.figures.canvas import Canvas, Pen
from fisher_core.views.figures.layout import Box, Point
from fisher_core.views.figures.text import size_to_fit, width_of
from fisher_core.views.scene import MARKS, Scene
from fisher_core.views.theme import LABELS, TONES

LEFT, TOP, BELOW = 52, 22, 22
"""The margins of the plot: for the scale, the cursor's label and the marks."""

MOST_POINTS, MARK_ROOM, BAND_LABEL = 600, 13, 22
SURPLUS, NORM, AHEAD = Pen("rise", 3), Pen("cut", 2, (6, 3)), Pen("rule", 2)


class Chart:
    """A scene's chart at one size. A long run is thinned to what the width can show."""

    def __init__(self, scene: Scene, width: float, height: float) -> None:
        self._scene, frames = scene, scene.frames
        self._plot = Box(LEFT, TOP, width - LEFT - 8, height - TOP - BELOW)
        self._surplus = self._points([frame.surplus for frame in frames])
        has_norm = frames[0].norm is not None
        self._norm = self._points([frame.norm or ZERO for frame in frames]) if has_norm else []
        self._marks = self._marked_steps()

    def draw(self, canvas: Canvas, step: int) -> None:
        plot, floor = self._plot, self._plot.y + self._plot.height
        self._draw_bands(canvas)
        most = short(self._scene.frames[0].surplus)
        if most != "0":
            size = size_to_fit(most, 13, LEFT - 8)
            canvas.text(LEFT - 8, plot.y + BAND_LABEL, most, size, "soft", align="right")
        canvas.text(LEFT - 8, floor - 4, "0", 13, "soft", align="right")
        so_far = _thinned(self._surplus[: step + 1])
        canvas.area([(plot.x, floor), *so_far, (self._x(step), floor)], "rise", 0.16)
        for points, pen in [(self._norm, NORM), (self._surplus, SURPLUS)]:
            if points:
                canvas.line(_thinned(points[step:]), AHEAD._replace(dashes=pen.dashes))
                canvas.line(_thinned(points[: step + 1]), pen)
        for k in self._marks:
            frame = self._scene.frames[k]
            colour = TONES[frame.narration.tone]
            canvas.text(self._x(k), floor + 13, MARKS[frame.kind], 14, colour, True, "centre")
        self._draw_cursor(canvas, step)

    def _x(self, step: int) -> float:
        return self._plot.x + self._plot.width * step / max(len(self._scene.frames) - 1, 1)

    def _points(self, values: Sequence[Rational]) -> list[Point]:
        most, floor = max(values) or 1, self._plot.y + self._plot.height
        rise = self._plot.height - BAND_LABEL
        return [(self._x(k), floor - rise * float(value / most)) for k, value in enumerate(values)]

    def _marked_steps(self) -> list[int]:
        """As many marks as stand clear of each other: epochs first, then phases, then edges."""
        chosen: list[int] = []
        for kind in ("epsilon_reduced", "tight_set_frozen", "equality_edge_added"):
            for k, frame in enumerate(self._scene.frames):
                if frame.kind == kind and all(
                    abs(self._x(k) - self._x(other)) >= MARK_ROOM for other in reversed(chosen)
                ):
                    chosen.append(k)
        return chosen

    def _draw_bands(self, canvas: Canvas) -> None:
        plot = self._plot
        canvas.box(plot, "panel")
        for k, band in enumerate(self._scene.bands):
            left, right = self._x(band.first), self._x(band.last)
            if k % 2:
                canvas.box(plot._replace(x=left, width=right - left), "band")
            if width_of(band.label, 13) + 12 <= right - left:
                canvas.text(right - 6, plot.y + 11, band.label, 13, "soft", align="right")

    def _draw_cursor(self, canvas: Canvas, step: int) -> None:
        """The line, and above the plot the values at it, each with a sample of its own line."""
        frame, x, plot = self._scene.frames[step], self._x(step), self._plot
        canvas.line([(x, plot.y - 2), (x, plot.y + plot.height + 2)], Pen("ink", 2))
        labels = [(f"{LABELS['surplus']} {short(frame.surplus)}", SURPLUS)]
        if frame.norm is not None:
            labels.append((f"{LABELS['norm']} {short(frame.norm)}", NORM))
        widths = [28 + width_of(text, 15, True) + 16 for text, _ in labels]
        x = min(max(x - sum(widths) / 2, plot.x), plot.x + plot.width - sum(widths) + 16)
        for (text, pen), width in zip(labels, widths, strict=True):
            canvas.line([(x, 9), (x + 22, 9)], pen)
            canvas.text(x + 28, 9, text, 15, bold=True)
            x += width


def _thinned(points: Sequence[Point]) -> list[Point]:
    return [*points[:: len(points) // MOST_POINTS + 1], points[-1]]
