"""The Lessons page, and what Share and Open need of it. Each is loaded when it is first used."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fisher_core.answers.visit import Visit
    from fisher_core.views.blocks import Block


def page(visit: "Visit") -> None:
    from fisher_core.answers.lessons.showing import show_lessons

    show_lessons(visit)


def share_blocks(visit: "Visit") -> "list[Block]":
    from fisher_core.answers.lessons.adding import offers

    return offers(visit)
