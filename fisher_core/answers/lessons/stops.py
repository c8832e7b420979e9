"""From an address's step, max-flow and part to the picture that a player shows for them."""

from fisher_core.teaching.lessons.parts import Stop
from fisher_core.teaching.recording import Recording
from fisher_core.views.inside import Inside
from fisher_core.views.scene import build_scene


def nearest_stop(recording: Recording, step: int, inner: int | None, path: int | None) -> Stop:
    """A count that is too large means the last."""
    step, inside = min(step, len(recording.events) - 1), Inside(build_scene(recording))
    if inner is None or not (max_flows := inside.max_flows(step)):
        return Stop(step)
    inner = min(inner, len(max_flows) - 1)
    if path is None or not (parts := inside.paths(step, inner)):
        return Stop(step, inner)
    return Stop(step, inner, min(path, len(parts) - 1))
