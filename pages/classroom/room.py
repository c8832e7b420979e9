"""The class beside the player, for a browser that is teaching one."""

from fisher_core.teaching.recording import Recording
from pages.classroom.wire import connect
from pages.ui.visit import Visit


def draw(visit: Visit, recording: Recording) -> None:
    connect(visit, "room", recording)
