"""A lesson cut into scenes, each of which fills a screen or a slide."""

from dataclasses import dataclass, field

from fisher_core.teaching.lessons.parts import Choice, Exhibit, Lesson, Part, SceneMark
from fisher_core.teaching.lessons.prose import Block, blocks_of, literal, text_of

MOST_LINES, LETTERS_IN_A_LINE = 13, 62
"""Of text that the back row can read, on a screen of 1024 × 768."""


@dataclass
class Scene:
    heading: Block | None
    start: int = 0  # the place in the lesson's parts of the first that it shows
    text: list[Block] = field(default_factory=list)
    part: int | None = None  # the place in the lesson's parts of its player, chart or question
    marked: bool = False  # it was begun by @scene with a line of text
    is_opening: bool = False  # it is the lesson's title, with a few words at most

    @property
    def lines(self) -> float:
        return sum(map(lines_in, self.text))


def scenes_of(lesson: Lesson, pictures: bool = True) -> list[Scene]:
    """A scene ends at @scene, before a heading, after a player, chart or question, and when full.

    A heading stays over the scenes that follow it. A mark's line takes its place until the next.
    """
    scenes, heading = [Scene(None)], None

    def with_room(k: int, lines: float, most: float) -> Scene:
        now = scenes[-1]
        if now.part is not None or (now.text and now.lines + lines > most):
            scenes.append(Scene(now.heading, k))
        return scenes[-1]

    for k, part in enumerate(lesson.parts):
        if isinstance(part, SceneMark):
            line = heading_of(part.line) if part.line else heading
            scenes.append(Scene(line, k, marked=bool(part.line)))
        elif isinstance(part, str):
            for block in blocks_of(part, pictures):
                if block.type == "heading":
                    scenes.append(Scene(heading := block, k))
                else:
                    with_room(k, lines_in(block), MOST_LINES).text.append(block)
        else:
            with_room(k, 0, _lines_above(part)).part = k
    shown = [scene for scene in scenes if scene.text or scene.part is not None or scene.marked]
    first, *rest = shown or [Scene(heading_of(lesson.title))]
    is_title = first.heading is not None and first.heading.tag == "h1"
    first.is_opening = is_title and first.part is None and first.lines < 4
    return [first, *rest]


def heading_of(line: str) -> Block:
    return blocks_of(f"## {literal(line)}")[0]


def lines_in(block: Block) -> float:
    """About how many it takes, with the gap below it."""
    if block.type == "table":
        return 1.2 * sum(node.type == "tr" for node in block.walk()) + 0.5
    if block.type == "math_block":
        return 3
    if block.type in {"fence", "code_block"}:
        return block.content.count("\n") + 0.5
    if block.type == "paragraph":
        return len(text_of(block)) // LETTERS_IN_A_LINE + 1.5
    return sum(map(lines_in, block.children)) or 1


def _lines_above(part: Part) -> float:
    """How much text may share its screen."""
    if isinstance(part, Choice) and not part.exhibit:
        return 7
    if isinstance(part, Exhibit):
        return 2.5
    return 2.5 if isinstance(part, Choice) else 3.5
