"""A lesson as 16:9 slides: one for each press of Next, so a question comes before its answer."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from string import ascii_uppercase

from fisher_core.answers.lessons.charts import drawn, subject_of
from fisher_core.answers.lessons.document import holds_on
from fisher_core.errors import MarketError
from fisher_core.figures.canvas import Canvas
from fisher_core.figures.files import as_pdf
from fisher_core.figures.layout import Box
from fisher_core.figures.lesson_text import Setting, fitted
from fisher_core.figures.panel import draw_rows, height_of, narration_rows
from fisher_core.figures.plots import draw_chart, draw_marks
from fisher_core.figures.slides import HEIGHT, MARGIN, WIDTH
from fisher_core.figures.stage import Stage, Style
from fisher_core.figures.text import shorten, width_of
from fisher_core.teaching.lessons.parts import Ask, Chart, Choice, Exhibit, Lesson, Stop
from fisher_core.teaching.lessons.scenes import Scene, scenes_of
from fisher_core.teaching.recording import Progress, Recording
from fisher_core.teaching.words import plain
from fisher_core.views.drawing import Drawing
from fisher_core.views.inside import Inside
from fisher_core.views.plotting import Spec
from fisher_core.views.scene import Frame, build_scene, so_far, title_of

MOST_SLIDES = 500

SIDE, COLUMN = 90, 350
"""The margin of a text, and the width of the words beside a picture."""

Slide = Callable[[], Canvas]


def lesson_slides(lesson: Lesson, fractions: bool, progress: Progress) -> bytes:
    maker = _Maker(lesson, fractions, progress)
    slides = list(chain.from_iterable(map(maker.slides, scenes_of(lesson, pictures=False))))
    if len(slides) > MOST_SLIDES:
        raise MarketError(
            f"This lesson would have {len(slides):,} slides, and {MOST_SLIDES} is the most. "
            "Shorten a stretch, or export the offline page."
        )

    def pages() -> Iterator[Canvas]:
        for k, slide in enumerate(slides):
            progress(k / len(slides), f"Drawing slide {k + 1:,} of {len(slides):,}")
            yield slide()

    return as_pdf(pages(), lesson.title)


class _Maker:
    def __init__(self, lesson: Lesson, fractions: bool, progress: Progress) -> None:
        self._parts, self._fractions, self._progress = lesson.parts, fractions, progress
        self._scene_of = cache(build_scene)

    def slides(self, scene: Scene) -> list[Slide]:
        match None if scene.part is None else self._parts[scene.part]:
            case Exhibit() as exhibit:
                return [partial(self._step, scene, exhibit, stop) for stop in exhibit.stops]
            case Ask() | Choice() as question:
                return [partial(self._question, scene, question, shown) for shown in (False, True)]
            case Chart() as chart:
                found = drawn(chart, self._fractions, self._progress)
                if isinstance(found, list):
                    return [partial(_drawing, scene, one) for one in found]
                return [partial(_chart, scene, found.spec, subject_of(chart))]
        return [partial(_text, scene)]

    def _step(self, scene: Scene, exhibit: Exhibit, stop: Stop) -> Canvas:
        page, body = _framed(scene, title_of(self._scene_of(exhibit.recording)))
        frame = self._frame(scene, exhibit.recording, stop)
        self._draw_picture(page, body, exhibit, frame)
        column = page.part(body._replace(x=body.right - COLUMN, width=COLUMN))
        for size in range(24, 3, -1):
            rows = narration_rows(frame.narration, size, COLUMN, self._fractions)
            if height_of(rows) < body.height - 28:
                break
        column.text(0, 10, shorten(frame.place, 18, COLUMN), 18, "soft")
        draw_rows(column, 28, rows)
        return page

    def _question(self, scene: Scene, part: Ask | Choice, answered: bool) -> Canvas:
        exhibit = part.exhibit
        if exhibit is None:
            page, body = _page(scene, size=42, side=SIDE)
        else:
            page, body = _framed(scene, title_of(self._scene_of(exhibit.recording)))
            step = exhibit.question.about if exhibit.question and answered else None
            stop = exhibit.stops[0] if step is None else Stop(step)
            self._draw_picture(page, body, exhibit, self._frame(scene, exhibit.recording, stop))
            body = body._replace(x=body.right - COLUMN, width=COLUMN)
        prompt, options, solution = self._words(part)

        def lay_out(size: float, answered: bool = True) -> Setting:
            setting = Setting(size, body.width).add([] if exhibit else scene.text)
            setting.height += 0.6 * size
            setting.add_line(prompt, bold=True)
            for letter, (text, right) in zip(ascii_uppercase * 10, options, strict=False):
                top = setting.height = setting.height + 0.4 * size
                setting.add_line("✓" if answered and right else letter, bold=True)
                setting.height = top
                setting.add_line(text, 1.4 * size, bold=answered and right)
            if answered:
                setting.height += 0.8 * size
                setting.add_line(solution)
            return setting

        size = fitted(lay_out, 24 if exhibit else 34, body.height).size
        lay_out(size, answered).draw(page.part(body))
        return page

    def _words(self, part: Ask | Choice) -> tuple[str, Sequence[tuple[str, bool]], str]:
        if isinstance(part, Choice):
            return part.prompt, [(text, right) for text, right, _ in part.options], part.solution
        question = part.exhibit.question
        assert question is not None
        options = [(text, k == question.answer.choice) for k, text in enumerate(question.choices)]
        return (
            plain(question.ask, self._fractions),
            options,
            plain(question.solution, self._fractions),
        )

    def _frame(self, scene: Scene, recording: Recording, stop: Stop) -> Frame:
        """Without what would answer a question that is still to come."""
        run = self._scene_of(recording)
        if stop.inner is not None:
            inside = Inside(run)
            if stop.path is None:
                return inside.max_flows(stop.step)[stop.inner]
            return inside.paths(stop.step, stop.inner)[stop.path]
        holds = [hold for hold in holds_on(self._parts, scene.part or 0) if hold.step == stop.step]
        return (so_far(run, stop.step, holds[0].hints) if holds else run).frames[stop.step]

    def _draw_picture(self, page: Canvas, body: Box, exhibit: Exhibit, frame: Frame) -> None:
        view = exhibit.view if exhibit.inner is None else "network"
        stage = Stage(self._scene_of(exhibit.recording), Style(view, self._fractions))
        stage.draw(page.part(body._replace(width=body.width - COLUMN - MARGIN)), frame)


def _page(scene: Scene, size: float, side: float, subject: str = "") -> tuple[Canvas, Box]:
    """With its heading, and the room that this leaves."""
    page, subject = Canvas(WIDTH, HEIGHT), shorten(subject, 18, WIDTH / 3)
    top, room = 200 if scene.is_opening else side / 2, WIDTH - 2 * side - width_of(subject, 20)
    blocks = [scene.heading] if scene.heading else []
    heading = fitted(lambda size: Setting(size, room).add(blocks), size, 2.8 * size)
    heading.draw(page.part(Box(side, top, room, heading.height)))
    page.text(WIDTH - side, top + size * 0.7, subject, 18, "soft", align="right")
    top += max(heading.height, size) + size / 3
    return page, Box(side, top, WIDTH - 2 * side, HEIGHT - top - side / 2)


def _framed(scene: Scene, subject: str = "") -> tuple[Canvas, Box]:
    """With its heading and its text, and the room that they leave for a picture."""
    page, body = _page(scene, 30, MARGIN, subject)
    text = fitted(lambda size: Setting(size, body.width).add(scene.text), 24, body.height / 3)
    text.draw(page.part(body))
    used = text.height + 8 * bool(scene.text)
    return page, body._replace(y=body.y + used, height=body.height - used)


def _text(scene: Scene) -> Canvas:
    page, body = _page(scene, 56 if scene.is_opening else 42, SIDE)
    text = fitted(lambda size: Setting(size, body.width).add(scene.text), 34, body.height)
    spare = 0 if scene.is_opening else (body.height - text.height) / 3
    text.draw(page.part(body._replace(y=body.y + spare)))
    return page


def _chart(scene: Scene, spec: Spec, subject: str) -> Canvas:
    page, body = _framed(scene, subject)
    draw_chart(page.part(body._replace(y=body.y + 8, height=body.height - 16)), spec, 22)
    return page


def _drawing(scene: Scene, drawing: Drawing) -> Canvas:
    page, body = _framed(scene)
    draw_marks(page.part(body._replace(height=body.height - 70)), drawing.marks)
    caption = Setting(24, WIDTH - 2 * SIDE)
    caption.add_line(drawing.caption)
    caption.draw(page.part(Box(SIDE, body.bottom - 66, caption.room, 66)))
    return page
