"""A student's progress in the browser's storage.

Each lesson has an entry of its own, so that two open tabs do not undo each other's answers.
"""

from fisher_core.teaching.lessons.course import Entry, Progress
from pages.ui.frame import Visit

PREFIX = "lesson "


def progress_of(visit: Visit) -> Progress:
    return Progress.from_json(
        {name.removeprefix(PREFIX): visit.kept[name] for name in _names(visit)}
    )


def keep_progress(visit: Visit, entry: Entry, progress: Progress) -> None:
    visit.keep(PREFIX + entry.name, progress.answered[entry.name], lasting=True)


def forget_progress(visit: Visit) -> None:
    for name in _names(visit):
        visit.keep(name, None, lasting=True)


def _names(visit: Visit) -> list[str]:
    return [name for name in visit.kept if name.startswith(PREFIX)]
