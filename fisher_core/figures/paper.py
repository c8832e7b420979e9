"""Pages that fill from the top down."""

from collections.abc import Iterator, Sequence

from fisher_core.figures.canvas import UNITS_PER_INCH, Canvas
from fisher_core.figures.files import as_pdf
from fisher_core.figures.layout import Box
from fisher_core.figures.panel import Row, draw_rows, height_of, paragraph
from fisher_core.figures.text import shorten
from fisher_core.teaching.recording import Progress

SIZES = {
    name: (width / 25.4 * UNITS_PER_INCH, height / 25.4 * UNITS_PER_INCH)
    for name, (width, height) in {"a4": (210, 297), "letter": (215.9, 279.4)}.items()
}
MARGIN, TYPE = 52, 13
ROOM = SIZES["a4"][0] - 2 * MARGIN
"""The width of the text, which is the same on either paper."""


class Paper:
    """A document. Whatever is added goes below the last thing, or on to a new page."""

    def __init__(self, title: str, size: str = "a4") -> None:
        self._title, (self._width, self._height) = title, SIZES[size]
        self._pages, self._top = [Canvas(self._width, self._height)], float(MARGIN)
        self._side = (self._width - ROOM) / 2

    @property
    def left(self) -> float:
        """The height that is still free on this page."""
        return self._height - MARGIN - 8 - self._top

    def keep_together(self, height: float) -> None:
        """Turn the page unless so much more will fit on it."""
        if height > self.left and self._top > MARGIN:
            self._pages.append(Canvas(self._width, self._height))
            self._top = MARGIN

    def take(self, height: float, gap: float = 0) -> Canvas:
        """The next strip of the page, with a gap below it."""
        self.keep_together(height)
        strip = self._pages[-1].part(Box(self._side, self._top, ROOM, height))
        self._top += height + gap
        return strip

    def write(self, rows: Sequence[Row], gap: float = 8) -> None:
        draw_rows(self.take(height_of(rows), gap), 0, rows)

    def say(self, text: str, colour: str = "ink") -> None:
        self.write(paragraph(text, TYPE, ROOM, colour))

    def heading(self, text: str, followed_by: float = 100) -> None:
        """A heading, on the same page as so much of what follows it."""
        rows = paragraph(text, 16, ROOM, bold=True)
        self._top += 6 * (self._top > MARGIN)
        self.keep_together(height_of(rows) + 4 + followed_by)
        self.write(rows, 4)

    def pdf(self, progress: Progress) -> bytes:
        return as_pdf(self.pages(progress), self._title)

    def pages(self, progress: Progress) -> Iterator[Canvas]:
        """The finished pages, each with the title and its number at its foot."""
        title, y = shorten(self._title, 10, ROOM - 100), self._height - MARGIN + 12
        for k, page in enumerate(self._pages):
            place = f"page {k + 1} of {len(self._pages)}"
            progress(k / len(self._pages), f"Drawing {place}")
            page.text(self._side, y, title, 10, "soft")
            page.text(self._side + ROOM, y, place, 10, "soft", align="right")
            yield page
