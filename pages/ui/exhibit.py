"""A player in a lesson, perhaps with a question."""

from fisher_core.answers.place import key_of
from fisher_core.answers.practice import in_a_lesson
from fisher_core.teaching.lessons.parts import Exhibit
from pages.ui.players import show_part_of
from pages.ui.visit import Visit


def show_exhibit(
    visit: Visit, key: str, exhibit: Exhibit, answered: bool = False, paused: bool = False
) -> bool:
    """Returns whether its question is answered by now."""
    recording, step, view, question, inner, path, _ = exhibit
    name = f"{key_of(recording.market)} {recording.algorithm}"
    task, pause = None, step if paused else None
    if question:
        name = f"{name} {question.step} {question.kind}"
        task, pause = in_a_lesson(name, question, visit.moves(name), answered)
    look = {"step": step, "view": view, "inner": inner, "path": path}
    show_part_of(visit, key, name, recording, pause=pause, task=task, look=look, short=True)
    return answered or bool(task and task.closed)
